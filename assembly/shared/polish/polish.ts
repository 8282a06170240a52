// A primal-dual interior-point method for the powers and splits of one choice of sub-links. It finds a local maximum.
import { FLOOR_TOLERANCE } from "../../allowances";
import { Incumbent } from "../../decomposition/incumbent";
import { Records, records } from "../../math/arrays";
import { larger, smaller, square } from "../../math/scalar";
import { Allocation } from "../../model/allocation";
import { Evaluation } from "../../model/evaluation";
import { Activity, Rows } from "../../model/rows";
import { Objective } from "../../objective/objective";
import { BorderedSystem } from "../../solvers/bordered-system";
import { InteriorPoint, Progress } from "../../solvers/interior-point";
import * as tuning from "../../tuning";
import { BorderRows } from "../border-rows";
import { LinkState } from "../channel/channel";
import { writeWorth } from "../column";
import { Domain } from "../domain";
import { Network } from "../network";
import { Root } from "../root";
import { ChannelBlocks } from "./channel-blocks";
import { SplitSlopes } from "./split-slopes";
import { Variables } from "./variables";

/** The border has a split and at most four rows for each pair. */
const BORDER_PER_PAIR = 5;

export class Polish extends InteriorPoint {
  private network: Network;
  private objective: Objective;
  private incumbent: Incumbent;
  private root: Domain;
  private point: Allocation;
  private evaluation: Evaluation;
  private prices: Rows;
  private worth: Rows;
  private coupling: BorderRows;
  private variables: Variables;
  private blocks: ChannelBlocks;
  private system: BorderedSystem;
  private slopes: Records<SplitSlopes>;
  /** The splits that are free come first among the variables, and first in the border. */
  private splitCount: i32 = 0;
  /** The score's size, and the error that is allowed in it. */
  private size: f64 = 0;
  private tolerance: f64 = 0;
  /** The curvature along the last step, which is twice what it promised; and how many steps in a row were short. */
  private curvature: f64 = 0;
  private shortSteps: i32 = 0;

  constructor(root: Root) {
    super(root.posed.work);
    const network = root.network;
    const incumbent = root.posed.incumbent;
    const border = BORDER_PER_PAIR * network.pairCount;
    const variables = new Variables(network.channelCount * (network.model.places + 1) + network.pairCount);
    const slopes = records<SplitSlopes>(network.width);
    const system = new BorderedSystem(border);
    this.network = network;
    this.objective = root.posed.objective;
    this.incumbent = incumbent;
    this.root = root.domain;
    this.point = incumbent.candidate;
    this.evaluation = incumbent.evaluation;
    this.prices = new Rows(network.model.pairStride);
    this.worth = new Rows(network.model.pairStride);
    this.coupling = new BorderRows(network);
    this.variables = variables;
    this.slopes = slopes;
    this.system = system;
    this.blocks = new ChannelBlocks(network, incumbent, variables, slopes, system, border, root.posed.work);
  }

  /** Offers the incumbent's candidate, and then moves it, from these prices on, until it is within the share `accuracy` of `size`. */
  run(prices: Rows, size: f64, accuracy: f64): void {
    this.incumbent.offer();
    this.prices.copy(prices);
    this.size = size;
    this.tolerance = smaller(tuning.POLISH_GAP, 0.1 * accuracy) * size;
    this.curvature = Infinity;
    this.shortSteps = 0;
    this.blocks.trust = 0;
    if (!this.start(size)) return;
    this.iterate(1);
    if (this.incumbent.offer() && this.dropIdleLinks()) this.incumbent.offer();
  }

  /** The logarithms of the powers never reach 0. Tells whether any link was dropped. */
  private dropIdleLinks(): bool {
    const point = this.point;
    const counts = this.evaluation.totals.count;
    let dropped = false;
    for (let j = 0; j < this.network.channelCount; j++) {
      for (let place = point.end(j) - 1; place >= point.first(j); place--) {
        const i = point.owner[place];
        if (this.evaluation.sinr(point, j, place) > tuning.IDLE_SHARE * smaller(1, point.sumRate)) continue;
        if (this.root.state(j)[i] == LinkState.On || counts[i] <= this.network.leastChannels[i]) continue;
        point.remove(j, place);
        counts[i] -= 1;
        dropped = true;
      }
    }
    return dropped;
  }

