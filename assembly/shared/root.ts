import { PosedProblem } from "../decomposition/posed-problem";
import { Reals } from "../math/arrays";
import { Allocation } from "../model/allocation";
import { Reception } from "../model/reception";
import { Rows } from "../model/rows";
import { Domain } from "./domain";
import { Network } from "./network";
import { Propagation } from "./proof/propagation";

/** The root of the proof where pairs share channels: the presolve's limits, narrowed by propagation, and multipliers to start from. */
export class Root {
  readonly network: Network;
  readonly domain: Domain;
  /** That of the domain's least splits. */
  readonly reception: Reception;
  readonly prices: Rows;
  /** Whether it is empty, or under a fair objective worth nothing. No one device is the cause then, so the search reports it. */
  isEmpty: bool = false;
  /** The order of the value's size. Where it can only be 0, the search is for a feasible point, and any scale will do. */
  scale: f64 = 1;
  private propagation: Propagation;
  private fullPower: Reals;

  constructor(readonly posed: PosedProblem) {
    const network = new Network(posed.model, posed.presolve);
    const domain = new Domain(network);
    const reception = new Reception(posed.model);
    this.network = network;
    this.domain = domain;
    this.reception = reception;
    this.prices = new Rows(posed.model.pairStride);
    this.propagation = new Propagation(network, domain, reception, posed.work);
    this.fullPower = Reals.zeros(network.pairCount);
    this.fullPower.fill(1, network.pairCount);
  }

  /** After the presolve. It also sets the objective's scale. */
  build(): void {
    const posed = this.posed;
    const ceiling = posed.presolve.ceiling;
    this.domain.adopt(posed.presolve, posed.restriction);
    this.isEmpty = !this.propagation.run() || (posed.objective.isFair && ceiling == 0);
    this.scale = ceiling > 0 ? ceiling : 1;
    this.prices.clear();
    posed.objective.start(this.prices, posed.presolve.rates, this.fullPower);
  }
}

/** Proves bounds from the root on. `Solver` explains the calls. */
export interface Prover {
  /** Offers the local maximum near this allocation, if that takes more than the proof does anyway. */
  polish(allocation: Allocation): void;
  boundRoot(gap: f64): void;
  search(gap: f64, budget: f64): bool;
  budget(gap: f64): f64;
  passes(): i32;
}
