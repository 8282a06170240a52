// Range reduction and reduced-cost fixing. The bound is a sum of maxima, so it also tells what each choice costs; one
// that costs more than the bound's lead over the cutoff is in no better allocation. docs/bound.md derives it.
import { OUTSIDE_ROOT } from "../../allowances";
import { Ints, Reals, Records, scratchRecords } from "../../math/arrays";
import { larger, smaller } from "../../math/scalar";
import { IDLE } from "../../model/allocation";
import { Model } from "../../model/model";
import { SplitRanges } from "../../model/split-ranges";
import { Domain } from "../domain";
import { Knot, MOST_KNOTS, SplitProfile } from "./split-profile";

export class Reduction {
  /** For each channel: what it costs to take it from every owner. */
  private eviction: Reals;
  /** For each channel and owner, IDLE first: what it costs to give it the channel, less its part of `eviction`. */
  private costs: Reals;
  /** Each pair's knots in order of t, with the pair's maximum taken off; and its mu. */
  private knots: Records<Knot>;
  private knotCounts: Ints;
  private mu: Reals;
  private taking: Reals;
  private leaving: Reals;

  constructor(
    private model: Model,
    private domain: Domain,
  ) {
    this.eviction = Reals.scratch(model.channelCount);
    this.costs = Reals.scratch(model.channelCount * (model.pairCount + 1));
    this.knots = scratchRecords<Knot>(MOST_KNOTS * model.pairCount);
    this.knotCounts = Ints.zeros(model.pairCount);
    this.mu = Reals.zeros(model.pairCount);
    this.taking = Reals.scratch(model.channelCount);
    this.leaving = Reals.scratch(model.channelCount);
  }

  @inline private placeOf(i: i32, j: i32): i32 {
    return j * (this.model.pairCount + 1) + i + 1;
  }

  /** An idle channel is worth 0, and so -pi net of its multiplier. */
  start(pi: Reals): void {
    this.knotCounts.fill(0, this.model.pairCount);
    for (let j = 0; j < this.model.channelCount; j++) {
      this.eviction[j] = this.domain.allows(IDLE, j) ? larger(0, -pi[j]) : 0;
      this.costs[this.placeOf(IDLE, j)] = pi[j];
    }
  }

  /** Reads pair i's profile, whose maximum is `best`. A choice costs at least its least cost at any knot. */
  note(i: i32, profile: SplitProfile, mu: f64, best: f64): void {
    const row = profile.surplus.row;
    const taking = this.taking;
    const leaving = this.leaving;
    let count = 0;
    let before = -Infinity;
    taking.fill(Infinity, row.count);
    leaving.fill(Infinity, row.count);
    for (let k = profile.first; k >= 0; k = profile.knots[k].next) {
      const knot = profile.knots[k];
      const after = knot.next >= 0 || profile.count == 1 ? knot.ceiling : -Infinity;
      const depth = best - larger(before, after);
      const net = profile.netAt(k);
      for (let n = 0, links = row.count; n < links; n++) {
        taking[n] = smaller(taking[n], depth + larger(0, -net[n]));
        leaving[n] = smaller(leaving[n], depth + larger(0, net[n]));
      }
      const kept = this.knots[i * MOST_KNOTS + count++];
      kept.t = knot.t;
      kept.surplus = knot.surplus - best;
      kept.ceiling = after - best;
      kept.peak = knot.peak;
      kept.lift = knot.lift;
      before = after;
    }
    this.knotCounts[i] = count;
    this.mu[i] = mu;
    for (let n = 0; n < row.count; n++) {
      const j = row.at(n).channel;
      this.eviction[j] += leaving[n];
      this.costs[this.placeOf(i, j)] = taking[n] - leaving[n];
    }
  }

  /** Removes from a copy of the bounded domain all that costs more than `lead`. Tells whether every channel still has an owner. */
  apply(lead: f64, domain: Domain): bool {
    const model = this.model;
    if (!(lead < Infinity)) return true;
    for (let j = 0; j < model.channelCount; j++) {
      if (domain.choices(j) == 1) continue;
      const most = lead - this.eviction[j];
      for (let word = 0; word < domain.words; word++) {
        for (let bits = domain.ownersOf(j)[word]; bits != 0; bits &= bits - 1) {
          const i = (word << 5) + ctz(bits) - 1;
          if (this.costs[this.placeOf(i, j)] > most) domain.ban(i, j);
        }
      }
      if (domain.choices(j) == 0) return false;
    }
    for (let i = 0; i < model.pairCount; i++) if (this.knotCounts[i] > 1) this.narrowSplit(i, -lead, domain.splits);
    return true;
  }

  /** Cuts off, at both ends, the t at which the pair's chords lie under `level`. */
  private narrowSplit(i: i32, level: f64, ranges: SplitRanges): void {
    let first = i * MOST_KNOTS;
    let last = first + this.knotCounts[i] - 2;
    while (first < last && this.knots[first].ceiling < level) first++;
    while (last > first && this.knots[last].ceiling < level) last--;
    ranges.low[i] = this.crossing(first, this.mu[i], level, false);
    ranges.high[i] = this.crossing(last, this.mu[i], level, true);
  }

  /** On the interval after knot k, chord(t) - mu / t is concave, and meets the level at the roots of a quadratic. */
  private crossing(k: i32, mu: f64, level: f64, upper: bool): f64 {
    const left = this.knots[k];
    const right = this.knots[k + 1];
    level -= left.lift;
    const fall = (left.surplus - right.surplus) / (right.t - left.t);
    const height = left.surplus + fall * left.t - level;
    const sum = height + sqrt(height * height - 4 * fall * mu);
    const t = upper ? ((1 + OUTSIDE_ROOT) * sum) / (2 * fall) : ((1 - OUTSIDE_ROOT) * 2 * mu) / sum;
    const outsidePeak = upper ? t > left.peak && t < right.t : t < left.peak && t > left.t;
    if (outsidePeak && left.surplus - fall * (t - left.t) - mu / t < level) return t;
    return upper ? right.t : left.t;
  }
}
