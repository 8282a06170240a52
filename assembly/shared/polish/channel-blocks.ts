// Each channel's part of the polish's Newton system, in x = ln p and u = ln t. For a link with the disturbance D,
//
//   s = ln SINR = x + ln own - ln D,      grad s = e - alpha,      Hessian of s = alpha alpha' - diag(alpha),
//
// where alpha holds each transmitter's share of D, and the split's. The link's rate is factor(u) ln(1 + e^s).
import { FLOOR_TOLERANCE } from "../../allowances";
import { CouplingRows } from "../../decomposition/coupling-rows";
import { Incumbent } from "../../decomposition/incumbent";
import { Ints, Reals, Records, scratchRecords } from "../../math/arrays";
import { logOf, logOnePlus } from "../../math/elementary";
import { larger } from "../../math/scalar";
import { even } from "../../math/simd";
import { Allocation } from "../../model/allocation";
import { Evaluation } from "../../model/evaluation";
import { Activity, Rows } from "../../model/rows";
import { BorderedSystem } from "../../solvers/bordered-system";
import { Inequality, Tally } from "../../solvers/inequality";
import { WorkLimit } from "../../solvers/work-limit";
import * as tuning from "../../tuning";
import { LinkState } from "../channel/channel";
import { Domain } from "../domain";
import { Network } from "../network";
import { SplitSlopes } from "./split-slopes";
import { Variables } from "./variables";

export class ChannelBlocks {
  /** The share of the convex terms that the Hessian takes. At 0 the model is concave, and at 1 it is Newton's. */
  trust: f64 = 0;
  /** The variables of channel j start at `first[j]`, one for each link that is on. */
  private first: Ints;
  private links: Ints;
  /** ln(SINR / floor) >= 0, for each variable whose link has a floor. */
  private floors: Records<Inequality>;
  private storage: Reals;
  /** For the channel in hand: grad s of one link, and the gradient of each pair's rate. */
  private gradient: Reals;
  private rateGradients: Reals;
  /** For each link, the channel that its row of `rateGradients` is of. */
  private gradientChannel: Ints;
  private point: Allocation;
  private evaluation: Evaluation;

  constructor(
    private network: Network,
    incumbent: Incumbent,
    private variables: Variables,
    private slopes: Records<SplitSlopes>,
    private system: BorderedSystem,
    borderCapacity: i32,
    private work: WorkLimit,
  ) {
    const capacity = network.channelCount * (network.model.places + 1);
    this.point = incumbent.candidate;
    this.evaluation = incumbent.evaluation;
    this.gradientChannel = Ints.scratch(network.width);
    this.first = Ints.zeros(network.channelCount + 1);
    this.links = Ints.scratch(capacity + network.pairCount);
    this.floors = scratchRecords<Inequality>(capacity + network.pairCount);
    this.storage = Reals.scratch(capacity * (network.stride + even(borderCapacity + 1)));
    this.gradient = Reals.zeros(network.width);
    this.rateGradients = Reals.scratch(network.width * network.stride);
  }

  /** Adds a variable for each link that is on. A pair with levels stays at its own. Tells whether any can move. */
  addVariables(root: Domain, margin: f64, tau: f64): bool {
    const network = this.network;
    const variables = this.variables;
    const point = this.point;
    let anyFree = false;
    this.gradientChannel.fill(-1, network.width);
    for (let j = 0; j < network.channelCount; j++) {
      const end = point.end(j);
      this.first[j] = variables.count;
      for (let place = point.first(j); place < end + <i32>(network.user >= 0); place++) {
        const k = place < end ? point.owner[place] : network.user;
        const high = root.high(j)[k];
        const low = root.low(j)[k] > 0 ? root.low(j)[k] : (tuning.UNHEARD * high) / network.reach(k, j);
        if (root.state(j)[k] == LinkState.Off) return false;
        this.links[variables.count] = k;
        if (
          variables.add(place < end ? point.p[place] : point.q[j], network.hasLevels(k) ? high : low, high, margin, tau)
        )
          anyFree = true;
      }
    }
    this.first[network.channelCount] = variables.count;
    return anyFree;
  }

