import { FLOOR_TOLERANCE } from "../allowances";
import { Reals } from "../math/arrays";
import { logOnePlus } from "../math/elementary";
import { Model } from "../model/model";
import { Reception } from "../model/reception";
import { Rows } from "../model/rows";
import { Objective } from "../objective/objective";
import { Network } from "./network";

/** One way to use one channel: a power for each of its links, and what that adds to each pair's totals. */
export class Column {
  readonly power: Reals;
  /** For each pair: the input to its receiver, its power, its rate, and 1 if it is on. */
  readonly activity: Rows;
  /** What the other links put into each receiver. */
  readonly interference: Reals;
  pairsOn: i32 = 0;
  /** The user's weighted rate. */
  userValue: f64 = 0;
  /** Its share of the channel in the master problem's solution. */
  share: f64 = 0;
  /** Its shares in the last few solutions, the earlier ones counting less. */
  usage: f64 = 0;

  constructor(
    private network: Network,
    public channel: i32,
  ) {
    this.power = Reals.zeros(network.width);
    this.interference = Reals.zeros(network.width);
    this.activity = new Rows(network.model.pairStride);
  }

  /** Sets all but the rates from the powers. */
  transmit(): void {
    const network = this.network;
    const power = this.power;
    const interference = this.interference;
    const activity = this.activity;
    interference.fill(0, network.width);
    this.pairsOn = 0;
    for (let k = 0; k < network.width; k++) {
      if (power[k] > 0) network.addInterference(k, this.channel, power[k], interference);
    }
    for (let i = 0; i < network.pairCount; i++) {
      activity.harvest[i] = interference[i] + network.model.link(i, this.channel).a * power[i];
      activity.budget[i] = power[i];
      activity.count[i] = power[i] > 0 ? 1 : 0;
      this.pairsOn += <i32>(power[i] > 0);
    }
  }

  /** After `transmit`: sets the rates, and tells whether every link that is on meets its floor. */
  receive(reception: Reception): bool {
    const network = this.network;
    let meetsFloors = true;
    for (let i = 0; i < network.pairCount; i++) {
      this.activity.rate[i] = 0;
      if (this.power[i] == 0) continue;
      const sinr = this.sinr(i, reception.noise[i]);
      this.activity.rate[i] = reception.factor[i] * logOnePlus(sinr);
      if (!(sinr >= (1 - FLOOR_TOLERANCE) * reception.floor[i])) meetsFloors = false;
    }
    if (network.user < 0) return meetsFloors;
    const userSinr = this.sinr(network.user, 1);
    const weight = network.model.userWeight[this.channel];
    this.userValue = weight > 0 ? weight * logOnePlus(userSinr) : 0;
    return meetsFloors && userSinr >= (1 - FLOOR_TOLERANCE) * network.floorOf(network.user, this.channel, reception);
  }

  /** Takes these powers. Tells whether they meet the floors. */
  set(power: Reals, reception: Reception): bool {
    this.power.copy(power, this.network.width);
    this.transmit();
    return this.receive(reception);
  }

  @inline sinr(k: i32, noise: f64): f64 {
    return (this.network.own(k, this.channel) * this.power[k]) / (noise + this.interference[k]);
  }

  /** Its term in the Lagrangian, given what a unit of each activity is worth. */
  valueAt(worth: Rows): f64 {
    return this.userValue + worth.all.dot(this.activity.all, worth.size);
  }
}

/** What a unit of each activity adds to the Lagrangian: mu, -lambda - eta drain, weight + nu, and sigma. */
export function writeWorth(model: Model, objective: Objective, prices: Rows, worth: Rows): void {
  worth.copy(prices);
  for (let i = 0; i < model.pairCount; i++) {
    worth.budget[i] = -prices.budget[i] - prices.power * model.pairs[i].drain;
    worth.rate[i] += objective.weights[i];
  }
}
