// The coupling rows as the border of Newton's system, with those of a fair objective: rate >= level. That objective is
// sum K_g ln(level_g), with one level for all pairs or one for each. It is a barrier term whose weight stays K_g (Eisenberg and
// Gale 1959).
import { CouplingRows, ROWS_PER_PAIR } from "../decomposition/coupling-rows";
import { Reals, Records, records } from "../math/arrays";
import { square } from "../math/scalar";
import { Activity, Rows } from "../model/rows";
import { Objective } from "../objective/objective";
import { BorderedSystem } from "../solvers/bordered-system";
import { Inequality, Tally } from "../solvers/inequality";
import { Network } from "./network";

export class BorderRows extends CouplingRows {
  /** The rows from this one on are those of the levels. */
  private firstLevelRow: i32 = 0;
  private levelCount: i32 = 0;
  private levels: Records<Inequality>;
  private levelShares: Reals;
  private scratch: Reals;

  constructor(private network: Network) {
    super(network.model);
    this.levels = records<Inequality>(network.pairCount);
    this.levelShares = Reals.zeros(network.pairCount);
    this.scratch = Reals.zeros((ROWS_PER_PAIR + 1) * network.pairCount + 2);
  }

  /** Ends the list of rows with those of the objective, if it is fair, and centres all. The level's row gets the whole of nu. */
  close(objective: Objective, rates: Reals, penalty: f64, multipliers: Rows): void {
    const pairs = this.network.model.pairs;
    const common = objective.followsWeakest;
    const likelyLevel = common ? objective.value(rates, rates) : 0;
    let totalWeight: f64 = 0;
    this.firstLevelRow = this.count;
    this.levelCount = 0;
    for (let i = 0; i < this.network.pairCount; i++) if (pairs[i].served) totalWeight += pairs[i].weight;
    for (let i = 0; i < this.network.pairCount && objective.isFair; i++) {
      if (!pairs[i].served) continue;
      this.add(i, Activity.Rate, 1 / (common ? pairs[i].weight * likelyLevel : rates[i]), 0, penalty);
      this.levelCount = common ? 1 : this.levelCount + 1;
      this.levelShares[this.levelCount - 1] = objective.size(0) * (common ? 1 : pairs[i].weight / totalWeight);
    }
    this.centreOn(multipliers);
    for (let r = 0; r < this.firstLevelRow && objective.isFair; r++)
      if (this.rows[r].activity == Activity.Rate) this.rows[r].centre = 0;
  }

  @inline private levelOf(r: i32): i32 {
    return min(r - this.firstLevelRow, this.levelCount - 1);
  }

  /** Starts from the centres, with each surplus at least `margin`. */
  start(totals: Rows, margin: f64, tau: f64): void {
    super.read(totals);
    for (let r = this.firstLevelRow; r < this.count; r++) this.rows[r].value = 1;
    this.startPrices(margin, tau, false);
    for (let g = 0; g < this.levelCount; g++) this.levels[g].multiplier = 0;
    for (let r = this.firstLevelRow; r < this.count; r++) this.levels[this.levelOf(r)].multiplier += this.price(r);
    for (let g = 0; g < this.levelCount; g++) this.levels[g].slack = this.levelShares[g] / this.levels[g].multiplier;
    this.read(totals);
    this.startSlacks(margin, tau);
  }

  read(totals: Rows): void {
    super.read(totals);
    for (let r = this.firstLevelRow; r < this.count; r++) this.rows[r].value -= this.levels[this.levelOf(r)].slack;
  }

  measure(tally: Tally): void {
    super.measure(tally);
    for (let g = 0; g < this.levelCount; g++) {
      const level = this.levels[g];
      level.inverseSlack = 1 / level.slack;
      this.residual += square(level.slack * level.multiplier - this.levelShares[g]) / this.levelShares[g];
    }
  }

  /** Adds the rows to the system's border, from place `first` on. The unknowns are the changes in their prices. */
  assemble(system: BorderedSystem, first: i32, tau: f64): void {
    for (let r = 0; r < this.count; r++) {
      const entries = system.row(first + r);
      entries[first + r] += this.diagonal(r);
      entries[system.size] += this.imbalance(r, tau);
      if (r < this.firstLevelRow) continue;
      const level = this.levels[this.levelOf(r)];
      entries[system.size] += level.slack - this.levelShares[this.levelOf(r)] / level.multiplier;
    }
    for (let g = 0; g < this.levelCount; g++) {
      this.scratch.fill(0, system.stride);
      for (let r = this.firstLevelRow; r < this.count; r++) if (this.levelOf(r) == g) this.scratch[first + r] = 1;
      system.addOuter(this.levels[g].slack / this.levels[g].multiplier, this.scratch, first);
    }
  }

  /** Completes the step, given the changes in the prices. */
  followAll(changes: Reals, tau: f64, tally: Tally): void {
    this.scratch.fill(0, this.levelCount);
    for (let r = 0; r < this.count; r++) this.follow(r, changes[r], tau, tally);
    for (let r = this.firstLevelRow; r < this.count; r++) this.scratch[this.levelOf(r)] += changes[r];
    for (let g = 0; g < this.levelCount; g++)
      this.levels[g].followMultiplier(this.scratch[g], this.levelShares[g], tally);
  }

  advance(primal: f64, dual: f64): void {
    super.advance(primal, dual);
    for (let g = 0; g < this.levelCount; g++) this.levels[g].advance(primal, dual);
  }
}