  writePowers(): void {
    for (let j = 0; j < this.network.channelCount; j++) {
      for (let v = this.first[j]; v < this.first[j + 1]; v++) {
        if (this.links[v] == this.network.user) this.point.q[j] = this.variables.values[v];
        else this.point.p[this.point.first(j) + v - this.first[j]] = this.variables.values[v];
      }
    }
  }

  /** The noise and interference of the link whose variable is v. */
  @inline private disturbanceOf(v: i32, j: i32): f64 {
    const k = this.links[v];
    const evaluation = this.evaluation;
    return (
      evaluation.reception.noise[k] +
      (k == this.network.user ? evaluation.atBase[j] : evaluation.interference[this.point.first(j) + v - this.first[j]])
    );
  }

  @inline private sinrOf(v: i32, j: i32): f64 {
    return (this.network.own(this.links[v], j) * this.variables.values[v]) / this.disturbanceOf(v, j);
  }

  /** Measures the SINR floors at the point. With a `margin` above 0, it starts them first. */
  measure(tally: Tally, margin: f64, tau: f64): void {
    for (let j = 0; j < this.network.channelCount; j++) {
      for (let v = this.first[j]; v < this.first[j + 1]; v++) {
        const k = this.links[v];
        const floor = this.floorOf(k, j);
        if (floor == 0) continue;
        const sinr = larger(this.sinrOf(v, j), 1e-200);
        const excess = logOf(sinr, floor) + 0.5 * FLOOR_TOLERANCE;
        if (margin > 0) this.floors[v].start(excess, margin, tau);
        this.floors[v].measure(excess, 1, tally);
      }
    }
  }

  /** Forms each block and eliminates it. The coupling rows stand in the border from `firstRow` on. */
  eliminate(worth: Rows, coupling: CouplingRows, firstRow: i32, tau: f64, reach: f64): void {
    let block = this.storage;
    for (let j = 0; j < this.network.channelCount && !this.work.expired; j++) {
      const n = this.first[j + 1] - this.first[j];
      const length = even(n) + this.system.stride;
      block.fill(0, n * length);
      for (let a = 0; a < n; a++) this.addLink(block, j, a, worth, tau);
      for (let a = 0; a < n; a++) this.addTransmitter(block.from(a * length), j, a, worth, coupling, firstRow, tau);
      this.system.eliminate(block, n, reach);
      block = block.from(n * length);
      this.work.spend(n * (12 + ((length * (length + 48)) >> 6)));
    }
  }

  /** Adds the rate and the floor of the channel's link number a. */
  private addLink(block: Reals, j: i32, a: i32, worth: Rows, tau: f64): void {
    const network = this.network;
    const system = this.system;
    const first = this.first[j];
    const n = this.first[j + 1] - first;
    const length = even(n) + system.stride;
    const i = this.links[first + a];
    const disturbance = this.disturbanceOf(first + a, j);
    const sinr = this.sinrOf(first + a, j);
    const saturation = sinr / (1 + sinr);
    const factor = this.evaluation.reception.factor[i];
    const weight = i == network.user ? network.model.userWeight[j] : worth.rate[i];
    const floor = this.floors[first + a];
    const hasFloor = this.floorOf(i, j) > 0;
    const stiffness = hasFloor ? floor.stiffness : 0;
    const pull = hasFloor ? floor.pull(tau) : 0;
    // The Lagrangian's first and second derivatives in s.
    const rateSlope = weight * factor * saturation;
    const slope = rateSlope + (hasFloor ? floor.multiplier : 0);
    const bend = this.trust * rateSlope * (1 - saturation);
    const gradient = this.gradient;
    gradient[even(n) - 1] = 0;
    this.gradientChannel[i] = j;
    for (let b = 0; b < n; b++) {
      const k = this.links[first + b];
      const alpha = (network.gain(k, i, j) * this.variables.values[first + b]) / disturbance;
      gradient[b] = this.variables.isFree(first + b) ? (b == a ? 1 : -alpha) : 0;
      this.rateGradients[i * network.stride + b] = factor * saturation * gradient[b];
    }
    for (let b = 0; b < n; b++) {
      if (gradient[b] == 0) continue;
      const row = block.from(b * length);
      const from = b & ~1;
      const alpha = b == a ? 0 : -gradient[b];
      row.from(from).addScaled((stiffness - bend) * gradient[b] + slope * alpha, gradient.from(from), n - from);
      // -alpha is the gradient without the link's own entry.
      if (b < a) row[a] -= slope * alpha * gradient[a];
      row[b] += slope * alpha;
      row[even(n) + system.size] += (rateSlope + pull) * gradient[b];
    }
    const split = this.slopes[i];
    if (split.place < 0) return;
    const share = split.noise / disturbance;
    const rate = logOnePlus(sinr);
    const mixed = weight * split.factor * saturation;
    const floorSlope = -share - split.floor;
    const cross = mixed - bend * share - stiffness * floorSlope;
    for (let b = 0; b < n; b++) {
      block[b * length + even(n) + split.place] += (b == a ? cross : cross - slope * share) * gradient[b];
    }
    const corner = system.row(split.place);
    const rateBend = bend * share * share - 2 * mixed * share + weight * split.factorBend * rate;
    const floorBend = stiffness * floorSlope * floorSlope + (slope - rateSlope) * split.floorBend;
    corner[split.place] += rateBend - floorBend + slope * (share * share - split.noiseBend / disturbance);
    corner[system.size] += pull * floorSlope;
    split.rate += split.factor * rate - factor * saturation * share;
  }

