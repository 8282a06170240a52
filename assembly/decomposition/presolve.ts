// Finds the limits of the root, and tests each device alone with all else in its favour. What fails here always fails.
import { GENEROUS, SILENT_SPLIT } from "../allowances";
import { Reals, Records, records } from "../math/arrays";
import { larger, smaller } from "../math/scalar";
import { greater } from "../math/simd";
import { Model } from "../model/model";
import { Restriction } from "../model/restriction";
import { SplitRanges } from "../model/split-ranges";
import { Objective } from "../objective/objective";
import { WorkLimit } from "../solvers/work-limit";
import { Finding, Obstacle } from "./finding";
import { PairAlone } from "./pair-alone";

export class Presolve {
  /** The interval of each t, and of each pair's number of channels. */
  readonly splits: SplitRanges;
  readonly least: Reals;
  readonly most: Reals;
  readonly findings: Records<Finding>;
  /** A bound on each pair's rate, and the bound on the value that these give. It is exactly 0 where no link that counts has a gain. */
  readonly rates: Reals;
  ceiling: f64 = 0;
  /** The value with every pair on its rate floor, at full power: no allocation has less. */
  leastValue: f64 = 0;
  private alone: PairAlone;
  private mostInput: Reals;
  private leastInput: Reals;
  private rateFloors: Reals;
  private scratch: Reals;

  constructor(
    private model: Model,
    private objective: Objective,
    private restriction: Restriction,
    private work: WorkLimit,
  ) {
    const least = Reals.zeros(model.pairCount);
    const most = Reals.zeros(model.pairCount);
    this.splits = new SplitRanges(model.pairCount, Reals.zeros(2 * model.pairStride));
    this.least = least;
    this.most = most;
    this.findings = records<Finding>(model.pairCount);
    this.rates = Reals.zeros(model.pairCount);
    this.alone = new PairAlone(model, restriction, least, most, work);
    this.mostInput = Reals.zeros(model.pairCount);
    this.leastInput = Reals.zeros(model.pairCount);
    this.rateFloors = Reals.zeros(model.pairCount);
    this.scratch = Reals.zeros(model.pairCount);
  }

  /** Whether the sub-link is allowed, and can meet its floor. */
  @inline isUsable(i: i32, j: i32): bool {
    return this.alone.isUsable(i, j);
  }

  /** Tells whether no obstacle was found. */
  run(): bool {
    const model = this.model;
    let clear = true;
    this.limitCounts();
    if (model.harvesterCount > 0) this.boundInputs();
    for (let j = 0; j < model.channelCount; j++) if (model.userFloor[j] > 1) clear = false;
    for (let i = 0; i < model.pairCount; i++) {
      const finding = this.findings[i];
      finding.obstacle = Obstacle.None;
      this.limitSplit(i, finding);
      this.rates[i] = finding.obstacle == Obstacle.None ? this.alone.test(i, this.splits.low[i], finding) : 0;
      if (finding.obstacle != Obstacle.None) clear = false;
    }
    this.boundValue();
    return clear && fitCounts(model, this.least, this.most) && this.shareSplits();
  }

  private limitCounts(): void {
    const restriction = this.restriction;
    for (let i = 0; i < this.model.pairCount; i++) {
      const pair = this.model.pairs[i];
      const needed: f64 = pair.minRate > 0 || this.objective.isFair ? 1 : 0;
      this.least[i] = pair.served ? larger(needed, larger(pair.minChannels, restriction.leastChannels)) : 0;
      this.most[i] = pair.served ? smaller(pair.maxChannels, restriction.mostChannels) : 0;
    }
  }

