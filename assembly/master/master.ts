// The MILP master (P2.2): maximise the least of the cuts b_k + c_k . x, over reuse variables x in {0, 1} that give
// each pair its count of channels and each channel at most one pair.
import { Clock } from "../clock";
import { Ints, Reals } from "../math/arrays";
import { larger, smaller } from "../math/scalar";
import { IDLE } from "../model/allocation";
import { Simplex } from "./simplex";

/** Where harvests are tight OA converges slowly and its masters grow hard; the next convexification is the better buy. */
export const MOST_CUTS = 12;
/** An assignment must beat the best by this share to be worth looking for. */
const TIED: f64 = 1e-9;
const INTEGRAL: f64 = 1e-7;

export class Master {
  /** The links that can be used, which the caller lists. */
  linkCount: i32 = 0;
  readonly pair: Ints;
  readonly channel: Ints;
  readonly counts: Ints;
  cutCount: i32 = 0;
  readonly constants: Reals = Reals.zeros(MOST_CUTS);
  /** The best assignment of the last solve. */
  readonly owner: Ints;
  nodes: i32 = 0;
  private coefficients: Reals;
  private shifts: Reals;
  private lp: Simplex;
  /** The variables that the path from the root has fixed. */
  private trail: Ints;
  private lastNode: i32 = 0;
  private depth: i32 = 0;
  private best: f64 = 0;
  private cutoff: f64 = 0;

  constructor(
    readonly pairCount: i32,
    readonly channelCount: i32,
    private clock: Clock,
  ) {
    const links = pairCount * channelCount;
    this.pair = Ints.zeros(links);
    this.channel = Ints.zeros(links);
    this.counts = Ints.zeros(pairCount);
    this.owner = Ints.zeros(channelCount);
    this.coefficients = Reals.zeros(MOST_CUTS * links);
    this.shifts = Reals.zeros(pairCount);
    this.lp = new Simplex(links + 1, pairCount + channelCount + MOST_CUTS);
    this.trail = Ints.zeros(links);
  }

  /** Cut k's coefficient for each link. */
  @inline cut(k: i32): Reals {
    return this.coefficients.from(k * this.linkCount);
  }

  /** The optimum, or the best of `nodeLimit` nodes; -Infinity if no assignment was worth more than `cutoff`. */
  solve(cutoff: f64, nodeLimit: i32): f64 {
    this.best = -Infinity;
    this.cutoff = cutoff;
    this.depth = 0;
    this.lastNode = this.nodes + nodeLimit;
    if (this.buildRelaxation()) this.explore(true);
    return this.best;
  }

  /** The objective is the tamest cut less a slack, the last column; each other cut bounds that slack from below. */
  private buildRelaxation(): bool {
    const lp = this.lp;
    const links = this.linkCount;
    const shifts = this.shifts;
    const first = this.tamestCut();
    const base = this.cut(first);
    // Each pair's count is fixed, so shifting its costs to at most 0 only moves the constant.
    shifts.fill(-Infinity, this.pairCount);
    for (let c = 0; c < links; c++) shifts[this.pair[c]] = larger(shifts[this.pair[c]], base[c]);
    let offset = this.constants[first];
    for (let i = 0; i < this.pairCount; i++) if (this.counts[i] > 0) offset += shifts[i] * <f64>this.counts[i];
    if (!isFinite(offset)) return false;
    lp.begin(links + 1, offset);
    for (let c = 0; c < links; c++) lp.cost[c] = base[c] - shifts[this.pair[c]];
    lp.cost[links] = -1;
    lp.upper[links] = Infinity;
    for (let i = 0; i < this.pairCount; i++) lp.addRow(<f64>this.counts[i], <f64>this.counts[i]);
    for (let j = 0; j < this.channelCount; j++) lp.addRow(0, 1);
    for (let c = 0; c < links; c++) lp.row(this.pair[c])[c] = lp.row(this.pairCount + this.channel[c])[c] = 1;
    for (let k = 0; k < this.cutCount; k++) {
      if (k == first) continue;
      const scale = 1 / larger(1, this.size(k));
      const row = lp.addRow(scale * (this.constants[first] - this.constants[k]), Infinity);
      for (let c = 0; c < links; c++) row[c] = scale * (this.cut(k)[c] - base[c]);
      row[links] = scale;
    }
    return true;
  }

  private size(k: i32): f64 {
    let size: f64 = 0;
    for (let c = 0; c < this.linkCount; c++) size = larger(size, abs(this.cut(k)[c]));
    return size;
  }

  private tamestCut(): i32 {
    let tamest = 0;
    for (let k = 1; k < this.cutCount; k++) if (this.size(k) < this.size(tamest)) tamest = k;
    return tamest;
  }

  /** Depth first. Each node starts from the basis that the last one left. */
  private explore(atRoot: bool): void {
    const lp = this.lp;
    const entry = this.depth;
    while (!this.clock.expired && this.nodes < this.lastNode) {
      this.nodes++;
      this.clock.spend(this.linkCount);
      if (!lp.solve(this.cutoff)) break;
      const link = this.mostFractional();
      if (link < 0) {
        this.keepAssignment();
        break;
      }
      this.fixByReducedCost();
      if (atRoot) lp.dropFixed();
      lp.setBounds(link, 1, 1);
      this.explore(false);
      this.fix(link, 0);
    }
    while (!atRoot && this.depth > entry) lp.setBounds(this.trail[--this.depth], 0, 1);
  }

  private fix(link: i32, value: f64): void {
    this.lp.setBounds(link, value, value);
    this.trail[this.depth++] = link;
  }

  /** A variable whose move alone would take the objective to the cutoff stays where it is, below this node. */
  private fixByReducedCost(): void {
    const lp = this.lp;
    const room = lp.objective - this.cutoff;
    for (let c = 0; c < lp.columns; c++) {
      const link = lp.nonbasic[c];
      if (link < this.linkCount && lp.freedom[c] != 0 && abs(lp.cost[c]) >= room)
        this.fix(link, nearest(lp.value[link]));
    }
  }

  private mostFractional(): i32 {
    const lp = this.lp;
    let most = INTEGRAL;
    let chosen = -1;
    for (let r = 0; r < lp.rows; r++) {
      const link = lp.basic[r];
      const distance = smaller(lp.value[link], 1 - lp.value[link]);
      if (link >= this.linkCount || distance <= most || lp.lower[link] == lp.upper[link]) continue;
      most = distance;
      chosen = link;
    }
    return chosen;
  }

  /** Values the LP's assignment from the cuts themselves, free of the tableau's rounding. */
  private keepAssignment(): void {
    const x = this.lp.value;
    let value = Infinity;
    for (let k = 0; k < this.cutCount; k++) {
      let sum = this.constants[k];
      for (let c = 0; c < this.linkCount; c++) if (x[c] > 0.5) sum += this.cut(k)[c];
      value = smaller(value, sum);
    }
    if (value <= this.cutoff) return;
    this.best = value;
    this.cutoff = value + TIED * abs(value);
    this.owner.fill(IDLE, this.channelCount);
    for (let c = 0; c < this.linkCount; c++) if (x[c] > 0.5) this.owner[this.channel[c]] = this.pair[c];
  }
}
