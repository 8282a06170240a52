import { Ints, Reals } from "../math/arrays";
import { Model } from "./model";

/** The owner of a channel that no pair reuses. */
export const IDLE = -1;

/** A point of the scaled problem. */
export class Allocation {
  readonly owner: Ints;
  readonly p: Reals;
  readonly q: Reals;
  /** 1 / split - 1, for each pair. */
  readonly t: Reals;
  /** In nats; -Infinity until the point is known to meet every constraint. */
  sumRate: f64 = -Infinity;
  /** The objective's value, on the same terms. */
  value: f64 = -Infinity;

  constructor(private model: Model) {
    this.owner = Ints.zeros(model.channelCount);
    this.p = Reals.zeros(model.channelCount);
    this.q = Reals.zeros(model.channelCount);
    this.t = Reals.zeros(model.pairCount);
  }

  @inline get feasible(): bool {
    return this.sumRate > -Infinity;
  }

  @inline leaveIdle(j: i32): void {
    this.assign(j, IDLE, 0, 1);
  }

  @inline assign(j: i32, pair: i32, p: f64, q: f64): void {
    this.owner[j] = pair;
    this.p[j] = p;
    this.q[j] = q;
  }

  /** Writes the owners, p and q for each channel, then t for each pair. */
  pack(packed: Reals): void {
    const channels = this.model.channelCount;
    for (let j = 0; j < channels; j++) {
      packed[j] = <f64>this.owner[j];
      packed[channels + j] = this.p[j];
      packed[2 * channels + j] = this.q[j];
    }
    for (let i = 0; i < this.model.pairCount; i++) packed[3 * channels + i] = this.t[i];
  }

  unpack(packed: Reals): void {
    const channels = this.model.channelCount;
    for (let j = 0; j < channels; j++) {
      if (packed[j] < 0) this.leaveIdle(j);
      else this.assign(j, <i32>packed[j], packed[channels + j], packed[2 * channels + j]);
    }
    for (let i = 0; i < this.model.pairCount; i++) this.t[i] = packed[3 * channels + i];
  }

  copy(source: Allocation): void {
    const channels = this.model.channelCount;
    this.owner.copy(source.owner, channels);
    this.p.copy(source.p, channels);
    this.q.copy(source.q, channels);
    this.t.copy(source.t, this.model.pairCount);
    this.sumRate = source.sumRate;
    this.value = source.value;
  }
}