  protected leastComplementarity(): f64 {
    // The barrier stays as strong as the steps are long, so that the point does not meet a boundary too soon.
    return larger(0.1 * this.tolerance, smaller(0.1 * this.curvature, this.tally.complementarity));
  }

  protected advance(): void {
    this.variables.advance(this.primal, this.dual);
    this.blocks.advance(this.primal, this.dual);
    this.coupling.advance(this.primal, this.dual);
    this.movePoint();
    this.blocks.trust = square(smaller(this.primal, this.dual));
    this.shortSteps = this.primal < tuning.JAMMED_STEP ? this.shortSteps + 1 : 0;
  }

  /** Tells whether there is anything to move, and a chance that it helps. */
  private start(size: f64): bool {
    const network = this.network;
    const variables = this.variables;
    const totals = this.evaluation.totals;
    let links: f64 = 1;
    for (let i = 0; i < network.pairCount; i++) {
      if (totals.count[i] < network.leastChannels[i] || totals.count[i] > network.mostChannels[i]) return false;
      if (network.model.levels.count > 0 && totals.budget[i] > 1 + FLOOR_TOLERANCE) return false;
      links += totals.count[i];
    }
    const tau = (tuning.WARM_TAU * size) / links;
    variables.count = 0;
    for (let i = 0; i < network.width; i++) {
      this.slopes[i].place = -1;
      if (i != network.user) this.point.t[i] = this.root.lowSplit[i];
      if (i == network.user || !(this.root.highSplit[i] > this.root.lowSplit[i])) continue;
      // Where t is far above 1, the need hardly moves with it, and Newton's method would be lost.
      // The range is wider than the inputs imply, so that its upper end does not bind together with the harvest floor.
      this.slopes[i].place = variables.count;
      variables.add(
        smaller(network.leastSplit(i, totals.harvest[i]), 2 * this.root.lowSplit[i] + 1 / tuning.WARM_MARGIN),
        this.root.lowSplit[i],
        2 * this.root.highSplit[i],
        tuning.WARM_MARGIN,
        tau,
      );
    }
    this.splitCount = variables.count;
    if (!this.blocks.addVariables(this.root, tuning.WARM_MARGIN, tau)) return false;
    this.movePoint();
    if (this.objective.isFair && !(this.objective.value(totals.rate, totals.budget) > 0)) return false;
    this.listRows(tuning.SHARED_POLISH_PENALTY * size);
    this.coupling.start(totals, tuning.WARM_MARGIN, tau);
    this.blocks.measure(this.tally, tuning.WARM_MARGIN, tau);
    return true;
  }

  private listRows(penalty: f64): void {
    const network = this.network;
    const coupling = this.coupling;
    const totals = this.evaluation.totals;
    coupling.count = 0;
    for (let i = 0; i < network.pairCount; i++) {
      const pair = network.model.pairs[i];
      if (pair.harvests) coupling.atLeast(i, Activity.Input, network.need(i, this.point.t[i]), penalty);
      if (totals.count[i] > 1 && network.model.levels.count == 0) coupling.atMost(i, Activity.Power, 1, penalty);
      if (pair.minRate > 0 && !network.hasOneChannel(i)) coupling.atLeast(i, Activity.Rate, pair.minRate, penalty);
    }
    coupling.close(this.objective, totals.rate, penalty, this.prices);
  }

  private movePoint(): void {
    const point = this.point;
    this.blocks.writePowers();
    for (let i = 0; i < this.network.pairCount; i++) {
      if (this.slopes[i].place >= 0) point.t[i] = this.variables.values[this.slopes[i].place];
    }
    this.evaluation.transmit(point);
    this.evaluation.receive(point, this.network.mostChannels);
  }

