// One channel's tree. Its data change with the prices and the node above it, and any powers that meet them are a witness.
import { Reals } from "../../../assembly/math/arrays";
import { Channel } from "../../../assembly/shared/channel/channel";
import { SinrDomain } from "../../../assembly/shared/channel/sinr-domain";
import { SinrSearch } from "../../../assembly/shared/channel/sinr-search";
import { CheckedSearch } from "./checked-search";
import { check, checkBound, isWithin } from "./ledger";
import { channelOf, domainOf } from "./private-fields";
import { Solution } from "./solution";

const CLUSTER = "cluster: relaxation";

export class CheckedChannel extends CheckedSearch {
  readonly channel: Channel;
  private domain: SinrDomain;
  /** For each link of the witness: its power, its SINR, and its term of the value. */
  private power: Reals;
  private sinr: Reals;
  private terms: Reals;
  private atRoot: bool = false;

  constructor(problem: SinrSearch) {
    super(problem, {
      root: "channel: root",
      bound: "channel: bound",
      narrowing: "channel: narrowing",
      reduction: "channel: reduction",
      branching: "channel: branching",
    });
    const channel = channelOf(problem);
    this.channel = channel;
    this.domain = domainOf(problem);
    this.power = Reals.zeros(channel.capacity);
    this.sinr = Reals.zeros(channel.capacity);
    this.terms = Reals.zeros(channel.capacity);
  }

  /** The witness becomes the best of the solution's channels. */
  takeBestOf(known: Solution): void {
    let best = 0;
    let most = -Infinity;
    for (let j = 0; j < known.model.channelCount; j++) {
      this.take(known.channel(j));
      if (!(this.value > most)) continue;
      best = j;
      most = this.value;
    }
    this.take(known.channel(best));
  }

  /** For a cluster, it becomes its links' part of the whole channel's witness. Without the others, they must earn no less. */
  takePartOf(whole: CheckedChannel): void {
    let earned: f64 = 0;
    this.value = -Infinity;
    if (whole.value == -Infinity) return;
    for (let i = 0; i < this.channel.count; i++) {
      const k = whole.onlyLinkWith(this.channel.own[i]);
      if (k < 0) return;
      this.power[i] = whole.power[k];
      earned += whole.terms[k];
    }
    this.measure();
    check(CLUSTER, this.value > -Infinity ? "" : "its links' powers are no longer feasible");
    checkBound(CLUSTER, this.value, earned, this.size);
  }

  begin(): void {
    if (this.value > -Infinity && this.domain.firstAtCap >= 0) this.raiseToCap();
    this.atRoot = true;
    super.begin();
  }

  /** The problem sets `negligible` after its root is bounded, unseen. Until the next call, 0 closes nothing too soon. */
  bound(cutoff: f64): f64 {
    const bound = super.bound(cutoff);
    if (this.atRoot) this.negligible = 0;
    this.atRoot = false;
    return bound;
  }

  protected objection(tolerance: f64): string {
    const domain = this.domain;
    let isAtCap = domain.firstAtCap < 0;
    for (let k = 0; k < this.channel.count; k++) {
      const p = this.power[k];
      if (p == 0 && domain.on[k] > 0) return "a link that is off is fixed on";
      if (!isWithin(p, domain.low[k], domain.high[k], tolerance)) return "a power is cut off";
      if (!isWithin(this.sinr[k], domain.sinrLow[k], domain.sinrHigh[k], tolerance)) return "an SINR is cut off";
      if (k >= domain.firstAtCap && p > 0 && p == this.channel.highest[k]) isAtCap = true;
    }
    return isAtCap ? "" : "the link at its cap is passed over";
  }

  /** The link with this gain, or -1 unless there is exactly one. */
  private onlyLinkWith(own: f64): i32 {
    let found = -1;
    for (let k = 0; k < this.channel.count; k++) {
      if (this.channel.own[k] != own) continue;
      if (found >= 0) return -1;
      found = k;
    }
    return found;
  }

  private take(power: Reals): void {
    for (let k = 0; k < this.channel.count; k++) this.power[k] = power[k];
    this.measure();
  }

  /** This root holds only points with a link at its cap. Raising all powers to that must lose nothing. */
  private raiseToCap(): void {
    const highest = this.channel.highest;
    const power = this.power;
    const before = this.value;
    let fullest: f64 = 0;
    for (let k = 0; k < this.channel.count; k++) if (power[k] > 0) fullest = max(fullest, power[k] / highest[k]);
    this.value = -Infinity;
    if (fullest == 0) return;
    for (let k = 0; k < this.channel.count; k++) {
      if (power[k] > 0) power[k] = power[k] / highest[k] == fullest ? highest[k] : min(highest[k], power[k] / fullest);
    }
    this.measure();
    checkBound("channel: dominance", this.value, before, this.size);
  }

  /** By the plain equations. `valueOf` judges all but the floors, which it lets a point miss by a tolerance. */
  private measure(): void {
    const channel = this.channel;
    const power = this.power;
    let value: f64 = 0;
    this.value = -Infinity;
    this.size = 0;
    if (channel.valueOf(power) == -Infinity) return;
    for (let i = 0; i < channel.count; i++) {
      this.sinr[i] = 0;
      this.terms[i] = 0;
      if (power[i] == 0) continue;
      let disturbance = channel.noise[i];
      for (let k = 0; k < channel.count; k++) disturbance += channel.from(k)[i] * power[k];
      const sinr = (channel.own[i] * power[i]) / disturbance;
      if (sinr < channel.floor[i]) return;
      const worth = channel.weight[i] * Math.log1p(sinr);
      this.sinr[i] = sinr;
      this.terms[i] = worth - channel.price[i] * power[i] + channel.bonus[i];
      value += this.terms[i];
      this.size += worth + abs(channel.price[i] * power[i]) + abs(channel.bonus[i]);
    }
    this.value = value;
  }
}
