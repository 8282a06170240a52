import { FLOOR_TOLERANCE } from "../../allowances";
import { CouplingRows } from "../../decomposition/coupling-rows";
import { chooseSystem } from "../../linear/choose";
import { System } from "../../linear/system";
import { Reals } from "../../math/arrays";
import { clamp, larger } from "../../math/scalar";
import { Allocation } from "../../model/allocation";
import { Activity, Rows } from "../../model/rows";
import { SplitRanges } from "../../model/split-ranges";
import { Objective } from "../../objective/objective";
import { InteriorPoint, Progress } from "../../solvers/interior-point";
import { WorkLimit } from "../../solvers/work-limit";
import * as tuning from "../../tuning";
import { LinkBlocks } from "./link-blocks";
import { LinkSet } from "./link-set";
import { SplitVariables } from "./split-variables";

export class Settings {
  /** The cost, in nats, of missing a whole floor. */
  penalty: f64 = 1;
  /** Stop once a shortfall is certain: the caller has no use for the least one. */
  stopWhenShort: bool = false;

  constructor(
    readonly ranges: SplitRanges,
    readonly objective: Objective,
  ) {}
}

/** The interior-point method for the powers and splits of one assignment. */
export class PowerSolver extends InteriorPoint {
  readonly rows: CouplingRows;
  readonly multipliers: Rows;
  /** The weighted sum rate at the last point, by the link set's equations. */
  sumRate: f64 = 0;
  private blocks: LinkBlocks;
  private splits: SplitVariables;
  private system: System;
  /** The coupling constraints' slacks and their sizes; and Newton's right-hand side and step. */
  private slack: Rows;
  private scale: Rows;
  private rhs: Rows;
  private step: Rows;
  private settings: Settings = changetype<Settings>(0);
  /** The size of the objective, and the complementarity that it allows at the end. */
  private size: f64 = 0;
  private allowed: f64 = 0;
  /** Of the run in hand: whether it began near the given point, its last step's squared length, and how many were short. */
  private isWarm: bool = true;
  private movement: f64 = 0;
  private shortSteps: i32 = 0;

  constructor(
    private links: LinkSet,
    work: WorkLimit,
  ) {
    super(work);
    const model = links.model;
    const blocks = new LinkBlocks(links);
    this.rows = new CouplingRows(model);
    this.multipliers = new Rows(model.pairStride);
    this.slack = new Rows(model.pairStride);
    this.scale = new Rows(model.pairStride);
    this.rhs = new Rows(model.pairStride);
    this.step = new Rows(model.pairStride);
    this.blocks = blocks;
    this.splits = new SplitVariables(links, blocks);
    this.system = chooseSystem(model, 3 * model.channelCount + 2 * model.pairCount, tuning.POLISH_ACCURACY);
  }

  /** Improves `point` in place, from it and from the multipliers `warm`. Tells whether it converged. */
  solve(point: Allocation, warm: Rows, settings: Settings): bool {
    this.links.read(point);
    this.links.fitBudgets();
    this.splits.clip(settings.ranges);
    this.settings = settings;
    this.multipliers.copy(warm);
    this.listRows();
    this.evaluate();
    if (this.splits.meetHarvests()) this.evaluate();
    this.size = larger(abs(this.sumRate), 1e-9 * settings.penalty);
    // In the second run every missed floor starts as a shortfall, so no step is blocked by it.
    const converged =
      this.run(true, this.patience * tuning.WARM_MARGIN, tuning.WARM_TAU * this.size) ||
      (isFinite(this.sumRate) &&
        this.run(false, tuning.COLD_MARGIN, tuning.COLD_TAU * (this.size + this.rows.penaltyPaid())));
    this.links.write(point);
    return converged;
  }

  /** The rows are not scaled, so their prices are the multipliers. A penalty rises to some times a row's first price. */
  private listRows(): void {
    const model = this.links.model;
    const rows = this.rows;
    const penalty = this.settings.penalty;
    const demands = this.settings.objective.demands;
    this.settings.objective.demand(this.multipliers);
    rows.count = 0;
    for (let i = 0; i < model.pairCount; i++) {
      if (model.pairs[i].harvests) rows.add(i, Activity.Input, 1, 0, penalty);
      rows.add(i, Activity.Power, -1, 0, tuning.BUDGET_PENALTY * penalty);
      if (demands[i] > 0) rows.add(i, Activity.Rate, 1, 0, penalty / demands[i]);
    }
    rows.centreOn(this.multipliers);
    for (let r = 0; r < rows.count && this.settings.stopWhenShort; r++) {
      rows.rows[r].penalty = larger(rows.rows[r].penalty, tuning.HEADROOM * rows.rows[r].centre);
    }
  }

  private run(isWarm: bool, margin: f64, totalTau: f64): bool {
    const tau = totalTau / <f64>max(this.links.rates.count, 1);
    this.isWarm = isWarm;
    this.movement = Infinity;
    this.shortSteps = 0;
    this.rows.startPrices(margin, tau, !isWarm);
    this.rows.startSlacks(margin, tau);
    this.rows.writeMultipliers(this.multipliers);
    this.askForRates();
    this.blocks.start(margin, tau);
    this.splits.start(margin, tau);
    return this.iterate(tuning.FIRST_CENTRING);
  }