  protected measure(iteration: i32): Progress {
    const coupling = this.coupling;
    for (let r = 0; r < coupling.count; r++) {
      const row = coupling.rows[r];
      if (row.activity != Activity.Input) continue;
      const margin = this.network.model.pairs[row.pair].inputMargin;
      row.constant = row.scale * margin * this.network.need(row.pair, this.point.t[row.pair]);
    }
    coupling.read(this.evaluation.totals);
    coupling.writeMultipliers(this.prices);
    coupling.measure(this.tally);
    this.variables.measure(this.tally);
    this.blocks.measure(this.tally, 0, 0);
    // A run that takes long has a maximum that is concave only along its constraints, and needs the exact Hessian.
    this.system.keepsSigns = iteration >= tuning.USUAL_ITERATIONS && this.blocks.trust == 1;
    const settled = this.tally.complementarity + coupling.residual + this.curvature <= this.tolerance;
    if (settled && larger(this.tally.violation, coupling.violation) <= 0.1 * FLOOR_TOLERANCE) return Progress.Converged;
    const isShort = coupling.strain() > 0.9 && coupling.penaltyPaid() > this.size;
    return isShort || this.shortSteps >= tuning.JAMMED_STEPS ? Progress.Failed : Progress.Going;
  }

  protected findStep(tau: f64): bool {
    const network = this.network;
    const system = this.system;
    const totals = this.evaluation.totals;
    const splits = this.splitCount;
    this.objective.aim(this.prices, this.objective.value(totals.rate, totals.budget));
    writeWorth(network.model, this.objective, this.prices, this.worth);
    this.solveSystem(tau);
    if (system.unmatched != 0) {
      system.keepsSigns = false;
      this.solveSystem(tau);
    }
    if (this.work.expired) return false;
    let curvature = this.blocks.follow(tau, this.tally);
    for (let v = 0; v < splits; v++) {
      this.variables.steps[v] = system.solution[v];
      curvature -= system.row(v)[v] * system.solution[v] * system.solution[v];
    }
    this.variables.follow(tau, 2 * tuning.POLISH_REACH, this.tally);
    this.coupling.followAll(system.solution.from(splits), tau, this.tally);
    this.work.spend(system.size * ((system.size * system.size) >> 7));
    this.curvature = curvature;
    return isFinite(curvature + this.tally.primalShrink + this.tally.dualShrink);
  }

  private solveSystem(tau: f64): void {
    const network = this.network;
    const system = this.system;
    const splits = this.splitCount;
    system.clear(splits + this.coupling.count);
    for (let i = 0; i < network.pairCount; i++)
      if (this.slopes[i].place >= 0) this.slopes[i].measure(network, i, this.point.t[i]);
    this.blocks.eliminate(this.worth, this.coupling, splits, tau, tuning.POLISH_REACH);
    if (this.work.expired) return;
    this.addSplits(tau);
    this.coupling.assemble(system, splits, tau);
    system.solve(splits, tuning.POLISH_REACH);
  }

  /** After the blocks have summed the rates' slopes: each split's own terms, and its entries in its pair's rows. */
  private addSplits(tau: f64): void {
    const system = this.system;
    for (let r = 0; r < this.coupling.count; r++) {
      const row = this.coupling.rows[r];
      const split = this.slopes[row.pair];
      if (split.place < 0 || row.activity == Activity.Power) continue;
      const entries = system.row(split.place);
      entries[this.splitCount + r] += row.scale * (row.activity == Activity.Rate ? split.rate : -split.need);
      if (row.activity == Activity.Rate) continue;
      const mu = this.worth.harvest[row.pair];
      entries[split.place] -= mu * split.needBend + this.variables.stiffness(split.place);
      entries[system.size] +=
        this.worth.rate[row.pair] * split.rate - mu * split.need + this.variables.pull(split.place, tau);
    }
  }
}
