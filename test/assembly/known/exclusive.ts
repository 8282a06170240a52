import { Domain } from "../../../assembly/exclusive/domain";
import { Exclusive } from "../../../assembly/exclusive/exclusive";
import { IDLE } from "../../../assembly/model/allocation";
import { CheckedSearch } from "./checked-search";
import { isWithin } from "./ledger";
import { Solution } from "./solution";

export class CheckedExclusive extends CheckedSearch {
  private domain: Domain;

  constructor(
    problem: Exclusive,
    private known: Solution,
  ) {
    super(problem, {
      root: "exclusive: root",
      bound: "exclusive: bound",
      narrowing: "exclusive: narrowing",
      reduction: "exclusive: reduction",
      branching: "exclusive: branching",
    });
    this.domain = problem.domain;
    this.value = this.size = known.value;
  }

  protected objection(tolerance: f64): string {
    const domain = this.domain;
    const model = this.known.model;
    const point = this.known.point;
    for (let i = 0; i < model.pairCount; i++) {
      if (!isWithin(this.known.counts[i], domain.least[i], domain.most[i], 0)) return "a count is cut off";
      if (!isWithin(point.t[i], domain.splits.low[i], domain.splits.high[i], tolerance)) return "a split is cut off";
    }
    for (let j = 0; j < model.channelCount; j++) {
      const i = point.owner[j];
      if (!domain.allows(i, j)) return "a channel's owner is banned";
      if (!isWithin(point.q[j], domain.qLow[j], domain.qHigh[j], tolerance)) return "a user's power is cut off";
      if (i == IDLE || !model.weighsUsers) continue;
      const z = model.userSinr(i, j, point.p[j], point.q[j]);
      if (!isWithin(z, domain.zLow[j], domain.zHigh[j], tolerance)) return "a user's SINR is cut off";
    }
    return "";
  }
}
