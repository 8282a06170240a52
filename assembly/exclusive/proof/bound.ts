// A proved upper bound on a domain's optimum, from any multipliers. docs/bound.md derives it. The proof copies what it is
// given and shares no state with the search, so no order of calls can make it unsound.
import { ROUNDING } from "../../allowances";
import { Reals } from "../../math/arrays";
import { logOnePlus } from "../../math/elementary";
import { larger } from "../../math/scalar";
import { IDLE } from "../../model/allocation";
import { Model } from "../../model/model";
import { Rows } from "../../model/rows";
import { Objective } from "../../objective/objective";
import { WorkLimit } from "../../solvers/work-limit";
import { Domain } from "../domain";
import { DualPoint } from "../dual-point";
import { LinkPrices } from "../pricing/link-prices";
import { PairSurplus } from "./pair-surplus";
import { Reduction } from "./reduction";
import { SplitProfile } from "./split-profile";

export class Bound {
  /** The last bound on the objective's score. */
  score: f64 = Infinity;
  /** For each pair: how far its best t lifts the bound above what t0 gives, and that t. */
  readonly excess: Reals;
  readonly peak: Reals;
  private domain: Domain;
  private multipliers: Rows;
  private pi: Reals;
  private prices: LinkPrices;
  private profile: SplitProfile;
  private reduction: Reduction;
  /** Whether `reduction` holds the costs under the last bound. */
  private reducible: bool = false;

  constructor(
    private model: Model,
    private objective: Objective,
    private work: WorkLimit,
  ) {
    const domain = new Domain(model);
    const prices = new LinkPrices(model, domain);
    const pi = Reals.zeros(model.channelCount);
    this.domain = domain;
    this.prices = prices;
    this.pi = pi;
    this.multipliers = new Rows(model.pairStride);
    this.excess = Reals.zeros(model.pairCount);
    this.peak = Reals.zeros(model.pairCount);
    this.profile = new SplitProfile(prices, new PairSurplus(prices, pi, objective, work), work);
    this.reduction = new Reduction(model, domain);
  }

  /**
   * Bounds the objective's value; -Infinity proves that the domain holds no allocation. `pi`, the channels' multipliers,
   * may be any finite numbers. The score lies at most about `tolerance` above the best that the multipliers can prove.
   * With `forReduction` it also finds what each choice costs, for `reduce`.
   */
  prove(domain: Domain, point: DualPoint, pi: Reals, tolerance: f64, forReduction: bool): f64 {
    const model = this.model;
    const objective = this.objective;
    const multipliers = this.multipliers;
    const energy = this.prices.energy;
    const surplus = this.profile.surplus;
    this.score = Infinity;
    this.reducible = false;
    this.domain.copy(domain);
    surplus.readDomain();
    this.pi.copy(pi, model.channelCount);
    multipliers.copy(point.multipliers);
    this.prices.set(multipliers, objective);
    if (forReduction) this.reduction.start(pi);
    let sum = this.prices.idleValue();
    let channelSize = sum;
    for (let j = 0; j < model.channelCount; j++) {
      sum += domain.allows(IDLE, j) ? larger(0, pi[j]) : pi[j];
      channelSize += abs(pi[j]) + energy.user[j];
    }
    let size = channelSize * <f64>(model.pairCount + 1);
    // What the sum comes to at the least, with each pair on its rate floor and at full power.
    let least: f64 = 0;
    for (let i = 0; i < model.pairCount; i++) {
      const pair = model.pairs[i];
      if (!pair.served) continue;
      if (this.work.expired) return Infinity;
      const w = objective.weights[i] + multipliers.rate[i];
      const powerPrices = energy.pair[i] + energy.received[i] * pair.bestGain + multipliers.power * pair.drain;
      surplus.select(i, multipliers.budget[i], (0.5 * tolerance) / <f64>model.channelCount);
      const best = this.profile.maximise(point, i, tolerance / <f64>model.pairCount);
      if (best == -Infinity) return (this.score = best);
      if (forReduction) this.reduction.note(i, this.profile, multipliers.harvest[i], best);
      this.excess[i] = this.profile.excess;
      this.peak[i] = this.profile.peak;
      sum += best - multipliers.harvest[i];
      least += w * pair.minRate - multipliers.power * pair.drain;
      const perLink = w * logOnePlus(pair.bestGain) + surplus.largestPrice + powerPrices + multipliers.budget[i];
      size += multipliers.harvest[i] + w * pair.minRate + perLink * <f64>(model.channelCount + 1);
    }
    const rest = objective.demand(multipliers);
    if (sum + ROUNDING * size < least) return (this.score = -Infinity);
    const score = sum + rest + ROUNDING * (size + abs(rest) + objective.size(0) * <f64>model.pairCount);
    if (isNaN(score)) return Infinity;
    this.score = score;
    this.reducible = forReduction;
    const value = objective.valueOf(score, multipliers);
    return value > -Infinity ? value + ROUNDING * abs(value) : value;
  }

  /** Makes `target` the domain last bounded, less what cannot reach the cutoff. Tells whether anything is left. */
  reduce(cutoff: f64, target: Domain): bool {
    if (!this.reducible) return true;
    target.copy(this.domain);
    return this.reduction.apply(this.score - this.objective.scoreOf(cutoff, this.multipliers), target);
  }
}
