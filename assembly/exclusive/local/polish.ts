import { Incumbent } from "../../decomposition/incumbent";
import { Reals } from "../../math/arrays";
import { clamp, larger } from "../../math/scalar";
import { Allocation } from "../../model/allocation";
import { Model } from "../../model/model";
import { Rows } from "../../model/rows";
import { SplitRanges } from "../../model/split-ranges";
import { Objective } from "../../objective/objective";
import { WorkLimit } from "../../solvers/work-limit";
import * as tuning from "../../tuning";
import { LinkSet } from "./link-set";
import { PowerSolver, Settings } from "./power-solver";

/** The way from a rounded point to a better incumbent. */
export class Polish {
  readonly solver: PowerSolver;
  private settings: Settings;
  private unpolished: Allocation;

  constructor(
    private model: Model,
    private objective: Objective,
    private incumbent: Incumbent,
    work: WorkLimit,
  ) {
    const settings = new Settings(new SplitRanges(model.pairCount, Reals.zeros(2 * model.pairStride)), objective);
    settings.stopWhenShort = true;
    this.unpolished = new Allocation(model);
    this.settings = settings;
    this.solver = new PowerSolver(new LinkSet(model), work);
  }

  /** Takes the root's ranges. A free t may range past what the harvests imply, so that no limit binds twice. */
  adopt(splits: SplitRanges): void {
    const objective = this.objective;
    const ranges = this.settings.ranges;
    const run = splits.pairsPerSplit;
    // Where the weakest pair sets the value, its rate is worth the whole score.
    this.settings.penalty =
      tuning.POLISH_PENALTY *
      (objective.followsWeakest ? larger(objective.unit, 0.2 * objective.size(0)) : objective.unit);
    ranges.pairsPerSplit = run;
    for (let first = 0; first < this.model.pairCount; first += run) {
      let room: f64 = 2;
      for (let i = first; i < first + run; i++) if (this.model.pairs[i].hasFixedSplit) room = 1;
      for (let i = first; i < first + run; i++) {
        ranges.low[i] = clamp(this.model.receiver(i).leastT, splits.low[i] / room, splits.low[i]);
        ranges.high[i] = splits.high[i] * room;
      }
    }
  }

  /** Optimises the powers and splits of the incumbent's candidate, and offers the result. Tells whether it is feasible. */
  run(multipliers: Rows): bool {
    const incumbent = this.incumbent;
    const candidate = incumbent.candidate;
    this.unpolished.copy(candidate);
    this.solver.solve(candidate, multipliers, this.settings);
    if (incumbent.offer()) return true;
    // The method can lose its way from a start that was feasible, and does better once its splits are exact.
    candidate.copy(this.unpolished);
    if (!incumbent.offer()) return false;
    this.solver.solve(candidate, multipliers, this.settings);
    incumbent.offer();
    return true;
  }
}
