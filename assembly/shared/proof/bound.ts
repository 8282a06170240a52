// A proved bound on a domain's optimum, from any multipliers: the Lagrangian, with a global bound on each channel's problem.
// docs/bound.md derives it. The proof copies the domain and the multipliers and shares no state with the search, so no order of
// calls can make it unsound.
import { clamp, larger } from "../../math/scalar";
import { Reception } from "../../model/reception";
import { Activity, Rows } from "../../model/rows";
import { Objective } from "../../objective/objective";
import { WorkLimit } from "../../solvers/work-limit";
import * as tuning from "../../tuning";
import { PricedChannel } from "../channel/priced-channel";
import { writeWorth } from "../column";
import { Domain } from "../domain";
import { Network } from "../network";
import { Pool } from "../search/pool";
import { Lagrangian } from "./lagrangian";

export class Bound {
  /** How much more than the pool's best columns the last proof found. */
  gain: f64 = 0;
  private domain: Domain;
  private reception: Reception;
  private multipliers: Rows;
  private worth: Rows;
  private lagrangian: Lagrangian;
  private channel: PricedChannel;

  constructor(
    private network: Network,
    private objective: Objective,
    private work: WorkLimit,
  ) {
    const domain = new Domain(network);
    const reception = new Reception(network.model);
    this.domain = domain;
    this.reception = reception;
    this.multipliers = new Rows(network.model.pairStride);
    this.worth = new Rows(network.model.pairStride);
    this.lagrangian = new Lagrangian(network, objective, domain);
    this.channel = new PricedChannel(network, domain, reception, work);
  }

  /**
   * Bounds the objective's value; -Infinity proves that the domain holds no allocation. The score lies within `slack` of the
   * Lagrangian, unless `budget` is too small for that. What one channel leaves of either goes to the rest. The pool only gives
   * each channel's search a point to beat, and gets the better ones that are found.
   */
  prove(domain: Domain, multipliers: Rows, pool: Pool, slack: f64, budget: f64): f64 {
    const channels = this.network.channelCount;
    const channel = this.channel;
    const end = this.work.done + budget;
    this.gain = 0;
    this.take(domain, multipliers);
    let score = this.lagrangian.constant(this.multipliers);
    for (let j = 0; j < channels; j++) {
      if (this.work.expired) return Infinity;
      const share = 1 / <f64>(channels - j);
      channel.pose(j, this.worth);
      channel.offer(pool.best(j, this.worth).power);
      const known = channel.value;
      const bound = channel.bound(0, share * slack, -Infinity, share * larger(0, end - this.work.done));
      if (bound == -Infinity) return bound;
      if (channel.value > known + tuning.WORTH_A_COLUMN * share * slack) {
        pool.add(j, channel.power);
        this.gain += channel.value - known;
      }
      slack -= clamp(bound - channel.value, 0, share * slack);
      score += bound;
    }
    return this.lagrangian.valueOf(score, this.multipliers);
  }

  /** Weak duality needs mu, lambda, nu and eta to be at least 0, so any other becomes 0. Only sigma may have either sign. */
  private take(domain: Domain, given: Rows): void {
    const model = this.network.model;
    const multipliers = this.multipliers;
    this.domain.copy(domain);
    this.reception.set(domain.lowSplit, this.network.mostChannels);
    for (let k = 0; k < multipliers.size; k++) {
      const hasSign = k < Activity.Count * model.pairStride;
      multipliers.all[k] = isFinite(given.all[k]) && !(hasSign && given.all[k] < 0) ? given.all[k] : 0;
    }
    multipliers.power = larger(0, given.power);
    writeWorth(model, this.objective, multipliers, this.worth);
  }
}
