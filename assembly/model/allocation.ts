import { FAINT } from "../allowances";
import { Ints, Reals } from "../math/arrays";
import { larger } from "../math/scalar";
import { Model } from "./model";

/** In a place that no pair takes. */
export const IDLE = -1;

/**
 * A point of the scaled problem. Each channel has `model.places` places for sub-links, which fill from the first. So with one
 * pair a channel, a place is a channel.
 */
export class Allocation {
  /** For each place: its pair and that pair's power. A channel's entries after its first IDLE mean nothing. */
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
    this.owner = Ints.scratch(model.channelCount * model.places);
    this.p = Reals.scratch(model.channelCount * model.places);
    this.q = Reals.zeros(model.channelCount);
    this.t = Reals.zeros(model.pairCount);
    this.silence();
  }

  /** Channel j's sub-links are at the places from `first` up to `end`, which takes a scan. */
  @inline first(j: i32): i32 {
    return j * this.model.places;
  }

  @inline end(j: i32): i32 {
    const last = this.first(j + 1);
    let place = this.first(j);
    while (place < last && this.owner[place] != IDLE) place++;
    return place;
  }

  /** The place of pair i on channel j, or -1. */
  find(i: i32, j: i32): i32 {
    for (let place = this.first(j), end = this.end(j); place < end; place++) if (this.owner[place] == i) return place;
    return -1;
  }

  /** Leaves channel j only the sub-links before this place. */
  @inline cut(j: i32, place: i32): void {
    if (place < this.first(j + 1)) this.owner[place] = IDLE;
  }

  /** Adds a sub-link at channel j's `end`, if there is room. Returns the new end. */
  @inline append(j: i32, end: i32, pair: i32, p: f64): i32 {
    if (end == this.first(j + 1)) return end;
    this.owner[end] = pair;
    this.p[end] = p;
    this.cut(j, end + 1);
    return end + 1;
  }

  /** The channel's last sub-link takes the place. */
  remove(j: i32, place: i32): void {
    const last = this.end(j) - 1;
    this.owner[place] = this.owner[last];
    this.p[place] = this.p[last];
    this.owner[last] = IDLE;
    this.p[last] = 0;
  }

  /** A user with no pair on its channel sends at full power, which harms nobody and adds energy. */
  @inline leaveIdle(j: i32): void {
    this.assign(j, IDLE, 0, 1);
  }

  /** Gives channel j to this pair alone. */
  @inline assign(j: i32, pair: i32, p: f64, q: f64): void {
    this.append(j, this.first(j), pair, p);
    this.q[j] = q;
  }

  silence(): void {
    for (let j = 0; j < this.model.channelCount; j++) this.leaveIdle(j);
  }

  /** Gives channel j to the pairs whose entry in `power` is above 0. The user's power follows the pairs', if there are users. */
  setChannel(j: i32, power: Reals): void {
    const model = this.model;
    this.assign(j, IDLE, 0, model.hasUsers ? power[model.pairCount] : 1);
    for (let i = 0, end = this.first(j); i < model.pairCount; i++)
      if (power[i] > 0) end = this.append(j, end, i, power[i]);
  }

  /** Writes channel j's powers in that form. */
  getChannel(j: i32, power: Reals): void {
    const model = this.model;
    power.fill(0, model.pairCount);
    for (let place = this.first(j), end = this.end(j); place < end; place++)
      power[this.owner[place]] = larger(this.p[place], FAINT);
    if (model.hasUsers) power[model.pairCount] = this.q[j];
  }

  copyChannel(source: Allocation, j: i32): void {
    let end = this.first(j);
    this.assign(j, IDLE, 0, source.q[j]);
    for (const last = source.end(j); end < last;) end = this.append(j, end, source.owner[end], source.p[end]);
  }

  copy(source: Allocation): void {
    for (let j = 0; j < this.model.channelCount; j++) this.copyChannel(source, j);
    this.t.copy(source.t, this.model.pairCount);
    this.sumRate = source.sumRate;
    this.value = source.value;
  }

  /** As the host reads and writes it: each user's q, each pair's t, and then the pair, channel and p of each sub-link. */
  pack(): Float64Array {
    const model = this.model;
    let at = model.channelCount + model.pairCount;
    let count = 0;
    for (let j = 0; j < model.channelCount; j++) count += this.end(j) - this.first(j);
    const packed = new Float64Array(at + 3 * count);
    const numbers = Reals.view(packed);
    for (let i = 0; i < model.pairCount; i++) numbers[model.channelCount + i] = this.t[i];
    for (let j = 0; j < model.channelCount; j++) {
      numbers[j] = this.q[j];
      for (let place = this.first(j), end = this.end(j); place < end; place++, at += 3) {
        numbers[at] = <f64>this.owner[place];
        numbers[at + 1] = <f64>j;
        numbers[at + 2] = model.places > 1 ? larger(this.p[place], FAINT) : this.p[place];
      }
    }
    return packed;
  }

  unpack(packed: Float64Array): void {
    const model = this.model;
    const numbers = Reals.view(packed);
    this.silence();
    for (let i = 0; i < model.pairCount; i++) this.t[i] = numbers[model.channelCount + i];
    for (let at = model.channelCount + model.pairCount; at < packed.length; at += 3) {
      const j = <i32>numbers[at + 1];
      this.append(j, this.end(j), <i32>numbers[at], numbers[at + 2]);
      this.q[j] = numbers[j];
    }
  }
}
