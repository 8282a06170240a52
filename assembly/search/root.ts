import { clamp, larger, smaller } from "../math/scalar";
import { ANCHOR_STAKE, IMBALANCE, Workspace } from "./workspace";

/** The smoothing starts here, in units, for five pairs; with more, the best options lie closer together. */
const FIRST_TAU: f64 = 2;
const COOLING: f64 = 0.3;
const MOST_STAGES = 12;
/** The root's bound may lie this share above the best that its prices can prove. */
const BOUND_TOLERANCE: f64 = 1e-3;
const MOST_PUSHES = 3;

/** The prices before any branching, and the bound that they prove. */
export class Root {
  /** Whether the relaxation seems to have a solution. */
  promising: bool = false;

  constructor(private space: Workspace) {}

  /** Screens the served pairs and lifts all restrictions. Tells whether no device is hopeless by itself. */
  prepare(): bool {
    const space = this.space;
    space.market.oneChannelEach = space.market.sharedSplit = false;
    space.blame.clear();
    if (!space.presolve.run()) return false;
    this.guess();
    return true;
  }

  private guess(): void {
    this.space.market.unit = clamp(0.25 * this.space.search.anchors.guess(), 1e-12, 1);
  }

  /** Finds the prices, cooling by stages. */
  price(): void {
    const space = this.space;
    const market = space.market;
    const search = space.search;
    const floor = space.model.leastSumRate();
    search.relaxation.relaxedFloors = false;
    search.relaxation.startAfresh();
    this.guess();
    space.incumbent.adopt(market);
    const last = space.tau;
    let tau = (FIRST_TAU * market.unit) / larger(1, sqrt(sqrt(<f64>space.model.pairCount / 5)));
    for (let stage = 1; ; stage++) {
      search.minimise(tau, IMBALANCE * tau * market.sizeFactor, floor);
      this.promising = search.relaxation.hardValue >= floor;
      const cooling = this.promising && tau > last;
      if (space.clock.expired || stage == MOST_STAGES) break;
      if (!search.anchors.moveIfWorth(cooling ? -1 : ANCHOR_STAKE * last * market.sizeFactor)) break;
      if (cooling) tau = larger(last, COOLING * tau);
    }
    space.save(space.root);
    if (!this.promising || space.clock.expired) space.blameDemands();
  }

  /** Sets the clock's bound. */
  prove(): void {
    const space = this.space;
    space.clock.bound = space.presolve.rateCeiling;
    if (this.promising) this.lowerBound(BOUND_TOLERANCE * space.search.relaxation.value);
    else this.refute();
    space.clock.report();
  }

  /** Where the relaxation has no solution, its value falls without end. This follows it until the bound does too. */
  private refute(): void {
    const space = this.space;
    const floor = space.model.leastSumRate();
    const unit = space.market.unit;
    let depth = 4 * unit * <f64>space.model.channelCount;
    space.search.relaxation.relaxedFloors = true;
    space.search.relaxation.startAfresh();
    for (let push = 0; push < MOST_PUSHES && space.clock.bound >= floor; push++, depth *= 8) {
      space.search.minimise(unit, 0.1 * unit, floor - depth);
      this.lowerBound(0.1 * depth);
      space.blameDemands();
      space.search.anchors.moveIfWorth(0);
    }
  }

  private lowerBound(tolerance: f64): void {
    const space = this.space;
    space.clock.bound = smaller(space.clock.bound, space.bound.prove(space.search.point, tolerance));
  }
}
