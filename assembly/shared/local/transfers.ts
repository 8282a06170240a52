// Moves that span channels, as ejection chains: a pair takes a place on a channel, the pair that it displaces takes one on
// another, and so on until the chain has gained.
import { GENEROUS } from "../../allowances";
import { PosedProblem } from "../../decomposition/posed-problem";
import { Reals } from "../../math/arrays";
import { Random } from "../../math/random";
import { larger } from "../../math/scalar";
import { placeOfLargest } from "../../math/select";
import { Model } from "../../model/model";
import * as tuning from "../../tuning";
import { ChannelEditor } from "./channel-editor";
import { PairPrices } from "./pair-prices";
import { WorkingPoint } from "./working-point";

export class Transfers {
  private model: Model;
  /** What each channel promises the pair that is being placed. */
  private promise: Reals;

  constructor(
    private posed: PosedProblem,
    private point: WorkingPoint,
    private prices: PairPrices,
    private editor: ChannelEditor,
    private random: Random,
  ) {
    this.model = posed.model;
    this.promise = Reals.zeros(posed.model.channelCount);
  }

  /** Gives pair i one more channel. Tells whether that gained. */
  add(i: i32): bool {
    if (this.prices.totals.count[i] >= this.posed.presolve.most[i]) return false;
    this.editor.mark();
    return this.chain(i, -1, 0);
  }

  /** Takes pair i off one of its weaker channels, or down a level there, and lets it use another. Tells whether that gained. */
  relocate(i: i32): bool {
    const editor = this.editor;
    const j = this.weakChannel(i);
    if (j < 0) return false;
    editor.mark();
    editor.open(j, 0, 0);
    const before = editor.moves.worth;
    const n = editor.links.linkOf[i];
    const stays =
      editor.terms.onLevels && this.prices.totals.count[i] < this.posed.presolve.most[i] && this.random.uniform() < 0.5;
    if (n >= 0) editor.moves.demote(i, stays ? this.model.levels.atMost(i, editor.links.power[n] / GENEROUS) : 0);
    editor.write();
    return this.chain(i, j, editor.moves.worth - before);
  }

  /** The channel on which pair i has the least rate, give or take a random factor; or -1. */
  private weakChannel(i: i32): i32 {
    const point = this.point;
    let weakest = -1;
    let least = Infinity;
    for (let j = 0; j < this.model.channelCount; j++) {
      const place = point.find(i, j);
      if (place < 0 || this.posed.restriction.forces(j)) continue;
      const rate = point.links[place].rate * (1 + this.random.uniform());
      if (!(rate < least)) continue;
      least = rate;
      weakest = j;
    }
    return weakest;
  }

  /** Places pair i, though not on channel `left`, and so on for those that it displaces. Keeps the edits if they gain in all. */
  private chain(i: i32, left: i32, gain: f64): bool {
    const editor = this.editor;
    const moves = editor.moves;
    let pays = false;
    for (let depth = 0; depth < tuning.LONGEST_CHAIN && i >= 0 && !pays; depth++) {
      left = this.bestChannel(i, left, gain);
      if (left < 0) break;
      editor.open(left, 0, 0);
      gain -= moves.worth;
      moves.force(i);
      gain += moves.worth;
      editor.write();
      i = moves.displaced;
      pays = gain > editor.terms.leastGain;
    }
    editor.finish(pays);
    return pays;
  }

  /** Tries pair i on the few channels that promise most. Returns the best, or -1 if none can make up for a `gain` under 0. */
  private bestChannel(i: i32, left: i32, gain: f64): i32 {
    const editor = this.editor;
    const count = this.model.channelCount;
    let chosen = -1;
    let best = -gain;
    for (let j = 0; j < count; j++) this.promise[j] = j == left ? -Infinity : this.promiseOf(i, j);
    this.posed.work.spend(2 * count);
    for (let turn = 0; turn < tuning.CHANNELS_TRIED && !this.posed.work.expired; turn++) {
      const j = placeOfLargest(this.promise, count);
      if (j < 0) break;
      this.promise[j] = -Infinity;
      editor.open(j, 0, 0);
      const hoped = editor.moves.force(i);
      if (!(hoped > best)) continue;
      best = hoped;
      chosen = j;
    }
    return chosen;
  }

  /** About the SINR that pays on channel j at the tolls there, give or take a random factor. */
  private promiseOf(i: i32, j: i32): f64 {
    const model = this.model;
    const point = this.point;
    if (!this.posed.presolve.isUsable(i, j)) return -Infinity;
    const link = model.link(i, j);
    const sent = model.fromPair(i, j);
    const end = point.end(j);
    const weight = this.prices.weightOf(i) + this.prices.pairs[i].nu;
    let disturbance = this.prices.reception.noise[i] + link.h * point.q[j];
    let cost = point.basePrice[j] * link.b + larger(this.prices.pairs[i].lambda, weight) + f64.MIN_NORMAL_VALUE;
    for (let place = point.first(j); place < end; place++) {
      const k = point.owner[place];
      if (k == i && !this.editor.terms.onLevels) return -Infinity;
      disturbance += model.fromPair(k, j)[i] * point.p[place];
      cost += sent[k] * point.links[place].harm;
    }
    return (link.a / (disturbance * cost)) * (1 + this.random.uniform());
  }
}
