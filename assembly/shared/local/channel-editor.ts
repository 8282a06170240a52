import { PosedProblem } from "../../decomposition/posed-problem";
import { Ints } from "../../math/arrays";
import { IDLE } from "../../model/allocation";
import { Model } from "../../model/model";
import { Rows } from "../../model/rows";
import * as tuning from "../../tuning";
import { ActiveLinks } from "./active-links";
import { CellTerms } from "./cell-terms";
import { Moves } from "./moves";
import { PairPrices } from "./pair-prices";
import { WorkingPoint } from "./working-point";

/** Takes one channel of the working point at a time into the power control, and writes it back. It can undo a run of such edits. */
export class ChannelEditor {
  readonly terms: CellTerms;
  readonly links: ActiveLinks;
  readonly moves: Moves;
  private model: Model;
  /** Since `mark`: the channels that were written, and what they and the totals were before. */
  private isMarked: bool = false;
  private edited: Ints;
  private editCount: i32 = 0;
  private savedPoint: WorkingPoint;
  private savedTotals: Rows;

  constructor(
    private posed: PosedProblem,
    private point: WorkingPoint,
    private prices: PairPrices,
  ) {
    const model = posed.model;
    const terms = new CellTerms(posed, point, prices);
    const links = new ActiveLinks(model, terms, posed.work);
    this.model = model;
    this.terms = terms;
    this.links = links;
    this.moves = new Moves(links, posed.work);
    this.edited = Ints.zeros(model.channelCount);
    this.savedPoint = new WorkingPoint(model);
    this.savedTotals = new Rows(model.pairStride);
  }

  /** Takes up channel j, and settles it. */
  open(j: i32, steps: i32, tolerance: f64): void {
    this.terms.open(j);
    this.load(j, j);
    this.moves.settle(steps, tolerance);
  }

  /** Puts the sub-links of channel `source` on the open channel j. */
  private load(j: i32, source: i32): void {
    const point = this.point;
    const links = this.links;
    links.open(j, source == j ? point.q[j] : 0, source == j ? point.strain[j] : 0);
    for (let place = point.first(source), end = point.end(source); place < end; place++) {
      const n = links.push(point.owner[place]);
      if (n < 0) continue;
      links.shift(n, links.allowed(n, point.p[place]));
      links.pull[n] = point.links[place].pull;
      links.tax[n] = point.links[place].tax;
    }
    this.posed.work.spend(this.model.harvesterCount > 0 ? ((links.count + 2) * this.model.pairCount) >> 3 : -45);
  }

  /** Tries the sub-links of another channel on the open one, which must have been written. Writes them if they are worth more. */
  borrow(source: i32): bool {
    const links = this.links;
    const j = links.channel;
    if (this.posed.restriction.forces(j)) return false;
    this.terms.open(j);
    this.load(j, j);
    this.moves.settle(0, 0);
    const target = this.moves.worth + this.terms.leastGain;
    this.load(j, source);
    this.moves.settle(tuning.BORROWED_STEPS, tuning.HELD_CHANGE);
    if (!(this.moves.worth > target && links.isBearable)) return false;
    this.write();
    return true;
  }

  /** Writes the open channel to the working point, and brings the totals up to date. */
  write(): void {
    const model = this.model;
    const point = this.point;
    const links = this.links;
    const totals = this.prices.totals;
    const j = links.channel;
    if (this.isMarked) this.save(j);
    for (let place = point.first(j), end = point.end(j); place < end; place++) {
      const i = point.owner[place];
      totals.rate[i] -= point.links[place].rate;
      totals.count[i] -= 1;
      if (links.linkOf[i] < 0) this.addPower(i, j, -point.p[place]);
    }
    if (model.harvesterCount > 0) totals.harvest.addScaled(links.q - point.q[j], model.fromUser(j), model.pairCount);
    point.assign(j, IDLE, 0, links.q);
    point.basePrice[j] = this.moves.control.basePrice;
    point.strain[j] = links.strain;
    for (let n = 0, place = point.first(j); n < links.count; n++) {
      const i = links.pair[n];
      const memory = point.links[place];
      memory.pull = links.pull[n];
      memory.harm = links.harm[n];
      memory.tax = links.tax[n];
      memory.rate = links.rate[n];
      memory.energy = links.at(n).energy;
      place = point.append(j, place, i, links.power[n]);
      totals.rate[i] += links.rate[n];
      totals.count[i] += 1;
      this.addPower(i, j, links.power[n] - this.terms.power[i]);
    }
  }

  private addPower(i: i32, j: i32, change: f64): void {
    const model = this.model;
    const totals = this.prices.totals;
    totals.budget[i] += change;
    if (model.harvesterCount == 0 || change == 0) return;
    totals.harvest.addScaled(change, model.fromPair(i, j), model.pairCount);
    totals.harvest[i] += change * model.link(i, j).a;
  }

  /** Begins a run of edits, which `finish` keeps or undoes. */
  mark(): void {
    this.isMarked = true;
    this.editCount = 0;
    this.savedTotals.copy(this.prices.totals);
  }

  finish(keep: bool): void {
    this.isMarked = false;
    if (keep) return;
    for (let k = 0; k < this.editCount; k++) this.point.takeChannel(this.savedPoint, this.edited[k]);
    this.prices.totals.copy(this.savedTotals);
  }

  private save(j: i32): void {
    for (let k = 0; k < this.editCount; k++) if (this.edited[k] == j) return;
    this.edited[this.editCount++] = j;
    this.savedPoint.takeChannel(this.point, j);
  }
}
