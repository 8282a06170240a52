import { Clock } from "./clock";
import { Incumbent } from "./convex/incumbent";
import { InnerLayer } from "./master/inner-layer";
import { Model } from "./model/model";
import { ObjectiveKind, chooseObjective } from "./objective/choose";
import { Market } from "./pricing/market";
import { Presolve } from "./proof/presolve";
import { Priority } from "./baselines/priority";
import { Dive } from "./search/dive";
import { Exact } from "./search/exact";
import { Root } from "./search/root";
import { Workspace } from "./search/workspace";

/** One instance, and every solver's state for it. Parts that only some methods use are made on first use. */
export class Session {
  readonly clock: Clock;
  readonly market: Market;
  readonly presolve: Presolve;
  readonly incumbent: Incumbent;
  readonly space: Workspace;
  readonly root: Root;
  readonly dive: Dive;
  /** An allocation as the host reads and writes it: owners, p and q for each channel, then t for each pair. */
  readonly packed: Float64Array;
  private madeExact: Exact | null = null;
  private madeLayer: InnerLayer | null = null;
  private madePriority: Priority | null = null;

  constructor(
    readonly model: Model,
    objective: ObjectiveKind,
  ) {
    const clock = new Clock();
    const market = new Market(model, clock, chooseObjective(model, objective));
    const incumbent = new Incumbent(market);
    const space = new Workspace(market, incumbent);
    this.clock = clock;
    this.market = market;
    this.presolve = new Presolve(market);
    this.incumbent = incumbent;
    this.space = space;
    this.root = new Root(space);
    this.dive = new Dive(space);
    this.packed = new Float64Array(3 * model.channelCount + model.pairCount);
  }

  get exact(): Exact {
    if (!this.madeExact) this.madeExact = new Exact(this.space);
    return this.madeExact!;
  }

  get layer(): InnerLayer {
    if (!this.madeLayer) this.madeLayer = new InnerLayer(this.market, this.clock);
    return this.madeLayer!;
  }

  get priority(): Priority {
    if (!this.madePriority) this.madePriority = new Priority(this.market);
    return this.madePriority!;
  }
}

/** The module's one piece of global state. It is valid from `openSession` until the heap is reset. */
export let session = changetype<Session>(0);

export function openSession(model: Model, objective: ObjectiveKind): void {
  session = new Session(model, objective);
}
