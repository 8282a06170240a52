import { larger } from "../math/scalar";
import * as tuning from "../tuning";

/** What one pass over all inequalities finds out about the current point and the step from it. */
@unmanaged
export class Tally {
  count: f64;
  /** The sum of slack x multiplier. */
  complementarity: f64;
  /** The largest gap between a constraint and its slack, where the constraint is broken, over its scale. */
  violation: f64;
  /** The largest share of a slack, and of a multiplier, that a full step would remove. */
  primalShrink: f64;
  dualShrink: f64;

  @inline reset(): void {
    this.count = this.complementarity = this.violation = this.primalShrink = this.dualShrink = 0;
  }
}

/** c(x) >= 0, held as c(x) = slack with slack x multiplier = tau. Both stay positive; c(x) need not. */
@unmanaged
export class Inequality {
  value: f64;
  slack: f64;
  multiplier: f64;
  inverseSlack: f64;
  slackStep: f64;
  multiplierStep: f64;

  @inline start(value: f64, margin: f64, tau: f64): void {
    this.slack = larger(value, margin);
    this.multiplier = tau / this.slack;
  }

  @inline measure(value: f64, scale: f64, tally: Tally): void {
    this.value = value;
    this.inverseSlack = 1 / this.slack;
    tally.count += 1;
    tally.complementarity += this.slack * this.multiplier;
    if (-value > tally.violation * scale) tally.violation = -value / scale;
  }

  /** The weight of grad c grad c' in the Newton matrix. */
  @inline get stiffness(): f64 {
    return this.multiplier * this.inverseSlack;
  }

  /** The weight of grad c in the Newton right-hand side. */
  @inline pull(tau: f64): f64 {
    return (tau - this.multiplier * (this.value - this.slack)) * this.inverseSlack;
  }

  /**
   * One variable that `force` drives through this limit would cut every other's step short. This raises the multiplier
   * until it holds that force, and tells whether it had to. `usedPivot` stands in for the variable's true `pivot`.
   */
  @inline brace(force: f64, pivot: f64, usedPivot: f64): bool {
    const needed = force * this.inverseSlack;
    if (!(needed > tuning.OVERSHOOT * usedPivot && this.value > 0)) return false;
    this.multiplier += (needed / tuning.BRACED - pivot) * this.slack;
    return true;
  }

  /** Completes the step, given the change in c. */
  @inline follow(change: f64, tau: f64, tally: Tally): void {
    const slackStep = change + this.value - this.slack;
    this.setSteps(slackStep, (tau - this.multiplier * slackStep) * this.inverseSlack - this.multiplier, tally);
  }

  /** Completes the step, given the change in the multiplier. */
  @inline followMultiplier(change: f64, tau: f64, tally: Tally): void {
    this.setSteps((tau - this.slack * change) / this.multiplier - this.slack, change, tally);
  }

  @inline private setSteps(slackStep: f64, multiplierStep: f64, tally: Tally): void {
    this.slackStep = slackStep;
    this.multiplierStep = multiplierStep;
    tally.primalShrink = larger(tally.primalShrink, -slackStep * this.inverseSlack);
    tally.dualShrink = larger(tally.dualShrink, -multiplierStep / this.multiplier);
  }

  @inline advance(primal: f64, dual: f64): void {
    this.slack += primal * this.slackStep;
    this.multiplier += dual * this.multiplierStep;
  }
}
