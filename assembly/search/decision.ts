import { Market } from "../pricing/market";
import { PricePoint } from "../pricing/price-point";

export enum Variable {
  None,
  Owner,
  UserPower,
  Split,
}

/** One side of a branch: a pair owns a channel or does not; a q or a t lies above a value or below it. */
@unmanaged
export class Decision {
  at: f64;
  /** How much the relaxation is thought to gain from leaving this undecided, in nats. */
  score: f64;
  variable: Variable;
  pair: i32;
  channel: i32;
  up: bool;

  @inline clear(): void {
    this.variable = Variable.None;
    this.score = 0;
  }

  /** Becomes the given decision if that scores higher. */
  @inline consider(score: f64, variable: Variable, pair: i32, channel: i32, at: f64, up: bool): void {
    if (!(score > this.score)) return;
    this.score = score;
    this.variable = variable;
    this.pair = pair;
    this.channel = channel;
    this.at = at;
    this.up = up;
  }

  opposeTo(other: Decision): void {
    this.score = -1;
    this.consider(other.score, other.variable, other.pair, other.channel, other.at, !other.up);
  }

  apply(market: Market, point: PricePoint): void {
    const domain = market.domain;
    const i = this.pair;
    const j = this.channel;
    if (this.variable == Variable.Split) {
      (this.up ? domain.splits.low : domain.splits.high)[i] = this.at;
      if (this.up == point.anchor[i] < this.at) point.anchor[i] = this.at;
      return;
    }
    if (this.variable == Variable.UserPower) (this.up ? domain.qLow : domain.qHigh)[j] = this.at;
    else if (this.up) domain.owner[j] = i;
    else domain.ban(i, j);
    market.refresh(j);
  }
}
