// One descent of the local search, from any start to a local maximum. Sweeps settle the powers of all channels and move the pairs'
// prices. Between them, a round tries moves on each channel, and transfers between channels. Each takes linear time in the channels.
import { GENEROUS } from "../../allowances";
import { PosedProblem } from "../../decomposition/posed-problem";
import { Random } from "../../math/random";
import { larger, smaller, square } from "../../math/scalar";
import { Allocation } from "../../model/allocation";
import { Model } from "../../model/model";
import { WorkLimit } from "../../solvers/work-limit";
import * as tuning from "../../tuning";
import { ChannelEditor } from "./channel-editor";
import { PairPrices } from "./pair-prices";
import { Transfers } from "./transfers";
import { WorkingPoint } from "./working-point";

export class Descent {
  readonly point: WorkingPoint;
  readonly prices: PairPrices;
  readonly editor: ChannelEditor;
  readonly transfers: Transfers;
  /** The best feasible value that this descent has met. */
  value: f64 = -Infinity;
  /** Whether transfers are tried for every pair, and not only for those that nothing else can move. */
  isThorough: bool = false;
  /** Of all points since the presolve, the one that misses its floors least, and by how much. */
  readonly nearest: Allocation;
  leastMissed: f64 = Infinity;
  private model: Model;
  private work: WorkLimit;

  constructor(
    private posed: PosedProblem,
    private random: Random,
  ) {
    const point = new WorkingPoint(posed.model);
    const prices = new PairPrices(posed, point);
    const editor = new ChannelEditor(posed, point, prices);
    this.model = posed.model;
    this.work = posed.work;
    this.point = point;
    this.nearest = new Allocation(posed.model);
    this.prices = prices;
    this.editor = editor;
    this.transfers = new Transfers(posed, point, prices, editor, random);
  }

  /** Takes up the working point's sub-links and powers as the caller has set them. */
  begin(onLevels: bool): void {
    this.value = -Infinity;
    this.editor.terms.onLevels = false;
    this.prices.margin = tuning.FLOOR_MARGIN;
    if (onLevels) this.enterLevels();
    this.prices.ramp = 1;
    this.prices.leastNu = tuning.LEAST_NU;
    for (let j = 0; j < this.model.channelCount; j++) this.point.forget(j);
    this.prices.recount();
  }

  /** Powers on levels are exact, so only the splits can make a floor need a margin. */
  enterLevels(): void {
    this.editor.terms.onLevels = true;
    if (this.model.harvesterCount == 0) this.prices.margin = 0;
  }

  /** From a start with many links on: phases the SINR floors in, so that the links that can bear them are the ones that stay. */
  thinOut(): void {
    const sweeps = this.isCoupled ? tuning.FIRST_SWEEPS : 1;
    this.prices.ramp = square(1 / <f64>sweeps);
    this.prices.takeSplits();
    for (let sweep = 1; sweep <= sweeps; sweep++) {
      this.prices.ramp = square(<f64>min(sweep + 1, sweeps) / <f64>sweeps);
      this.sweep(tuning.TRIAL_CHANGE);
    }
    if (this.isCoupled) this.offer();
  }

  /** Whether anything but its own links bears on a channel. If not, a second sweep has nothing to do. */
  get isCoupled(): bool {
    const terms = this.editor.terms;
    return terms.hasBends || terms.hasFloors || terms.hasDues || this.prices.stiffness > 0 || this.prices.eta > 0;
  }

  /** Rounds and sweeps, until a round gains little. While nothing is feasible, the fines rise for up to `patience` rounds. */
  run(patience: i32): void {
    const prices = this.prices;
    let best = -Infinity;
    for (
      let round = 0, idle = 0;
      idle < (best > -Infinity ? tuning.IDLE_ROUNDS : patience) && !this.work.expired;
      round++
    ) {
      this.moveAll(round);
      const wasLocked = this.editor.terms.lockedPair >= 0;
      this.editor.terms.lockedPair = -1;
      if (!this.isCoupled && wasLocked) continue;
      if (!this.isCoupled) break;
      if (this.posed.objective.followsWeakest) {
        prices.equalises = prices.stiffness == tuning.LAST_STIFFNESS;
        prices.stiffness = min(2 * prices.stiffness, tuning.LAST_STIFFNESS);
      }
      const isMet = this.settle(tuning.ROUND_SWEEPS, tuning.HELD_CHANGE);
      const value = !isMet ? -Infinity : this.isRelaxed ? prices.value : this.value;
      this.urge();
      if (!this.posed.incumbent.exists && !isMet) prices.raiseCaution();
      // A round that ends short of a floor has not shown what it gained.
      const goesOn = value > best + tuning.WORTH_A_ROUND * abs(value) || (!isMet && best > -Infinity);
      idle = goesOn && round < tuning.MOST_LOCAL_ROUNDS ? 0 : idle + 1;
      best = larger(best, value);
    }
    if (!this.isCoupled) prices.followObjective();
  }

  /** Whether the pairs send at powers between their levels, so that no point counts yet. */
  get isRelaxed(): bool {
    return this.model.levels.count > 0 && !this.editor.terms.onLevels;
  }

  /** Settles the powers closely, with a narrower margin over the floors. */
  finish(): void {
    if (this.prices.value + this.model.idleUserValue < (1 - tuning.WORTH_FINISHING) * this.posed.status.value) return;
    if (this.isCoupled) {
      this.prices.margin = smaller(this.prices.margin, tuning.LAST_MARGIN);
      this.prices.leastNu = tuning.LAST_NU;
      this.settle(tuning.LAST_SWEEPS, tuning.FINE_CHANGE);
      return;
    }
    this.editor.open(0, 0, 0);
    this.editor.links.raiseAll();
    this.editor.moves.settle(tuning.FINE_STEPS, tuning.FINE_CHANGE);
    this.editor.write();
    this.offer();
  }

