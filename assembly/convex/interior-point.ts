import { Reals, records } from "../math/arrays";
import { clamp, larger, square } from "../math/scalar";
import { chooseSystem } from "../linear/choose";
import { System } from "../linear/system";
import { Allocation } from "../model/allocation";
import { Rows } from "../model/rows";
import { SplitRanges } from "../model/split-ranges";
import { CouplingRows } from "./coupling-rows";
import { Tally } from "./inequality";
import { LinkBlocks } from "./link-blocks";
import { LinkSet } from "./link-set";
import { SplitVariables } from "./split-variables";

import { dbg, knob } from "../tune";
const MAX_ITERATIONS = 60;
/** The start is taken to be this far inside each constraint, relatively, with tau this share of a link's rate. */
const START_MARGIN: f64 = 0.02;
const START_TAU: f64 = 1e-3;
/** A tenth of what the referee allows. */
const FEASIBILITY_TOLERANCE: f64 = 1e-9;
/** A step goes this share of the way to the nearest boundary. */
const TO_BOUNDARY: f64 = 0.995;
const LINEAR_ACCURACY: f64 = 1e-7;

export class Settings {
  /** The cost, in nats, of missing a whole demand. */
  penalty: f64 = 1;
  /** The relative duality gap to stop at. */
  tolerance: f64 = 1e-6;
  /** Stop as soon as a price nears its penalty: the caller has no use for the least shortfall. */
  stopWhenShort: bool = false;
  sharedSplit: bool = false;

  constructor(readonly ranges: SplitRanges) {}
}

/** A primal-dual interior-point method for the powers and splits of one assignment. */
export class InteriorPoint {
  readonly rows: CouplingRows;
  private blocks: LinkBlocks;
  /** The sum rate at the last point, by the link set's equations. */
  sumRate: f64 = 0;
  iterations: i32 = 0;
  private splits: SplitVariables;
  private system: System;
  private tally: Tally = records<Tally>(1)[0];

  constructor(private links: LinkSet) {
    const model = links.model;
    const blocks = new LinkBlocks(links);
    this.rows = new CouplingRows(model);
    this.blocks = blocks;
    this.splits = new SplitVariables(links, blocks);
    this.system = chooseSystem(model, 3 * model.channelCount + model.pairCount);
  }

  /** Improves `point` in place, from it and from the prices `warm`. Tells whether it converged. */
  solve(point: Allocation, warm: Rows, settings: Settings): bool {
    const tally = this.tally;
    let size = this.start(point, warm, settings);
    let stepLength: f64 = 0.7;
    let movement = Infinity;
    let converged = false;
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      this.measure();
      size = larger(size, this.sumRate);
      const allowed = settings.tolerance * (size + this.rows.penaltyPaid());
      converged = tally.violation <= FEASIBILITY_TOLERANCE && tally.complementarity + movement <= allowed;
      if (converged || !isFinite(this.sumRate) || (settings.stopWhenShort && this.rows.strain() > 0.5)) break;

      // After a long step the point is near the central path, and tau can fall fast.
      const centring = clamp(square(1 - stepLength), 0.01, 0.5);
      const tau = larger(centring * tally.complementarity, 0.2 * allowed) / tally.count;
      if (movement < knob(22, 30) * allowed && tally.complementarity < knob(22, 30) * allowed)
        this.blocks.flippedPivot = 1e3;
      movement = this.findStep(tau);
      const primal = 1 / larger(1, tally.primalShrink / TO_BOUNDARY);
      const dual = 1 / larger(1, tally.dualShrink / TO_BOUNDARY);
      if (knob(30, 0) != 0) dbg(this.sumRate, tally.complementarity, tally.violation, movement, primal, dual);
      this.advance(primal, dual);
      stepLength = primal < dual ? primal : dual;
      this.sumRate = this.links.evaluate(this.rows.value, this.rows.scale);
      this.iterations++;
    }
    this.links.write(point);
    return converged;
  }

  /** Writes, on each channel in use, the multiplier of its link's floor. */
  readFloorPrices(prices: Reals): void {
    for (let k = 0; k < this.links.rates.count; k++) prices[this.links.channel[k]] = this.blocks.floorPrice(k);
  }

  /** Returns the size of the objective, for tolerances. */
  private start(point: Allocation, warm: Rows, settings: Settings): f64 {
    const links = this.links;
    links.read(point);
    this.blocks.flippedPivot = knob(23, 0.2);
    this.splits.clip(settings.ranges, settings.sharedSplit);
    this.sumRate = links.evaluate(this.rows.value, this.rows.scale);
    if (this.splits.meetHarvests()) this.sumRate = links.evaluate(this.rows.value, this.rows.scale);
    const size = larger(abs(this.sumRate), 1e-9 * settings.penalty);
    const tau = (START_TAU * size) / <f64>max(links.rates.count, 1);
    this.rows.setPenalties(settings.penalty);
    this.rows.start(warm, START_MARGIN, tau);
    this.blocks.start(START_MARGIN, tau);
    this.splits.start(START_MARGIN, tau);
    return size;
  }

  private measure(): void {
    this.tally.reset();
    this.rows.measure(this.tally);
    this.blocks.measure(this.tally);
    this.splits.measure(this.tally);
  }

  /** The Newton step, through the Schur complement on the coupling rows. Returns its squared length. */
  private findStep(tau: f64): f64 {
    const terms = this.system.terms;
    terms.clear();
    this.blocks.price(this.rows.prices);
    this.splits.eliminate(this.rows.prices, tau, terms);
    this.rows.findStep(this.system, tau, LINEAR_ACCURACY, this.tally);
    terms.project(this.rows.step);
    return this.splits.follow(tau, terms, this.tally);
  }

  private advance(primal: f64, dual: f64): void {
    this.rows.advance(primal, dual);
    this.blocks.advance(primal, dual);
    this.splits.advance(primal, dual);
  }
}
