import { Clock } from "../clock";
import { Model } from "../model/model";
import { Blame } from "./blame";
import { Bound } from "../proof/bound";
import { Branching } from "./branching";
import { Domain } from "../pricing/domain";
import { FirstPick } from "./first-pick";
import { Incumbent } from "../convex/incumbent";
import { Market } from "../pricing/market";
import { Node, OpenNodes } from "./open-nodes";
import { PriceSearch } from "../relaxation/price-search";
import { Rounding } from "./rounding";
import { Presolve } from "../proof/presolve";

/** tau, in units: about what it costs a pair to round one channel. Less makes Newton's method slow for no gain. */
const SMOOTHING: f64 = 0.1;
/** A search for allocations leaves this imbalance in the prices, and this stake in the anchors, over tau. */
export const IMBALANCE: f64 = 0.2;
export const ANCHOR_STAKE: f64 = 2;

/** The parts that the dive and the exact search share, and the steps of a tree search that both take. */
export class Workspace {
  readonly market: Market;
  readonly presolve: Presolve;
  readonly search: PriceSearch;
  readonly bound: Bound;
  readonly branching: Branching;
  readonly incumbent: Incumbent;
  readonly open: OpenNodes;
  readonly rounding: Rounding;
  readonly firstPick: FirstPick;
  readonly blame: Blame;
  /** The root's domain and prices. */
  readonly root: Node;
  /** The same, before the dive's last batch of decisions. */
  readonly beforeGrant: Node;
  nodes: i32 = 0;
  private scratch: Domain;

  constructor(
    readonly model: Model,
    readonly clock: Clock,
  ) {
    const market = new Market(model);
    const search = new PriceSearch(market, clock);
    this.market = market;
    this.presolve = new Presolve(market);
    this.search = search;
    this.bound = new Bound(market, clock);
    this.branching = new Branching(search.relaxation, search.point);
    this.incumbent = new Incumbent(model, clock);
    this.open = new OpenNodes(model);
    this.rounding = new Rounding(search.relaxation);
    this.firstPick = new FirstPick(market);
    this.blame = new Blame(market);
    this.root = new Node(model);
    this.beforeGrant = new Node(model);
    this.scratch = new Domain(model);
  }

  /** The smoothing that the root ends at and the dive keeps. */
  get tau(): f64 {
    return SMOOTHING * this.market.unit;
  }

  /** Notes a dead end, while there is no allocation. */
  blameDemands(): void {
    if (!this.incumbent.best.feasible) this.blame.vote(this.search.point.prices);
  }

  save(node: Node): void {
    node.domain.copy(this.market.domain);
    node.point.copy(this.search.point);
  }

  restore(node: Node): void {
    this.market.moveTo(node.domain, this.scratch);
    this.search.point.copy(node.point);
    this.search.relaxation.startAfresh();
  }

  /** Takes the best decision, and leaves its opposite open with the given value. */
  branch(value: f64, tau: f64): void {
    const sibling = this.open.blank();
    this.save(sibling);
    sibling.decision.opposeTo(this.branching.best);
    sibling.value = value;
    sibling.tau = tau;
    this.open.push(sibling);
    this.branching.best.apply(this.market, this.search.point);
  }

  enter(node: Node): void {
    this.restore(node);
    node.decision.apply(this.market, this.search.point);
  }

  /** Rounds the relaxation and polishes the result. Tells whether that gave an allocation. */
  roundAndPolish(): bool {
    return this.rounding.round(this.incumbent.candidate) && this.incumbent.polish(this.search.point.prices);
  }
}