  private moveAll(round: i32): void {
    const model = this.model;
    const editor = this.editor;
    const count = model.channelCount;
    for (let j = 0; j < count && !this.work.expired; j++) {
      editor.open(j, tuning.TRIAL_STEPS, editor.terms.hasFloors ? tuning.HELD_CHANGE : tuning.TRIAL_CHANGE);
      editor.moves.improve(round == 0 && !this.isThorough ? 0 : this.random.below(model.pairCount), count == 1);
      editor.write();
      if (count > 1) editor.borrow((j + 1 + (round % (count - 1))) % count);
    }
    for (let i = 0; i < model.pairCount && count > 1 && !this.work.expired; i++) this.transfer(i);
  }

  /** A pair that lacks something looks for another channel. One that may hold no more, or finds channels full, may trade one. */
  private transfer(i: i32): void {
    const model = this.model;
    const prices = this.prices;
    const most = this.posed.presolve.most[i];
    const isShort = prices.shortfall(i) > 0;
    const isLimited = prices.totals.count[i] >= most || model.places < model.pairCount || this.editor.terms.onLevels;
    for (let turn: f64 = 0; turn < most && prices.shortfall(i) > 0 && this.transfers.add(i); turn += 1);
    if (!(isShort || isLimited || prices.stiffness > 0 || this.isThorough)) return;
    for (
      let turn: f64 = 0;
      turn < smaller(prices.totals.count[i], tuning.MOST_TRANSFERS) && this.transfers.relocate(i);
      turn += 1
    );
  }

  /** Sweeps until the point is feasible and at rest, and offers it on the way. Tells whether it was feasible at the end. */
  private settle(sweeps: i32, tolerance: f64): bool {
    const prices = this.prices;
    let isMet = false;
    for (let sweep = 1; sweep <= sweeps && !this.work.expired; sweep++) {
      const before = prices.value;
      this.sweep(tolerance);
      const isQuiet = abs(prices.value - before) <= tuning.QUIET_SWEEP * tolerance * before;
      const isDue = this.value == -Infinity || isQuiet || 2 * sweep > sweeps;
      isMet = !this.anyShort() && isDue && (this.offer() || this.isRelaxed);
      if (isMet && isQuiet) break;
    }
    return isMet;
  }

  private sweep(tolerance: f64): void {
    const editor = this.editor;
    const count = this.model.channelCount;
    const steps = this.isCoupled ? max(tuning.SWEEP_STEPS, tuning.SOLE_CHANNEL_STEPS / count) : tuning.TRIAL_STEPS;
    for (let j = 0; j < count && !this.work.expired; j++) {
      editor.open(j, steps, this.isCoupled ? smaller(tolerance, tuning.SWEEP_CHANGE) : tolerance);
      editor.write();
    }
    this.prices.update(editor.terms.onLevels);
  }

  private anyShort(): bool {
    for (let i = 0; i < this.model.pairCount; i++)
      if (this.prices.shortfall(i) > 0 || this.prices.energy.isShort(i)) return true;
    return false;
  }

  /** Raises the fines of the pairs that lack something, and notes the conflict. */
  private urge(): void {
    const prices = this.prices;
    const conflicts = this.posed.conflicts;
    let missed: f64 = 0;
    for (let i = 0; i < this.model.pairCount; i++) missed += prices.shortfall(i) + prices.energy.shortfall(i);
    if (missed < this.leastMissed && !this.isRelaxed) {
      this.leastMissed = missed;
      this.nearest.copy(this.point);
    }
    for (let i = 0; i < this.model.pairCount; i++) {
      const shortfall = prices.shortfall(i);
      conflicts.rate[i] += shortfall;
      conflicts.harvest[i] += <f64>prices.energy.isShort(i);
      if (shortfall > 0 || prices.energy.isShort(i))
        prices.pairs[i].urgency = smaller(tuning.URGENCY_RISE * prices.pairs[i].urgency, tuning.MOST_URGENCY);
    }
  }

  /** Offers the point, if need be without the links that miss their SINR floors. Tells whether that was feasible. */
  offer(): bool {
    const incumbent = this.posed.incumbent;
    incumbent.candidate.copy(this.point);
    if (this.isRelaxed) return false;
    for (let turn = 0; !incumbent.offer(); turn++) if (turn == tuning.TRIMMING_TURNS || !this.trim()) return false;
    this.value = larger(this.value, incumbent.candidate.value);
    return true;
  }

  /** After a failed offer: takes the candidate's links that miss their floors off. Tells whether there were any. */
  private trim(): bool {
    const candidate = this.posed.incumbent.candidate;
    const evaluation = this.posed.incumbent.evaluation;
    let trimmed = false;
    for (let j = 0; j < this.model.channelCount && evaluation.leastMargin < 1; j++) {
      for (
        let place = candidate.end(j) - 1;
        place >= candidate.first(j) && !this.posed.restriction.forces(j);
        place--
      ) {
        if (evaluation.sinr(candidate, j, place) >= GENEROUS * evaluation.reception.floor[candidate.owner[place]])
          continue;
        candidate.remove(j, place);
        trimmed = true;
      }
    }
    return trimmed;
  }
}
