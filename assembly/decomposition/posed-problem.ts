import { Model } from "../model/model";
import { Restriction } from "../model/restriction";
import { Objective } from "../objective/objective";
import { SearchStatus } from "../solvers/search-status";
import { WorkLimit } from "../solvers/work-limit";
import { Conflicts } from "./conflicts";
import { Incumbent } from "./incumbent";
import { Presolve } from "./presolve";

/** An instance under one objective, with all that both solvers need of it. */
export class PosedProblem {
  readonly presolve: Presolve;
  readonly incumbent: Incumbent;
  /** Which floors have stood in the way since the presolve. */
  readonly conflicts: Conflicts;

  constructor(
    readonly model: Model,
    readonly objective: Objective,
    readonly restriction: Restriction,
    readonly status: SearchStatus,
    readonly work: WorkLimit,
  ) {
    this.presolve = new Presolve(model, objective, restriction, work);
    this.incumbent = new Incumbent(model, objective, restriction, status, work);
    this.conflicts = new Conflicts(model);
  }
}
