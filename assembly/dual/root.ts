import { larger, smaller } from "../math/scalar";
import { Workspace } from "./workspace";
import { dbg, knob } from "../tune";

/** What missing a whole demand may be priced at, over a typical link's worth, for each channel. */
const PENALTY: f64 = 1e4;
const MOST_STAGES = 12;

/** The prices before any branching, and the bound that they prove. */
export class Root {
  /** Whether the relaxation seems to have a solution. */
  promising: bool = false;

  constructor(private space: Workspace) {}

  /** Screens the served pairs and lifts all restrictions. Tells whether no device is hopeless by itself. */
  prepare(): bool {
    const space = this.space;
    const search = space.search;
    space.market.oneChannelEach = space.market.sharedSplit = false;
    if (!space.screen.run()) return false;
    search.guess();
    search.penalty = PENALTY * search.unit * <f64>max(space.model.channelCount, 10);
    return true;
  }

  /** Finds the prices, cooling by stages. */
  price(): void {
    const space = this.space;
    const search = space.search;
    const floor = space.model.leastSumRate();
    space.incumbent.adopt(space.market, knob(15, 100) * search.unit);
    search.relaxation.relaxedFloors = false;
    search.guess();
    const last = space.tau;
    const size = space.sizeFactor;
    let tau = (knob(1, 2) * search.unit) / larger(1, knob(27, 1) * Math.pow(<f64>space.model.pairCount / 5, 0.3));
    for (let stage = 0; stage < MOST_STAGES; stage++) {
      search.minimise(tau, knob(2, 0.5) * tau * size, floor, 30);
      dbg(1, tau, search.relaxation.value, search.relaxation.hardValue, search.relaxation.passes);
      const short = search.relaxation.hardValue < floor;
      if (space.clock.expired || stage + 1 == MOST_STAGES) break;
      if (!search.reanchorIfWorth(tau == last || short ? knob(3, 0.3) * last * size : -1)) break;
      if (!short) tau = larger(last, tau * knob(4, 0.3));
    }
    space.save(space.root);
    this.promising = search.relaxation.hardValue >= floor;
  }

  /** Sets the clock's bound. Where the relaxation has no solution, its prices are driven apart until they prove so. */
  prove(): void {
    const space = this.space;
    const search = space.search;
    const clock = space.clock;
    const floor = space.model.leastSumRate();
    const size = search.unit * <f64>space.model.channelCount;
    clock.bound = space.screen.rateCeiling;
    if (this.promising) {
      clock.bound = smaller(clock.bound, space.bound.prove(search.point, knob(16, 1e-3) * search.relaxation.value));
    }
    search.relaxation.relaxedFloors = !this.promising;
    for (let push = 0; !this.promising && push < 3 && clock.bound >= floor; push++) {
      const depth = size * <f64>(4 << (3 * push));
      search.minimise(search.unit, search.unit, floor - depth, 15);
      clock.bound = smaller(clock.bound, space.bound.prove(search.point, 0.1 * depth));
      search.reanchorIfWorth(0);
    }
    clock.report();
  }
}
