import { Reals } from "../math/arrays";
import { Objective } from "./objective";

/** sum w R. The users' rates, where they count, are part of each link's value. */
export class SumRate extends Objective {
  value(rates: Reals, powers: Reals): f64 {
    return this.weightedSum(rates);
  }
}
