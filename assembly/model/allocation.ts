import { Ints, Reals } from "../math/arrays";
import { Model } from "./model";
import { SubLinks } from "./sub-links";

/** The owner of a channel that no pair reuses. */
export const IDLE = -1;

/** A point of the scaled problem with one pair a channel. */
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

  @inline leaveIdle(j: i32): void {
    this.assign(j, IDLE, 0, 1);
  }

  @inline assign(j: i32, pair: i32, p: f64, q: f64): void {
    this.owner[j] = pair;
    this.p[j] = p;
    this.q[j] = q;
  }

  toSubLinks(): SubLinks {
    const model = this.model;
    let count = 0;
    for (let j = 0; j < model.channelCount; j++) count += <i32>(this.owner[j] != IDLE);
    const target = new SubLinks(model, count);
    for (let j = 0, k = 0; j < model.channelCount; j++) {
      target.q[j] = this.q[j];
      if (this.owner[j] != IDLE) target.set(k++, this.owner[j], j, this.p[j]);
    }
    for (let i = 0; i < model.pairCount; i++) target.t[i] = this.t[i];
    return target;
  }

  read(source: SubLinks): void {
    for (let j = 0; j < this.model.channelCount; j++) this.leaveIdle(j);
    for (let k = 0; k < source.count; k++) {
      const link = source.links[k];
      this.assign(<i32>link.channel, <i32>link.pair, link.p, source.q[<i32>link.channel]);
    }
    for (let i = 0; i < this.model.pairCount; i++) this.t[i] = source.t[i];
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
