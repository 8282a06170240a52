import { Division } from "../../solvers/division";
import { Domain } from "../domain";

export enum Variable {
  None,
  Owner,
  UserPower,
  UserSinr,
  Split,
  Count,
}

/** A pair owns a channel or does not; a q, a z, a t or a count lies above a value or below it. */
@unmanaged
export class Decision extends Division {
  opposeTo(other: Decision): void {
    this.score = -1;
    this.consider(other.score, other.variable, other.link, other.channel, other.at, !other.up);
  }

  /** Whether both sides of the decision still hold a part of the domain. */
  divides(domain: Domain): bool {
    const i = this.link;
    if (this.variable == Variable.Split) return this.at > domain.splits.low[i] && this.at < domain.splits.high[i];
    if (this.variable == Variable.Owner) return domain.allows(i, this.channel) && domain.choices(this.channel) > 1;
    return true;
  }

  apply(domain: Domain): void {
    const i = this.link;
    const j = this.channel;
    const up = this.up;
    if (this.variable == Variable.Split) {
      (up ? domain.splits.low : domain.splits.high)[i] = this.at;
    } else if (this.variable == Variable.Count) {
      (up ? domain.least : domain.most)[i] = up ? ceil(this.at) : floor(this.at);
      domain.fitCounts();
    } else if (this.variable == Variable.Owner) {
      if (up) domain.reserve(i, j);
      else domain.ban(i, j);
    } else if (this.variable != Variable.None) {
      if (this.variable == Variable.UserPower) (up ? domain.qLow : domain.qHigh)[j] = this.at;
      else (up ? domain.zLow : domain.zHigh)[j] = this.at;
      domain.version++;
    }
  }
}
