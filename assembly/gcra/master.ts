// Branch-and-bound for the MILP master: first on the pair that gains a channel, and then on the reuse variables.
import { WorkLimit } from "../solvers/work-limit";
import { Ints } from "../math/arrays";
import { larger, smaller } from "../math/scalar";
import { IDLE } from "../model/allocation";
import { Milp } from "./milp";
import { MasterRelaxation, TIED } from "./relaxation";
import * as tuning from "../tuning";

/** A smaller share in a blend is rounding. */
const LEAST_SHARE: f64 = 1e-12;

export class Master {
  /** The best assignment of the last solve. */
  readonly owner: Ints;
  nodes: i32 = 0;
  columns: i32 = 0;
  readonly relaxation: MasterRelaxation;
  /** The links that the path from the root has barred. */
  private trail: Ints;
  private depth: i32 = 0;
  private lastNode: i32 = 0;
  private best: f64 = 0;
  private cutoff: f64 = 0;
  private gap: f64 = 0;

  constructor(
    readonly milp: Milp,
    private work: WorkLimit,
  ) {
    this.owner = Ints.zeros(milp.channelCount);
    this.relaxation = new MasterRelaxation(milp, work);
    this.trail = Ints.zeros((milp.pairCount + 1) * milp.channelCount);
  }

  dropCuts(): void {
    this.milp.cutCount = 0;
    this.relaxation.forget();
  }

  /**
   * Finds the optimum to within `gap` relative, or the best of `nodeLimit` nodes. Returns a bound on the optimum, or
   * -Infinity if no assignment above `cutoff` was found.
   */
  solve(cutoff: f64, gap: f64, nodeLimit: i32): f64 {
    this.best = -Infinity;
    this.cutoff = cutoff;
    this.gap = larger(gap, TIED);
    this.lastNode = this.nodes + nodeLimit;
    this.relaxation.update();
    for (let n = 0; n < this.relaxation.size; n++) if (this.relaxation.allows(n)) this.offer(n);
    this.nodes++;
    const bound = this.relax(Infinity);
    this.divide(bound);
    this.undo(0);
    if (this.best == -Infinity) return -Infinity;
    return larger(this.best, this.nodes < this.lastNode ? smaller(bound, this.cutoff) : bound);
  }

  /** Searches below the limits and bars in force. `bound` is the parent's. */
  private explore(bound: f64): void {
    if (!(bound > this.cutoff) || this.nodes >= this.lastNode || this.work.expired) return;
    const entry = this.depth;
    this.nodes++;
    this.divide(this.relax(bound));
    this.undo(entry);
  }

  /** Depth first, and the child that the relaxation favours first. */
  private divide(bound: f64): void {
    if (!(bound > this.cutoff)) return;
    const milp = this.milp;
    const pair = this.sharedCount();
    if (pair >= 0) {
      milp.least[pair] += 1;
      this.explore(bound);
      milp.least[pair] -= 1;
      milp.most[pair] -= 1;
      this.explore(bound);
      milp.most[pair] += 1;
      return;
    }
    const likeliest = this.relaxation.owner(this.likeliest());
    const j = this.sharedChannel(likeliest);
    if (j < 0) return;
    const i = likeliest[j];
    const entry = this.depth;
    for (let other = 0; other <= milp.pairCount; other++) if (other != i) this.bar(other, j);
    this.explore(bound);
    this.undo(entry);
    this.bar(i, j);
    this.explore(bound);
  }

  /** Lowers `bound` towards the node's linear relaxation, until it closes the node or cannot. */
  private relax(bound: f64): f64 {
    const relaxation = this.relaxation;
    relaxation.begin();
    let blended = relaxation.blend(this.rounding);
    for (let column = 0; column < tuning.MOST_MASTER_COLUMNS; column++) {
      const weighted = relaxation.extend();
      this.columns++;
      if (!(weighted > -Infinity)) return -Infinity;
      this.offer(relaxation.newest);
      bound = smaller(bound, weighted);
      if (bound <= this.cutoff) break;
      const known = weighted - blended <= larger(this.rounding, tuning.MASTER_NODE_ACCURACY * (weighted - this.cutoff));
      if (known) {
        this.fixByReducedCost(weighted - this.cutoff);
        break;
      }
      blended = relaxation.blend(this.rounding);
    }
    return bound;
  }

