import { PosedProblem } from "./decomposition/posed-problem";
import { Solver } from "./decomposition/solver";
import { Exclusive } from "./exclusive/exclusive";
import { InnerLayer } from "./gcra/inner-layer";
import { Model } from "./model/model";
import { Restriction } from "./model/restriction";
import { chooseObjective, ObjectiveKind } from "./objective/choose";
import { Shared } from "./shared/shared";
import { SearchStatus } from "./solvers/search-status";
import { WorkLimit } from "./solvers/work-limit";

/** An instance under one objective, and its solver. */
class Posing {
  constructor(
    readonly objective: ObjectiveKind,
    readonly problem: PosedProblem,
    readonly solver: Solver,
  ) {}
}

/** One instance, and every solver's state for it. Parts that only some methods use are made on first use. */
export class Session {
  readonly work: WorkLimit = new WorkLimit();
  readonly status: SearchStatus = new SearchStatus();
  readonly restriction: Restriction;
  /** Every way in which the instance has been posed, and the one in force. */
  readonly posings: Array<Posing> = new Array<Posing>();
  problem: PosedProblem = changetype<PosedProblem>(0);
  solver: Solver = changetype<Solver>(0);
  /** The work that was done before the last presolve. */
  earlierWork: f64 = 0;
  private madeLayer: InnerLayer | null = null;

  /** `isExclusive` where one pair a channel, at any power, is all that the instance allows. */
  constructor(
    readonly model: Model,
    private isExclusive: bool,
  ) {
    this.restriction = new Restriction(model);
  }

  pose(objective: ObjectiveKind): void {
    const posings = this.posings;
    let k = 0;
    while (k < posings.length && posings[k].objective != objective) k++;
    if (k == posings.length) {
      const problem = new PosedProblem(
        this.model,
        chooseObjective(this.model, objective),
        this.restriction,
        this.status,
        this.work,
      );
      posings.push(
        new Posing(objective, problem, this.isExclusive ? <Solver>new Exclusive(problem) : <Solver>new Shared(problem)),
      );
    }
    this.problem = posings[k].problem;
    this.solver = posings[k].solver;
  }

  /** The solver in force, for the methods that keep to one pair a channel. */
  get exclusive(): Exclusive {
    return changetype<Exclusive>(this.solver);
  }

  get layer(): InnerLayer {
    const exclusive = this.exclusive;
    if (!this.madeLayer) this.madeLayer = new InnerLayer(this.model, exclusive.objective, exclusive.domain, this.work);
    return this.madeLayer!;
  }
}

/** The module's one piece of global state. It is valid from `openSession` until the heap is reset. */
export let session = changetype<Session>(0);

export function openSession(model: Model, isExclusive: bool, objective: ObjectiveKind): void {
  session = new Session(model, isExclusive);
  session.pose(objective);
}