  protected measure(iteration: i32): Progress {
    const tally = this.tally;
    if (!isFinite(this.sumRate)) return Progress.Failed;
    this.rows.measure(tally);
    this.blocks.measure(tally);
    this.splits.measure(tally);
    const paid = this.rows.penaltyPaid();
    this.allowed = tuning.POLISH_GAP * (larger(this.size, this.sumRate) + paid);
    if (this.isAtRest && tally.complementarity <= this.allowed && tally.violation <= 0.5 * FLOOR_TOLERANCE)
      return Progress.Converged;
    if (this.isWarm) return <f64>this.shortSteps >= 3 * this.patience ? Progress.Failed : Progress.Going;
    const surelyShort = tally.complementarity + this.movement < 0.1 * paid && this.rows.strain() > 0.5;
    return this.settings.stopWhenShort && surelyShort ? Progress.Failed : Progress.Going;
  }

  protected leastComplementarity(): f64 {
    return 0.2 * this.allowed;
  }

  private get isAtRest(): bool {
    return this.movement <= tuning.RESTING * this.allowed;
  }

  /** Among thousands of constraints, some always cut the first steps short; such a start needs more room and time. */
  private get patience(): f64 {
    return clamp(<f64>this.links.model.channelCount / 100, 1, 4);
  }

  @inline private evaluate(): void {
    this.sumRate = this.links.evaluate(this.slack, this.scale);
    this.askForRates();
  }

  /** The rate rows hold R - y, with y what the objective demands at their multipliers. */
  private askForRates(): void {
    const links = this.links;
    const objective = this.settings.objective;
    if (this.multipliers.power > 0)
      objective.aim(this.multipliers, larger(objective.value(links.pairRate, links.spent), 1e-100));
    objective.demand(this.multipliers);
    for (let i = 0; i < links.model.pairCount; i++) {
      this.slack.rate[i] = links.pairRate[i] - objective.demands[i];
      this.scale.rate[i] = objective.demands[i];
    }
    for (let r = 0; r < this.rows.count; r++) {
      const row = this.rows.rows[r];
      row.value = this.slack.all[row.place];
      row.size = this.scale.all[row.place];
    }
  }

  /** The largest relative violation at the last point that was measured; Infinity after a breakdown. */
  get violation(): f64 {
    return isFinite(this.sumRate) ? this.tally.violation : Infinity;
  }

  /** Writes each pair's -(noise + t) dR / dt. */
  readSensitivities(sensitivity: Reals): void {
    const links = this.links;
    for (let i = 0; i < links.model.pairCount; i++) {
      const reception = links.receptions[i];
      let byT = (reception.factorSlope * links.pairRate[i]) / reception.factor;
      for (let k = links.first[i]; k < links.first[i + 1]; k++)
        byT += reception.factor * reception.noiseSlope * links.rates.byNoise[k];
      sensitivity[i] = -(links.model.pairs[i].noise + links.t[i]) * byT;
    }
  }

  /** Writes, on each channel in use, the multiplier of its link's floor. */
  readFloorPrices(multipliers: Reals): void {
    for (let k = 0; k < this.links.rates.count; k++) multipliers[this.links.channel[k]] = this.blocks.floorPrice(k);
  }

  /** The Newton step, through the Schur complement on the coupling rows. */
  protected findStep(tau: f64): bool {
    const objective = this.settings.objective;
    const terms = this.system.terms;
    terms.clear();
    this.blocks.flippedPivot = this.isAtRest ? tuning.HELD_PIVOT : 1;
    this.blocks.price(this.multipliers);
    this.splits.eliminate(objective.weights, this.multipliers, tau, terms);
    objective.addCurvature(this.multipliers, terms);
    this.solveForPrices(tau);
    // Where nu is a rate's whole weight, the rates demanded go as 1 / nu.
    for (let i = 0; objective.isFair && i < this.links.model.pairCount; i++) {
      const fall = -this.step.rate[i] / this.multipliers.rate[i];
      this.tally.dualShrink = larger(this.tally.dualShrink, fall / (1 - tuning.MOST_FALL));
    }
    terms.project(this.step);
    this.movement = this.splits.follow(tau, terms, this.tally);
    return true;
  }

  /** Solves (J W^-1 J' + diagonal) dy = -imbalance - J W^-1 drive. Each term's scalar holds its share of -W^-1 drive. */
  private solveForPrices(tau: f64): void {
    const system = this.system;
    const rows = this.rows;
    this.rhs.clear();
    this.step.clear();
    system.free.fill(0, this.rhs.size);
    system.terms.combine(this.rhs);
    for (let r = 0; r < rows.count; r++) {
      const place = rows.rows[r].place;
      system.free[place] = 1;
      system.diagonal.all[place] = rows.diagonal(r);
      this.rhs.all[place] -= rows.imbalance(r, tau);
    }
    system.assemble();
    system.solve(this.rhs.all, this.step);
    for (let r = 0; r < rows.count; r++) rows.follow(r, this.step.all[rows.rows[r].place], tau, this.tally);
  }

  protected advance(): void {
    this.rows.advance(this.primal, this.dual);
    this.blocks.advance(this.primal, this.dual);
    this.splits.advance(this.primal, this.dual);
    this.rows.writeMultipliers(this.multipliers);
    this.evaluate();
    this.shortSteps += <i32>(this.primal < tuning.SHORT_STEP);
    this.work.spend(this.links.model.channelCount * (this.links.model.pairCount + 12));
  }
}