  @inline private get rounding(): f64 {
    return isFinite(this.cutoff) ? 0.5 * TIED * abs(this.cutoff) : 0;
  }

  private offer(n: i32): void {
    const value = this.relaxation.value(n);
    if (!(value > (this.best > -Infinity ? this.best : this.cutoff))) return;
    const owner = this.relaxation.owner(n);
    this.best = value;
    this.cutoff = value + this.gap * abs(value);
    for (let j = 0; j < this.milp.channelCount; j++) this.owner[j] = owner[j] == this.milp.pairCount ? IDLE : owner[j];
  }

  /** A link that alone would cost the last weighted cut its `lead` over the cutoff is barred below this node. */
  private fixByReducedCost(lead: f64): void {
    const transport = this.relaxation.weighted.transport;
    const prices = transport.prices;
    for (let j = 0; j < this.milp.channelCount; j++) {
      const values = transport.valuesOn(j);
      const least = values[transport.owner[j]] + prices[transport.owner[j]] - lead;
      for (let i = 0; i <= this.milp.pairCount; i++) if (values[i] + prices[i] < least) this.bar(i, j);
    }
  }

  @inline private bar(i: i32, j: i32): void {
    const link = this.milp.at(i, j);
    if (this.milp.barred[link] < 0) return;
    this.milp.barred[link] = -Infinity;
    this.trail[this.depth++] = link;
  }

  private undo(depth: i32): void {
    while (this.depth > depth) this.milp.barred[this.trail[--this.depth]] = 0;
  }

  @inline private inBlend(r: i32): bool {
    return this.relaxation.restricted.basic[r] >= 0 && this.relaxation.restricted.share(r) > LEAST_SHARE;
  }

  /** The assignment with the largest share in the blend. */
  private likeliest(): i32 {
    const restricted = this.relaxation.restricted;
    let chosen = -1;
    for (let r = 0; r < restricted.rows; r++)
      if (this.inBlend(r) && (chosen < 0 || restricted.share(r) > restricted.share(chosen))) chosen = r;
    return chosen < 0 ? this.relaxation.newest : restricted.basic[chosen];
  }

  /** Of the pairs whose count differs within the blend, the one that most often has the higher; or -1. */
  private sharedCount(): i32 {
    const restricted = this.relaxation.restricted;
    let most: f64 = 0;
    let chosen = -1;
    for (let i = 0; i < this.milp.pairCount; i++) {
      let share: f64 = 0;
      let differs = false;
      for (let r = 0; r < restricted.rows; r++) {
        if (!this.inBlend(r)) continue;
        if (this.relaxation.count(restricted.basic[r], i) > this.milp.least[i]) share += restricted.share(r);
        else differs = true;
      }
      if (!differs || share <= most) continue;
      most = share;
      chosen = i;
    }
    return chosen;
  }

  /** Of the channels whose owner differs within the blend, the one on which the cuts disagree most; or -1. */
  private sharedChannel(likeliest: Ints): i32 {
    const milp = this.milp;
    const restricted = this.relaxation.restricted;
    const weights = this.relaxation.weights;
    let most: f64 = -1;
    let chosen = -1;
    for (let r = 0; r < restricted.rows; r++) {
      if (!this.inBlend(r)) continue;
      const owner = this.relaxation.owner(restricted.basic[r]);
      for (let j = 0; j < milp.channelCount; j++) {
        if (owner[j] == likeliest[j]) continue;
        const link = milp.at(owner[j], j);
        const rival = milp.at(likeliest[j], j);
        let mean: f64 = 0;
        let spread: f64 = 0;
        for (let k = 0; k < milp.cutCount; k++) mean += weights[k] * (milp.cut(k)[link] - milp.cut(k)[rival]);
        for (let k = 0; k < milp.cutCount; k++)
          spread += weights[k] * abs(milp.cut(k)[link] - milp.cut(k)[rival] - mean);
        if (!(spread * restricted.share(r) > most)) continue;
        most = spread * restricted.share(r);
        chosen = j;
      }
    }
    return chosen;
  }
}
