// The restricted master problem of Dantzig and Wolfe: the best mixture of each channel's columns under the coupling rows.
// A primal-dual interior-point method solves it only as closely as asked, which leaves the multipliers central, and
// steadies the column generation (Gondzio, Gonzalez-Brevis and Munari 2013).
import { ROWS_PER_PAIR } from "../../decomposition/coupling-rows";
import { Reals, Records, scratchRecords } from "../../math/arrays";
import { larger } from "../../math/scalar";
import { even } from "../../math/simd";
import { Rows } from "../../model/rows";
import { Objective } from "../../objective/objective";
import { BorderedSystem } from "../../solvers/bordered-system";
import { Inequality } from "../../solvers/inequality";
import { InteriorPoint, Progress } from "../../solvers/interior-point";
import { WorkLimit } from "../../solvers/work-limit";
import * as tuning from "../../tuning";
import { BorderRows } from "../border-rows";
import { writeWorth } from "../column";
import { Network } from "../network";
import { Pool } from "./pool";

export class Master extends InteriorPoint {
  /** The mixture's totals. */
  readonly totals: Rows;
  userValue: f64 = 0;
  /** For each column, its share and its reduced cost, and its entries in the rows less their mean on its channel. */
  private shares: Records<Inequality>;
  private entries: Reals;
  private mean: Reals;
  private worth: Rows;
  private system: BorderedSystem;
  private tolerance: f64 = 0;

  constructor(
    private network: Network,
    private pool: Pool,
    private coupling: BorderRows,
    work: WorkLimit,
  ) {
    super(work);
    const rows = ROWS_PER_PAIR * network.pairCount;
    const columns = pool.capacity * network.channelCount;
    this.totals = new Rows(network.model.pairStride);
    this.worth = new Rows(network.model.pairStride);
    this.shares = scratchRecords<Inequality>(columns);
    this.entries = Reals.scratch(columns * even(rows + 1));
    this.mean = Reals.zeros(rows + 1);
    this.system = new BorderedSystem(rows);
  }

  /** Sets the columns' shares and the prices, to a duality gap of `tolerance`. The old prices are about `error` off. */
  solve(objective: Objective, prices: Rows, error: f64, tolerance: f64): void {
    this.tolerance = tolerance;
    this.start(objective, prices, larger(error, tolerance));
    this.iterate(1);
    this.coupling.writeMultipliers(prices);
    this.sumUp();
    this.pool.recordUsage();
  }

  /** Each column's reduced cost is its distance from the best on its channel, and a little more. */
  private start(objective: Objective, prices: Rows, error: f64): void {
    const pool = this.pool;
    const channels = this.network.channelCount;
    let count = 2 * this.coupling.count;
    for (let j = 0; j < channels; j++) count += pool.count(j);
    const tau = error / <f64>count;
    writeWorth(this.network.model, objective, prices, this.worth);
    this.spread(tau);
    this.sumUp();
    this.coupling.start(this.totals, tuning.MASTER_MARGIN, tau);
    this.coupling.writeMultipliers(prices);
    writeWorth(this.network.model, objective, prices, this.worth);
    this.spread(tau);
  }

  private spread(tau: f64): void {
    const pool = this.pool;
    for (let j = 0, first = 0; j < this.network.channelCount; first += pool.count(j++)) {
      let best = -Infinity;
      let sum: f64 = 0;
      for (let c = 0; c < pool.count(j); c++) {
        this.shares[first + c].value = pool.at(j, c).valueAt(this.worth);
        best = larger(best, this.shares[first + c].value);
      }
      for (let c = 0; c < pool.count(j); c++) {
        const share = this.shares[first + c];
        share.multiplier = best - share.value + 2 * tau;
        sum += 1 / share.multiplier;
      }
      for (let c = 0; c < pool.count(j); c++) {
        const share = this.shares[first + c];
        share.slack = 1 / (share.multiplier * sum);
      }
    }
  }

  private sumUp(): void {
    const pool = this.pool;
    const totals = this.totals;
    totals.clear();
    this.userValue = 0;
    for (let j = 0, place = 0; j < this.network.channelCount; j++) {
      for (let c = 0; c < pool.count(j); c++) {
        const column = pool.at(j, c);
        column.share = this.shares[place++].slack;
        totals.all.addScaled(column.share, column.activity.all, totals.size);
        this.userValue += column.share * column.userValue;
      }
    }
    this.coupling.read(totals);
  }

  protected leastComplementarity(): f64 {
    return 0.1 * this.tolerance;
  }

  protected measure(iteration: i32): Progress {
    this.sumUp();
    this.coupling.measure(this.tally);
    for (let j = 0, place = 0; j < this.network.channelCount; j++) {
      for (let c = 0; c < this.pool.count(j); c++) {
        const share = this.shares[place++];
        share.measure(share.slack, 1, this.tally);
      }
    }
    return this.tally.complementarity + this.coupling.residual > this.tolerance ? Progress.Going : Progress.Converged;
  }

  /**
   * With x a share, z its reduced cost, a its entries and y the prices: dx = (x / z)(v - mean v) . (dy, 1), where
   * v = (a, tau / x - z), and the mean over the channel is weighted by x / z. So a channel's shares keep their sum.
   */
  protected findStep(tau: f64): bool {
    const system = this.system;
    const coupling = this.coupling;
    system.clear(coupling.count);
    coupling.assemble(system, 0, tau);
    let columns = 0;
    for (let j = 0; j < this.network.channelCount; columns += this.pool.count(j++)) this.addChannel(j, columns, tau);
    system.solve(0, Infinity);
    coupling.followAll(system.solution, tau, this.tally);
    for (let c = 0; c < columns; c++) {
      const share = this.shares[c];
      const change = this.entries.from(c * system.stride).dot(system.solution, system.stride);
      share.follow((change * share.slack) / share.multiplier, tau, this.tally);
    }
    this.work.spend(system.size * ((system.size * system.size) >> 7));
    return isFinite(system.solution.dot(system.solution, system.stride));
  }

  private addChannel(j: i32, first: i32, tau: f64): void {
    const rows = this.coupling.rows;
    const size = this.system.size;
    const stride = this.system.stride;
    const count = this.pool.count(j);
    const mean = this.mean;
    let total: f64 = 0;
    mean.fill(0, stride);
    for (let c = 0; c < count; c++) {
      const share = this.shares[first + c];
      const activity = this.pool.at(j, c).activity.all;
      const entries = this.entries.from((first + c) * stride);
      const weight = share.slack / share.multiplier;
      entries[stride - 1] = 0;
      for (let r = 0; r < size; r++) entries[r] = rows[r].scale * activity[rows[r].place];
      entries[size] = tau * share.inverseSlack - share.multiplier;
      mean.addScaled(weight, entries, stride);
      total += weight;
    }
    for (let c = first; c < first + count; c++) {
      const entries = this.entries.from(c * stride);
      entries.addScaled(-1 / total, mean, stride);
      this.system.addOuter(this.shares[c].slack / this.shares[c].multiplier, entries);
    }
    this.work.spend(count * (4 + ((size * (size + 32)) >> 6)) - 40);
  }

  protected advance(): void {
    this.coupling.advance(this.primal, this.dual);
    for (let j = 0, place = 0; j < this.network.channelCount; j++) {
      for (let c = 0; c < this.pool.count(j); c++) this.shares[place++].advance(this.primal, this.dual);
    }
  }
}