  /** Adds what is linear in the power of link number a, its barrier, and its entries in the coupling rows. */
  private addTransmitter(
    row: Reals,
    j: i32,
    a: i32,
    worth: Rows,
    coupling: CouplingRows,
    firstRow: i32,
    tau: f64,
  ): void {
    const network = this.network;
    const v = this.first[j] + a;
    const k = this.links[v];
    const power = this.variables.values[v];
    const border = row.from(even(this.first[j + 1] - this.first[j]));
    if (!this.variables.isFree(v)) {
      row[a] = 1;
      return;
    }
    let gain = k == network.user ? 0 : worth.budget[k] * power;
    for (let r = 0; r < coupling.count; r++) {
      const i = coupling.rows[r].pair;
      const activity = coupling.rows[r].activity;
      let entry: f64 = 0;
      if (activity == Activity.Rate)
        entry = this.gradientChannel[i] == j ? this.rateGradients[i * network.stride + a] : 0;
      else if (activity == Activity.Power) entry = i == k ? power : 0;
      else {
        entry = (i == k ? network.own(k, j) : network.toPairs(k, j)[i]) * power;
        gain += worth.harvest[i] * entry;
      }
      border[firstRow + r] = coupling.rows[r].scale * entry;
    }
    row[a] += this.variables.stiffness(v) - (gain > 0 ? this.trust * gain : gain);
    border[this.system.size] += this.variables.pull(v, tau) + gain;
  }

  /** After the system is solved: finds the steps of the powers and the floors. Returns the curvature along them. */
  follow(tau: f64, tally: Tally): f64 {
    const network = this.network;
    const steps = this.variables.steps;
    let block = this.storage;
    let curvature: f64 = 0;
    for (let j = 0; j < network.channelCount; j++) {
      const first = this.first[j];
      const end = this.first[j + 1];
      curvature += this.system.substitute(block, end - first, steps.from(first));
      block = block.from((end - first) * (even(end - first) + this.system.stride));
      for (let v = first; v < end; v++) {
        const i = this.links[v];
        if (this.floorOf(i, j) == 0) continue;
        const split = this.slopes[i];
        const splitStep = split.place < 0 ? 0 : this.system.solution[split.place];
        let rise = split.noise * splitStep;
        for (let w = first; w < end; w++)
          rise += network.gain(this.links[w], i, j) * this.variables.values[w] * steps[w];
        const disturbance = this.disturbanceOf(v, j);
        this.floors[v].follow(steps[v] - rise / disturbance - split.floor * splitStep, tau, tally);
      }
    }
    return curvature;
  }

  advance(primal: f64, dual: f64): void {
    for (let v = 0; v < this.first[this.network.channelCount]; v++) this.floors[v].advance(primal, dual);
  }

  private floorOf(k: i32, j: i32): f64 {
    return this.network.floorOf(k, j, this.evaluation.reception);
  }
}
