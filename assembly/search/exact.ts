// Branch-and-bound over owners, counts, users' powers and splits. Only `Bound` and `Reduction` rule anything out, so
// the result is a proof.
import { Clock } from "../clock";
import { larger, smaller } from "../math/scalar";
import { Market } from "../pricing/market";
import { Reduction } from "../proof/reduction";
import { Variable } from "./decision";
import { NEGLIGIBLE, Workspace } from "./workspace";
import { dump } from "../debug";
import { tune } from "../tune";

const COOLING: f64 = 0.25;
const CLOSER: f64 = 0.003;
/** A node stays open while a link that is not listed could win, so all are listed, up to this many. */
const MOST_LISTED = 500_000;
const MOST_ROUNDS = 8;
/** A node starts from its parent's tau, but not under this share of the gap to prove. */
const LEAST_FIRST_TAU: f64 = 0.05;
/** The imbalance left in the prices, and the stake left in the anchors, over tau: tighter than a dive's. */
const IMBALANCE: f64 = 0.1;
const ANCHOR_STAKE: f64 = 0.2;
/** A shared channel is taken to explain at least this share of a node's lead, so that owners are settled in the end. */
const UNEXPLAINED: f64 = 0.01;
/** The search proves this share of the gap, so that the caller's own arithmetic finds it proved too. */
const GAP_SHARE: f64 = 0.999;

export class Exact {
  private market: Market;
  private clock: Clock;
  private reduction: Reduction;
  /** The highest bound of anything that is no longer open. */
  private closed: f64 = -Infinity;
  /** The current node's bound and smoothing. */
  private bound: f64 = Infinity;
  private tau: f64 = 0;
  /** How far the last bound lay above the relaxation. */
  private looseness: f64 = 0;
  private slackness: f64 = 1;
  private polished: bool = false;
  private gap: f64 = 0;

  constructor(private space: Workspace) {
    this.market = space.market;
    this.clock = space.market.clock;
    this.reduction = new Reduction(space.market);
  }

  /** Searches from the root until `gap` is proved or `budget` links have been priced. It lowers the clock's bound. */
  run(gap: f64, budget: f64): void {
    const space = this.space;
    const open = space.open;
    const clock = this.clock;
    const end = clock.work + budget;
    space.restore(space.root);
    space.relaxation.relaxedFloors = true;
    space.branching.countPreference = tune(30, 2);
    if (this.market.model.pairCount * this.market.model.channelCount > MOST_LISTED)
      space.shortlist(2 * this.market.unit);
    else space.relaxation.links.chooseAll();
    this.gap = GAP_SHARE * gap;
    this.closed = -Infinity;
    this.bound = clock.bound;
    this.tau = Infinity;
    while (!clock.expired && clock.work < end) {
      if (this.bound >= this.cutoff() && this.visit() && !open.full) {
        space.branch(this.bound, this.tau);
        continue;
      }
      this.closed = larger(this.closed, this.bound);
      space.noteConflict();
      const node = open.pop();
      if (!node) break;
      this.bound = node.value;
      this.tau = node.tau;
      if (node.value >= this.cutoff()) space.enter(node);
      open.recycle(node);
      clock.bound = this.provedBound();
    }
    clock.bound = this.provedBound();
    open.clear();
  }

  private provedBound(): f64 {
    return larger(larger(this.closed, this.bound), this.space.open.highest());
  }

  /** A node whose bound is below this is closed. */
  private cutoff(): f64 {
    const best = this.space.incumbent.best;
    if (!best.feasible) return this.space.leastValue;
    return larger(best.value + NEGLIGIBLE * this.market.unit, best.value / (1 - this.gap));
  }

