import { Reals } from "../../math/arrays";
import { Reception } from "../../model/reception";
import { Rows } from "../../model/rows";
import * as tuning from "../../tuning";
import { Column } from "../column";
import { Domain } from "../domain";
import { Network } from "../network";

/** The columns of the restricted master problem, by channel. */
export class Pool {
  readonly capacity: i32;
  /** That of the domain's least splits, at which the columns' rates are taken. */
  readonly reception: Reception;
  private slots: StaticArray<Column | null>;
  private counts: StaticArray<i32>;

  constructor(
    private network: Network,
    reception: Reception,
  ) {
    this.reception = reception;
    const capacity =
      tuning.COLUMNS_PER_CHANNEL + (tuning.COLUMNS_PER_PAIR * network.pairCount) / max(1, network.channelCount);
    this.capacity = capacity;
    this.slots = new StaticArray<Column | null>(capacity * network.channelCount);
    this.counts = new StaticArray<i32>(network.channelCount);
  }

  @inline count(j: i32): i32 {
    return unchecked(this.counts[j]);
  }

  @inline at(j: i32, c: i32): Column {
    return changetype<Column>(unchecked(this.slots[j * this.capacity + c]));
  }

  clear(): void {
    for (let j = 0; j < this.network.channelCount; j++) this.counts[j] = 0;
  }

  /** Adds a column, in place of the least used if the channel has no room. */
  add(j: i32, power: Reals): void {
    if (this.count(j) == this.capacity) {
      let least = 0;
      for (let c = 1; c < this.capacity; c++) if (this.at(j, c).usage < this.at(j, least).usage) least = c;
      this.remove(j, least);
    }
    const slot = j * this.capacity + this.count(j);
    if (!this.slots[slot]) this.slots[slot] = new Column(this.network, j);
    const column = this.at(j, this.counts[j]++);
    column.set(power, this.reception);
    column.share = 0;
    column.usage = 1;
  }

  /** Moves every column into the domain, and drops those that then break a constraint of their channel. */
  enter(domain: Domain): void {
    const network = this.network;
    for (let j = 0; j < network.channelCount; j++) {
      for (let c = this.count(j) - 1; c >= 0; c--) {
        const column = this.at(j, c);
        domain.project(j, column.power);
        column.transmit();
        if (!column.receive(this.reception) || column.pairsOn > network.model.places) this.remove(j, c);
      }
    }
  }

  recordUsage(): void {
    for (let j = 0; j < this.network.channelCount; j++) {
      for (let c = 0; c < this.count(j); c++) this.at(j, c).usage = 0.5 * this.at(j, c).usage + this.at(j, c).share;
    }
  }

  /** The column of channel j that is worth most. There must be one. */
  best(j: i32, worth: Rows): Column {
    let best = this.at(j, 0);
    let most = -Infinity;
    for (let c = 0; c < this.count(j); c++) {
      const value = this.at(j, c).valueAt(worth);
      if (!(value > most)) continue;
      most = value;
      best = this.at(j, c);
    }
    return best;
  }

  private remove(j: i32, c: i32): void {
    const last = --this.counts[j];
    const column = this.at(j, c);
    this.slots[j * this.capacity + c] = this.at(j, last);
    this.slots[j * this.capacity + last] = column;
  }
}
