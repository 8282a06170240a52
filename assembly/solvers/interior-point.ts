// The one primal-dual interior-point method. A problem supplies its inequalities, its Newton step and its test for the end.
import { records } from "../math/arrays";
import { clamp, larger, smaller, square } from "../math/scalar";
import * as tuning from "../tuning";
import { Tally } from "./inequality";
import { WorkLimit } from "./work-limit";

export enum Progress {
  Going,
  Converged,
  Failed,
}

export abstract class InteriorPoint {
  /** Of all runs. */
  iterations: i32 = 0;
  protected readonly tally: Tally = records<Tally>(1)[0];
  /** The last step's share of Newton's, in the variables and in the multipliers. */
  protected primal: f64 = 1;
  protected dual: f64 = 1;

  constructor(protected work: WorkLimit) {}

  /** Measures every inequality into the tally, and tells whether to go on. */
  protected abstract measure(iteration: i32): Progress;
  /** The complementarity that no step should aim below. */
  protected abstract leastComplementarity(): f64;
  /** Finds Newton's step towards slack x multiplier = tau, and notes in the tally how far it goes. False is a breakdown. */
  protected abstract findStep(tau: f64): bool;
  /** Moves by the shares `primal` and `dual` of that step. */
  protected abstract advance(): void;

  /** The first step aims at the share `centring` of the complementarity. Tells whether the method converged. */
  protected iterate(centring: f64): bool {
    const tally = this.tally;
    for (let iteration = 0; iteration < tuning.MOST_ITERATIONS; iteration++) {
      tally.reset();
      const progress = this.measure(iteration);
      if (progress != Progress.Going || this.work.expired) return progress == Progress.Converged;
      const tau = larger(centring * tally.complementarity, this.leastComplementarity()) / tally.count;
      if (!this.findStep(tau)) return false;
      this.primal = 1 / larger(1, tally.primalShrink / tuning.TO_BOUNDARY);
      this.dual = 1 / larger(1, tally.dualShrink / tuning.TO_BOUNDARY);
      this.advance();
      this.iterations++;
      // After a long step the point is near the central path, and tau can fall fast.
      centring = clamp(square(1 - smaller(this.primal, this.dual)), tuning.LEAST_CENTRING, tuning.MOST_CENTRING);
    }
    return false;
  }
}