  /** Bounds the current node, smoothing it less each round. Tells whether it must be divided, by `branching.best`. */
  private visit(): bool {
    const space = this.space;
    const branching = space.branching;
    const leastTau = tune(31, LEAST_FIRST_TAU) * this.gap * this.market.objective.size(this.cutoff());
    space.nodes++;
    this.polished = false;
    this.slackness = 1;
    this.looseness = 0;
    this.tau = smaller(space.tau, larger(this.tau / tune(32, COOLING), leastTau));
    for (let round = 1, again = 0; ; round++) {
      this.prove();
      if (this.bound < this.cutoff() || this.clock.expired) return false;
      if (space.bound.score < space.laggingScore() && this.bound < space.open.highest()) {
        space.postpone(this.bound, this.tau);
        this.bound = -Infinity;
        return false;
      }
      const solvable = space.relaxation.value > -Infinity;
      if (solvable) branching.assessChannels(tune(76, UNEXPLAINED) * this.toExplain(space.relaxation.hardValue));
      if (solvable) this.polishIfPromising();
      if (this.bound < this.cutoff()) return false;
      if (solvable) branching.assessSplits(space.bound);
      const lead = space.bound.score - space.scoreOf(this.cutoff());
      if (tune(97, 0) == <f64>space.nodes) dump(space);
      if (tune(98, 0) > 0) {
        trace(
          "",
          5,
          space.nodes,
          this.tau,
          lead,
          space.relaxation.hardValue - space.scoreOf(this.cutoff()),
          space.relaxation.passes,
        );
        trace(
          "",
          5,
          -1 - branching.best.variable,
          branching.best.pair,
          branching.best.channel,
          branching.best.at,
          branching.best.score,
        );
      } //TUNE
      if (!this.reduce(lead) || !solvable) return false;
      if (
        !branching.best.divides(this.market.domain) ||
        (again < <i32>tune(33, 3) && this.reduction.narrowing > tune(34, 0.5))
      ) {
        if (again++ < 20 && (this.reduction.bans > 0 || this.reduction.narrowing > 0.01)) {
          round--;
          continue;
        }
        branching.best.clear();
      }
      // Branch only on what smoothing cannot explain, and not if sharper prices might close the node.
      const score = branching.best.score;
      const unexplained = score < tune(78, 0.01) * this.toExplain(space.bound.score);
      if (!unexplained && score > (lead > this.tau ? tune(35, 0.3) : tune(36, 1.5)) * this.tau) return true;
      if (round == MOST_ROUNDS || (unexplained && this.slackness < tune(77, 1e-4))) break;
      // A lead that nothing explains may hide a floor that is just out of reach, which only closer prices show.
      if (unexplained && this.tau < tune(82, 0.3) * lead) this.slackness *= CLOSER;
      else this.tau *= tune(37, COOLING);
    }
    branching.chooseAny(tune(83, 0.02) * this.toExplain(space.bound.score));
    // Sharper prices did not help, and Newton's method stalls on them, so the children start smooth again.
    this.tau = space.tau;
    return branching.best.variable != Variable.None;
  }

  /** A score's lead over the cutoff. Without an incumbent that says little, so it counts for a few units at most. */
  private toExplain(score: f64): f64 {
    return smaller(score - this.space.scoreOf(this.cutoff()), tune(86, 5) * this.market.unit);
  }

  /** The node's bound is the least of what each round's prices prove, and of its parent's. */
  private prove(): void {
    const space = this.space;
    const tau = this.tau;
    if (space.incumbent.best.feasible) this.market.objective.aim(space.point.prices, this.cutoff());
    const goal = space.scoreOf(this.cutoff());
    // Aim a little under the cutoff: the bound lies above the relaxation's value.
    space.search.settle(
      tau,
      tune(38, 0.3) * tau * this.slackness,
      tune(39, 0.5) * tau,
      larger(goal, space.laggingScore()) - tau * tune(40, 1) - tune(79, 1.5) * this.looseness,
    );
    const tolerance = larger(
      tune(41, 0.7) * tau,
      tune(42, 0.1) * this.toExplain(abs(space.relaxation.hardValue - goal) + goal),
    );
    this.bound = smaller(this.bound, space.prove(tolerance, this.reduction));
    const looseness = space.bound.score - space.relaxation.hardValue;
    this.looseness = looseness > 0 && looseness < Infinity ? looseness : 0;
  }

  /** Drops from the domain what cannot reach the cutoff. Tells whether anything is left. */
  private reduce(lead: f64): bool {
    this.reduction.bans = 0;
    this.reduction.narrowing = 0;
    if (!(lead < Infinity) || tune(43, 0) > 0) return true;
    const dropped = this.cutoff() > this.market.leastValue ? this.cutoff() : -Infinity;
    const left = this.reduction.apply(lead);
    this.closed = larger(this.closed, dropped);
    if (!left) this.bound = dropped;
    this.space.fitAnchors();
    return left;
  }

  private polishIfPromising(): void {
    const space = this.space;
    const branching = space.branching;
    const room = space.relaxation.hardValue - space.scoreOf(this.cutoff());
    if (this.polished || branching.vitalShares > 0) return;
    if (space.incumbent.best.feasible && !(branching.loss < tune(44, 0.5) * room)) return;
    this.polished = true;
    space.roundAndPolish();
  }
}
