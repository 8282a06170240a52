import { FLOOR_TOLERANCE, LEAST_GAIN, SINGLE_ROUNDING } from "../allowances";
import { Reals } from "../math/arrays";
import { clamp, larger, smaller } from "../math/scalar";
import { Allocation } from "../model/allocation";
import { Evaluation } from "../model/evaluation";
import { Model } from "../model/model";
import { Restriction } from "../model/restriction";
import { Objective } from "../objective/objective";
import { SearchStatus } from "../solvers/search-status";
import { WorkLimit } from "../solvers/work-limit";

/** The best allocation so far, and the check that a candidate must pass. */
export class Incumbent {
  readonly best: Allocation;
  readonly candidate: Allocation;
  /** Of the last candidate that was offered. */
  readonly evaluation: Evaluation;
  private spent: Reals;
  private counts: Reals;
  private unlimited: Reals;

  constructor(
    private model: Model,
    private objective: Objective,
    private restriction: Restriction,
    private status: SearchStatus,
    private work: WorkLimit,
  ) {
    this.best = new Allocation(model);
    this.candidate = new Allocation(model);
    this.evaluation = new Evaluation(model);
    this.spent = Reals.zeros(model.pairCount);
    this.counts = Reals.zeros(model.pairCount);
    this.unlimited = Reals.zeros(model.pairCount);
    this.unlimited.fill(Infinity, model.pairCount);
  }

  @inline get exists(): bool {
    return this.status.value > -Infinity;
  }

  offerSilence(): bool {
    this.candidate.silence();
    return this.restriction.allowsSilence && this.offer();
  }

  /** Makes the candidate exact where that is free, and keeps it if it is feasible and better. Tells whether it is feasible. */
  offer(): bool {
    this.fitPowers();
    return this.offerAsItIs();
  }

  /** The same for powers that are within their limits already. Only the splits are chosen. */
  offerAsItIs(): bool {
    const candidate = this.candidate;
    const evaluation = this.evaluation;
    candidate.sumRate = candidate.value = -Infinity;
    this.work.spend(evaluation.transmit(candidate));
    if (!this.restriction.isKeptBy(candidate) || (!this.settle(true) && !this.settle(false))) return false;
    candidate.value =
      this.objective.value(evaluation.totals.rate, evaluation.totals.budget) + larger(0, evaluation.userValue);
    candidate.sumRate = 0;
    for (let i = 0; i < this.model.pairCount; i++) candidate.sumRate += evaluation.totals.rate[i];
    if (!(candidate.value > this.status.value)) return true;
    this.best.copy(candidate);
    this.status.value = candidate.value;
    this.work.report();
    return true;
  }

  /** Brings the powers within the budgets and the levels, and spends none that buys nothing. */
  private fitPowers(): void {
    const model = this.model;
    const point = this.candidate;
    this.spent.fill(0, model.pairCount);
    this.counts.fill(0, model.pairCount);
    for (let j = 0; j < model.channelCount; j++) {
      for (let place = point.first(j), end = point.end(j); place < end; place++) {
        this.spent[point.owner[place]] += point.p[place];
        this.counts[point.owner[place]] += 1;
      }
    }
    for (let j = 0; j < model.channelCount; j++) {
      for (let place = point.end(j) - 1; place >= point.first(j); place--) this.fitLink(j, place);
      this.fitUser(j);
    }
  }

  private fitLink(j: i32, place: i32): void {
    const model = this.model;
    const point = this.candidate;
    const i = point.owner[place];
    const pair = model.pairs[i];
    const hasLevels = model.levels.count > 0;
    let p = larger(0, point.p[place]);
    p = hasLevels ? model.levels.atMost(i, p * (1 + 2 * SINGLE_ROUNDING)) : p / larger(1, this.spent[i]);
    point.p[place] = p;
    if (!(hasLevels && p == 0) && !this.isFutile(i, j)) return;
    if (this.counts[i] > larger(pair.minChannels, this.restriction.leastChannels) && !this.restriction.forces(j)) {
      point.remove(j, place);
      this.counts[i] -= 1;
    } else if (pair.linkFloor == 0 || p == 0) point.p[place] = model.levels.atLeast(i, 0);
  }

  /** Whether the sub-link's rate counts for nothing, and no harvester hears it. */
  private isFutile(i: i32, j: i32): bool {
    const model = this.model;
    const pair = model.pairs[i];
    const hasGain = model.link(i, j).a > LEAST_GAIN;
    if (hasGain && (pair.weight > 0 || pair.minRate > 0 || pair.harvests)) return false;
    return model.harvesterCount == 0 || model.inverseInput.dot(model.fromPair(i, j), model.pairCount) == 0;
  }

  /** The user's floor is q >= v + sum of u p. Without levels, the pairs give way where that would pass 1. */
  private fitUser(j: i32): void {
    const model = this.model;
    const point = this.candidate;
    const end = point.end(j);
    const v = model.userFloor[j];
    let load: f64 = 0;
    for (let place = point.first(j); place < end; place++) load += model.link(point.owner[place], j).u * point.p[place];
    if (load > 1 - v && model.levels.count == 0) {
      for (let place = point.first(j); place < end; place++) point.p[place] *= (1 - v) / load;
    }
    point.q[j] = end > point.first(j) ? clamp(point.q[j], larger(load + v, model.userLeast[j]), 1) : 1;
  }

  /** Chooses the splits, and tells whether all constraints hold. A `margin` makes the harvests safe in single precision. */
  private settle(margin: bool): bool {
    const model = this.model;
    const evaluation = this.evaluation;
    const totals = evaluation.totals;
    const met = 1 - FLOOR_TOLERANCE - (margin ? SINGLE_ROUNDING : 0);
    if (!this.chooseSplits(margin)) return false;
    evaluation.receive(this.candidate, this.unlimited);
    for (let i = 0; i < model.pairCount; i++) {
      const pair = model.pairs[i];
      const count = totals.count[i];
      if (!(totals.rate[i] >= met * pair.minRate && totals.budget[i] <= 1 + FLOOR_TOLERANCE)) return false;
      if (pair.served ? count < pair.minChannels || count > pair.maxChannels : count > 0) return false;
    }
    for (let j = 0; j < model.channelCount; j++) {
      if (!(this.candidate.q[j] >= met * model.userFloor[j] * (1 + evaluation.atBase[j]))) return false;
    }
    return evaluation.leastMargin >= met;
  }

  /** A free t becomes the least that meets the harvest floor, e / (T - e), of every pair that shares it. */
  private chooseSplits(margin: bool): bool {
    const model = this.model;
    const run = this.restriction.pairsPerSplit;
    for (let first = 0; first < model.pairCount; first += run) {
      let t: f64 = 0;
      for (let i = first; i < first + run; i++) {
        const pair = model.pairs[i];
        const input = this.evaluation.totals.harvest[i];
        const harvested = pair.hasFixedSplit ? pair.fixedT / (1 + pair.fixedT) : 1;
        if (!(harvested * input >= pair.minInput * (1 - FLOOR_TOLERANCE))) return false;
        if (pair.hasFixedSplit) t = larger(t, pair.fixedT);
        else if (pair.harvests) t = larger(t, smaller(pair.leastT(input, margin), ALL_HARVESTED));
      }
      for (let i = first; i < first + run; i++) this.candidate.t[i] = t;
    }
    return true;
  }
}

/** t for a receiver that must harvest all it gets: its split is 0 for every purpose. */
const ALL_HARVESTED: f64 = 1e100;
