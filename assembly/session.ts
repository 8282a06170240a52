import { Priority } from "./baselines/priority";
import { Clock } from "./clock";
import { Dive } from "./search/dive";
import { Exact } from "./search/exact";
import { Root } from "./search/root";
import { Workspace } from "./search/workspace";
import { InnerLayer } from "./master/inner-layer";
import { Model } from "./model/model";

/** One instance, and every solver's state for it. Parts that only some methods use are made on first use. */
export class Session {
  readonly clock: Clock;
  readonly space: Workspace;
  readonly root: Root;
  readonly dive: Dive;
  readonly exact: Exact;
  private packed: Float64Array | null = null;
  private madeLayer: InnerLayer | null = null;
  private madePriority: Priority | null = null;

  constructor(readonly model: Model) {
    const clock = new Clock();
    const space = new Workspace(model, clock);
    this.clock = clock;
    this.space = space;
    this.root = new Root(space);
    this.dive = new Dive(space);
    this.exact = new Exact(space);
  }

  get layer(): InnerLayer {
    if (!this.madeLayer) this.madeLayer = new InnerLayer(this.space.market, this.clock);
    return this.madeLayer!;
  }

  get priority(): Priority {
    if (!this.madePriority) this.madePriority = new Priority(this.space.market);
    return this.madePriority!;
  }

  /** The incumbent: owners, p and q for each channel, then t for each pair. */
  packAllocation(): Float64Array {
    const best = this.space.incumbent.best;
    const channels = this.model.channelCount;
    let packed = this.packed;
    if (!packed) this.packed = packed = new Float64Array(3 * channels + this.model.pairCount);
    for (let j = 0; j < channels; j++) {
      packed[j] = <f64>best.owner[j];
      packed[channels + j] = best.p[j];
      packed[2 * channels + j] = best.q[j];
    }
    for (let i = 0; i < this.model.pairCount; i++) packed[3 * channels + i] = best.t[i];
    return packed;
  }
}

/** The module's one piece of global state. It is valid from `openSession` until the heap is reset. */
export let session = changetype<Session>(0);

export function openSession(model: Model): void {
  session = new Session(model);
}
