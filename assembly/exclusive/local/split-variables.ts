import { Reals, Records, records } from "../../math/arrays";
import { clamp, larger, smaller, square } from "../../math/scalar";
import { Terms } from "../../linear/terms";
import { Rows } from "../../model/rows";
import { SplitRanges } from "../../model/split-ranges";
import { Inequality, Tally } from "../../solvers/inequality";
import * as tuning from "../../tuning";
import { LinkBlocks, SplitEquation } from "./link-blocks";
import { LinkSet } from "./link-set";

/** One t, and the run of pairs that it belongs to. */
@unmanaged
class Split {
  firstPair: i32;
  endPair: i32;
  low: f64;
  high: f64;
  /** The step if no multiplier changed, and the real one. */
  along: f64;
  step: f64;
}

/** The variables t: one for each pair that harvests, or one for all. */
export class SplitVariables {
  private count: i32 = 0;
  private splits: Records<Split>;
  private equations: Records<SplitEquation>;
  private lows: Records<Inequality>;
  private highs: Records<Inequality>;

  constructor(
    private links: LinkSet,
    private blocks: LinkBlocks,
  ) {
    const pairs = links.model.pairCount;
    this.splits = records<Split>(pairs);
    this.equations = records<SplitEquation>(pairs);
    this.lows = records<Inequality>(pairs);
    this.highs = records<Inequality>(pairs);
  }

  /** Lists the variables, and moves each into its range. A range of one point means no variable. */
  clip(ranges: SplitRanges): void {
    const run = ranges.pairsPerSplit;
    const pairs = this.links.model.pairCount;
    this.count = 0;
    for (let first = 0; first < pairs; first += run) {
      const t = clamp(this.links.t[first], ranges.low[first], ranges.high[first]);
      for (let i = first; i < first + run; i++) this.links.t[i] = t;
      if (t == 0 || ranges.low[first] == ranges.high[first]) continue;
      const split = this.splits[this.count++];
      split.firstPair = first;
      split.endPair = first + run;
      split.low = ranges.low[first];
      split.high = ranges.high[first];
    }
  }

  /** Raises each t that is far too small for what its pairs receive. Tells whether any was. */
  meetHarvests(): bool {
    const links = this.links;
    let raised = false;
    for (let n = 0; n < this.count; n++) {
      const split = this.splits[n];
      const t = links.t[split.firstPair];
      let needed: f64 = 0;
      for (let i = split.firstPair; i < split.endPair; i++) {
        const e = links.model.pairs[i].minInput;
        if (e > 0) needed = larger(needed, links.received[i] > e ? e / (links.received[i] - e) : Infinity);
      }
      if (needed <= 1.1 * t) continue;
      raised = true;
      for (let i = split.firstPair; i < split.endPair; i++)
        links.t[i] = smaller(smaller(needed, 1 + 2 * t), split.high);
    }
    return raised;
  }

  start(margin: f64, tau: f64): void {
    for (let n = 0; n < this.count; n++) {
      const split = this.splits[n];
      const t = this.links.t[split.firstPair];
      this.lows[n].start(t - split.low, margin * t, tau);
      this.highs[n].start(split.high - t, margin * t, tau);
    }
  }

  measure(tally: Tally): void {
    for (let n = 0; n < this.count; n++) {
      const split = this.splits[n];
      const t = this.links.t[split.firstPair];
      this.lows[n].measure(t - split.low, t, tally);
      this.highs[n].measure(split.high - t, t, tally);
    }
  }

  /** Eliminates all links, two terms each and in their order, and then each t, as a group of terms. */
  eliminate(weights: Reals, multipliers: Rows, tau: f64, terms: Terms): void {
    const model = this.links.model;
    for (let i = 0; i < model.pairCount; i++) {
      const equation = this.equations[i];
      equation.pivot = equation.drive = 0;
      this.blocks.eliminate(i, weights[i] + multipliers.rate[i], multipliers, tau, terms, equation);
    }
    for (let n = 0; n < this.count; n++) {
      const split = this.splits[n];
      const t = this.links.t[split.firstPair];
      const slope = 1 / square(t);
      const start = terms.count;
      let ownPivot = this.lows[n].stiffness + this.highs[n].stiffness;
      let linkPivot: f64 = 0;
      let drive = this.lows[n].pull(tau) - this.highs[n].pull(tau);
      for (let i = split.firstPair; i < split.endPair; i++) {
        ownPivot += (2 * multipliers.harvest[i] * slope) / t;
        linkPivot += this.equations[i].pivot;
        drive += this.equations[i].drive + multipliers.harvest[i] * slope;
        this.blocks.addSplitTerms(i, terms);
        if (model.pairs[i].harvests) terms.add(0, i, 0, 0, 0, slope, 0);
      }
      // The rate is convex in t too, and may take most of the harvest's curvature but not all.
      const weight = 1 / larger(ownPivot + linkPivot, 0.1 * ownPivot);
      terms.group(weight, start);
      split.along = weight * drive;
      for (let k = start; k < terms.count; k++) terms.terms[k].scalar = -split.along;
    }
  }

  /** Completes every step from the projected terms; returns the step's squared length. */
  follow(tau: f64, terms: Terms, tally: Tally): f64 {
    let length: f64 = 0;
    let i = 0;
    for (let n = 0; n < this.count; n++) {
      const split = this.splits[n];
      const group = terms.groups[n];
      let step = split.along;
      for (let k = group.start; k < group.end; k++) step += group.weight * terms.terms[k].scalar;
      split.step = step;
      this.lows[n].follow(step, tau, tally);
      this.highs[n].follow(-step, tau, tally);
      const change = step / this.links.t[split.firstPair];
      tally.primalShrink = larger(
        tally.primalShrink,
        larger(-change / tuning.MOST_SPLIT_FALL, change / tuning.MOST_SPLIT_RISE),
      );
      for (; i < split.endPair; i++) length += this.blocks.follow(i, i < split.firstPair ? 0 : step, tau, terms, tally);
    }
    for (; i < this.links.model.pairCount; i++) length += this.blocks.follow(i, 0, tau, terms, tally);
    return length;
  }

  advance(primal: f64, dual: f64): void {
    for (let n = 0; n < this.count; n++) {
      const split = this.splits[n];
      for (let i = split.firstPair; i < split.endPair; i++) this.links.t[i] += primal * split.step;
      this.lows[n].advance(primal, dual);
      this.highs[n].advance(primal, dual);
    }
  }
}
