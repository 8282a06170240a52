// Finds what the bound gains from the width of the splits' ranges.
import { NARROW } from "../../allowances";
import { Reals } from "../../math/arrays";
import { clamp, larger, smaller } from "../../math/scalar";
import { IDLE } from "../../model/allocation";
import { Model } from "../../model/model";
import { DualPoint } from "../dual-point";
import { Bound } from "../proof/bound";
import { Relaxation } from "../relaxation/relaxation";
import { Decision, Variable } from "./decision";

export class SplitBranching {
  private model: Model;
  private point: DualPoint;
  private eased: Reals;

  constructor(private relaxation: Relaxation) {
    this.point = relaxation.point;
    this.model = relaxation.model;
    this.eased = Reals.zeros(relaxation.model.pairCount);
  }

  /** Lets `best` consider the splits: by how far the bound's best t beats t0, and by the link floors that were eased. */
  assess(bound: Bound, best: Decision): void {
    const ranges = this.relaxation.domain.splits;
    this.measureEasedFloors();
    for (let i = 0; i < this.model.pairCount; i++) {
      const low = ranges.low[i];
      const high = ranges.high[i];
      const noise = this.model.pairs[i].noise;
      if (high - low <= NARROW * (noise + low)) continue;
      const t0 = this.point.t0[i];
      const peak = bound.peak[i];
      const between = sqrt((noise + t0) * (noise + smaller(peak, 9 * (noise + t0)))) - noise;
      const excess = bound.excess[i];
      const eased = this.eased[i];
      const at = excess > eased ? between : low + 0.8 * (t0 - low);
      const margin = 0.05 * (smaller(high, 3 * (noise + low)) - low);
      best.consider(excess + eased, Variable.Split, i, 0, clamp(at, low + margin, high - margin), t0 > at);
    }
  }

  /** The link floors count at the lowest t. This finds the worth of each pair's links that miss theirs at t0. */
  private measureEasedFloors(): void {
    const shares = this.relaxation.shares;
    this.eased.fill(0, this.model.pairCount);
    for (let k = 0, end = shares.first[this.model.channelCount]; k < end; k++) {
      const column = shares.columns[k];
      const i = column.pair;
      if (i == IDLE) continue;
      const terms = this.relaxation.prices.pairs[i];
      const gamma = this.model.receiver(i).linkFloor(this.point.t0[i], this.relaxation.domain.most[i] <= 1);
      const miss = 1 - (column.link.a * column.p) / (gamma * (column.link.h * column.q + terms.s));
      const worth = larger(
        larger(this.point.multipliers.budget[i], terms.w * column.rate),
        this.relaxation.objective.unit,
      );
      if (miss > 0) this.eased[i] += column.x * miss * worth;
    }
  }
}