  /** T is least with silent pairs and every user on its floor, and most with everyone at full power on the best channel. */
  private boundInputs(): void {
    const model = this.model;
    const scratch = this.scratch;
    const most = this.mostInput;
    this.leastInput.fill(0, model.pairCount);
    most.fill(0, model.pairCount);
    for (let j = 0; j < model.channelCount; j++) {
      this.leastInput.addScaled(model.userFloor[j], model.fromUser(j), model.pairCount);
      most.addScaled(1, model.fromUser(j), model.pairCount);
    }
    for (let k = 0; k < model.pairCount; k++) {
      if (this.most[k] == 0) continue;
      scratch.copy(model.fromPair(k), model.pairCount);
      for (let j = 1; model.hasGainsByChannel && j < model.channelCount; j++) {
        for (let i = 0; i < model.pairCount; i += 2)
          scratch.setTwo(i, greater(scratch.two(i), model.fromPair(k, j).two(i)));
      }
      scratch[k] = model.pairs[k].bestGain;
      most.addScaled(1, scratch, model.pairCount);
    }
    this.work.spend((model.pairCount * (model.pairCount + model.channelCount)) >> 3);
  }

  /** The best free split for given powers has t = e / (T - e), so the limits of T confine t. */
  private limitSplit(i: i32, finding: Finding): void {
    const pair = this.model.pairs[i];
    const ranges = this.splits;
    const e = pair.minInput;
    const most = GENEROUS * this.mostInput[i] * (pair.hasFixedSplit ? pair.fixedT / (1 + pair.fixedT) : 1);
    const least = this.leastInput[i] / GENEROUS;
    const fixed = pair.hasFixedSplit ? pair.fixedT : 0;
    ranges.low[i] = fixed;
    ranges.high[i] = fixed;
    if (e > 0 && most <= e) finding.report(Obstacle.Harvest, most);
    if (e == 0 || most <= e || pair.hasFixedSplit) return;
    const receiver = this.model.receiver(i);
    let high = SILENT_SPLIT * larger(pair.noise, pair.bestGain);
    if (least > e) high = smaller(high, e / (least - e));
    // The pair's rate, and each link's SINR, are at most a / s.
    const floor = larger(pair.minRate, this.least[i] > 0 ? pair.linkFloor : 0);
    if (floor > 0) high = smaller(high, receiver.mostT(GENEROUS * pair.bestGain, floor));
    ranges.low[i] = larger(e / (most - e), receiver.leastT);
    ranges.high[i] = larger(high, ranges.low[i]);
  }

  private boundValue(): void {
    const model = this.model;
    const powers = this.scratch;
    const floors = this.rateFloors;
    powers.fill(0, model.pairCount);
    this.ceiling = GENEROUS * (this.objective.value(this.rates, powers) + model.idleUserValue);
    powers.fill(1, model.pairCount);
    for (let i = 0; i < model.pairCount; i++) floors[i] = model.pairs[i].minRate;
    this.leastValue = this.objective.value(floors, powers);
  }

  /** A shared t must suit the neediest pair, and equal any that is fixed. Tells whether it can. */
  private shareSplits(): bool {
    const model = this.model;
    const ranges = this.splits;
    ranges.pairsPerSplit = this.restriction.pairsPerSplit;
    if (ranges.pairsPerSplit == 1) return true;
    let low: f64 = 0;
    let high: f64 = 0;
    let fixed = Infinity;
    for (let i = 0; i < model.pairCount; i++) {
      low = larger(low, ranges.low[i]);
      high = larger(high, ranges.high[i]);
      fixed = smaller(fixed, model.pairs[i].fixedT);
    }
    ranges.low.fill(low, model.pairCount);
    ranges.high.fill(smaller(high, fixed), model.pairCount);
    return low <= fixed;
  }
}

/** The pairs share the places, so the others' least counts limit each pair's most. Tells whether all still fit. */
export function fitCounts(model: Model, least: Reals, most: Reals): bool {
  let spare = <f64>model.channelCount * <f64>model.places;
  let fits = true;
  for (let i = 0; i < model.pairCount; i++) spare -= least[i];
  for (let i = 0; i < model.pairCount; i++) {
    if (most[i] < least[i]) fits = false;
    most[i] = smaller(most[i], least[i] + larger(0, spare));
  }
  return fits && spare >= 0;
}
