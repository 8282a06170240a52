// The master's linear relaxation, by Dantzig-Wolfe decomposition: the best blend of the assignments found so far puts
// weights on the cuts, and the best assignment at those weights joins them. Every such assignment is integral.
import { WorkLimit } from "../solvers/work-limit";
import { Ints, Reals } from "../math/arrays";
import { larger } from "../math/scalar";
import { RestrictedMaster } from "./restricted-master";
import { Milp } from "./milp";
import * as tuning from "../tuning";
import { WeightedCut } from "./weighted-cut";

/** A basis holds at most MOST_CUTS assignments; the others spare later nodes and masters some transportation problems. */
const POOL = 3 * tuning.MOST_CUTS;
/** Values this close, relatively, are equal but for rounding. */
export const TIED: f64 = 1e-9;

export class MasterRelaxation {
  readonly restricted: RestrictedMaster;
  readonly weighted: WeightedCut;
  readonly weights: Reals = Reals.zeros(tuning.MOST_CUTS);
  /** The assignments that have been found. */
  size: i32 = 0;
  private owners: Ints;
  private counts: Ints;
  private values: Reals;
  private valuedCuts: i32 = 0;
  /** The place of the last one. */
  newest: i32 = -1;

  constructor(
    private milp: Milp,
    work: WorkLimit,
  ) {
    const values = Reals.zeros(POOL * tuning.MOST_CUTS);
    this.values = values;
    this.owners = Ints.zeros(POOL * milp.channelCount);
    this.counts = Ints.zeros(POOL * milp.pairCount);
    this.restricted = new RestrictedMaster(values, tuning.MOST_CUTS, POOL);
    this.weighted = new WeightedCut(milp, work);
  }

  @inline owner(n: i32): Ints {
    return changetype<Ints>(changetype<usize>(this.owners) + ((<usize>(n * this.milp.channelCount)) << 2));
  }

  @inline count(n: i32, i: i32): i32 {
    return this.counts[n * this.milp.pairCount + i];
  }

  /** The least of the cuts at assignment n. */
  value(n: i32): f64 {
    let least = Infinity;
    for (let k = 0; k < this.milp.cutCount; k++) least = min(least, this.values[n * tuning.MOST_CUTS + k]);
    return least;
  }

  /** Call when the cuts are dropped. */
  forget(): void {
    this.size = this.valuedCuts = 0;
    this.newest = -1;
  }

  /** Values the assignments by the cuts that are new. */
  update(): void {
    const milp = this.milp;
    for (let n = 0; n < this.size; n++) this.valueFrom(this.valuedCuts, n);
    this.valuedCuts = milp.cutCount;
    this.weights.fill(1 / <f64>milp.cutCount, milp.cutCount);
  }

  /** Starts a node from the assignments that it allows. */
  begin(): void {
    this.restricted.clear(this.milp.cutCount);
    for (let n = 0; n < this.size; n++) if (this.allows(n)) this.restricted.add(n);
  }

  /** Sets the weights, and returns the best blend's value: the relaxation's optimum is no lower. */
  blend(tolerance: f64): f64 {
    if (this.restricted.empty) return -Infinity;
    const value = this.restricted.solve(tolerance);
    const cuts = this.milp.cutCount;
    let sum: f64 = 0;
    for (let k = 0; k < cuts; k++) this.weights[k] = larger(0, this.restricted.weight(k));
    for (let k = 0; k < cuts; k++) sum += this.weights[k];
    this.weights.scale(1 / sum, cuts);
    return value;
  }

  /** Adds the best assignment at the weights, and returns its weighted value: the relaxation's optimum is no higher. */
  extend(): f64 {
    const milp = this.milp;
    const transport = this.weighted.transport;
    if (!this.weighted.maximise(this.weights)) return -Infinity;
    let n = (this.newest + 1) % POOL;
    while (this.restricted.isBasic(n)) n = (n + 1) % POOL;
    this.newest = n;
    this.size = max(this.size, n + 1);
    this.owner(n).copy(transport.owner, milp.channelCount);
    for (let i = 0; i < milp.pairCount; i++) this.counts[n * milp.pairCount + i] = transport.counts[i];
    this.valueFrom(0, n);
    this.restricted.add(n);
    let sum: f64 = 0;
    for (let k = 0; k < milp.cutCount; k++) sum += this.weights[k] * this.values[n * tuning.MOST_CUTS + k];
    return sum;
  }

  private valueFrom(firstCut: i32, n: i32): void {
    for (let k = firstCut; k < this.milp.cutCount; k++)
      this.values[n * tuning.MOST_CUTS + k] = this.milp.value(k, this.owner(n));
  }

  allows(n: i32): bool {
    const milp = this.milp;
    const owner = this.owner(n);
    for (let i = 0; i < milp.pairCount; i++) {
      if (this.count(n, i) < milp.least[i] || this.count(n, i) > milp.most[i]) return false;
    }
    for (let j = 0; j < milp.channelCount; j++) if (milp.barred[milp.at(owner[j], j)] < 0) return false;
    return true;
  }
}
