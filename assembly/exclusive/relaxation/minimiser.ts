// Minimises the relaxation over the multipliers, by a damped Newton method. Each method leaves it evaluated where it ends.
import { clamp, larger, smaller } from "../../math/scalar";
import { Rows } from "../../model/rows";
import { WorkLimit } from "../../solvers/work-limit";
import * as tuning from "../../tuning";
import { Linearisation } from "./linearisation";
import { NewtonStep } from "./newton-step";
import { Relaxation } from "./relaxation";

export class Minimiser {
  readonly linearisation: Linearisation;
  private newton: NewtonStep;
  private origin: Rows;

  constructor(
    private relaxation: Relaxation,
    private work: WorkLimit,
  ) {
    this.linearisation = new Linearisation(relaxation);
    this.newton = new NewtonStep(relaxation, work);
    this.origin = new Rows(relaxation.model.pairStride);
  }

  /** Follows the minimum from the smoothing `tau` down to `finalTau`. Returns the tau reached with a value over `cutoff`. */
  cool(tau: f64, finalTau: f64, cutoff: f64): f64 {
    const relaxation = this.relaxation;
    relaxation.value = -Infinity;
    relaxation.listLinks(tau);
    for (; tau > finalTau && !this.work.expired; tau = larger(finalTau, tuning.COOLING * tau)) {
      const goal = relaxation.objective.scoreOf(cutoff, relaxation.point.multipliers);
      this.minimise(tau, goal, tuning.ROOT_LOOSENESS);
      this.linearisation.moveIfWorth(-1);
      if (relaxation.hardValue < goal) break;
      this.followValue(0);
    }
    return tau;
  }

  /**
   * Minimises, down to a score of `goal` at most, and moves the linearisation point in turn while that matters.
   * `looseness` multiplies the tolerances.
   */
  settle(tau: f64, goal: f64, looseness: f64, followsValue: bool): void {
    const stake = looseness * looseness * tuning.LINEARISATION_STAKE * tau * this.relaxation.sizeFactor;
    this.relaxation.listLinks(tau);
    this.minimise(tau, goal, looseness);
    for (let moves = 0; moves < tuning.MOST_LINEARISATIONS && !this.work.expired; moves++) {
      const moved = this.linearisation.moveIfWorth(stake);
      if (!(followsValue && this.relaxation.hardValue >= goal && this.followValue(tau)) && !moved) break;
      this.minimise(tau, goal, looseness);
    }
  }

  /** Dinkelbach's rule: aims the objective at the value that the score suggests, if that moves it by more than `worth`. */
  private followValue(worth: f64): bool {
    const relaxation = this.relaxation;
    const objective = relaxation.objective;
    const multipliers = relaxation.point.multipliers;
    const score = relaxation.hardValue;
    const estimate = objective.estimate(score, multipliers, relaxation.pairPower);
    const looseness = abs(objective.valueOf(score, multipliers) - estimate) * objective.size(1);
    return (looseness > worth || (looseness > 0 && -score > worth)) && objective.aim(multipliers, estimate);
  }

  private minimise(tau: f64, goal: f64, looseness: f64): void {
    const relaxation = this.relaxation;
    const tolerance = looseness * tuning.IMBALANCE * tau * relaxation.sizeFactor;
    let reach: f64 = 1;
    if (this.work.expired) return;
    relaxation.evaluate(tau);
    for (
      let steps = 0, stalls = 0;
      steps < tuning.MOST_DUAL_STEPS && relaxation.hardValue >= goal && !this.work.expired;
      steps++
    ) {
      if (this.newton.prepare(reach) <= tolerance) break;
      const slope = this.newton.find(tau);
      const before = relaxation.value;
      const length = slope < 0 ? this.searchLine(tau, slope, goal) : 0;
      stalls = before - relaxation.value < tuning.STALL * tau ? stalls + 1 : 0;
      if (length == 0 || stalls == 2) break;
      reach = length == 1 ? smaller(3 * reach, 4) : larger(reach * length, 0.1 * reach);
    }
  }

  /** Backtracks along the step; returns the length taken, or 0 if none gained. */
  private searchLine(tau: f64, slope: f64, goal: f64): f64 {
    const relaxation = this.relaxation;
    const multipliers = relaxation.point.multipliers;
    const step = this.newton.step.all;
    const start = relaxation.value;
    let length: f64 = 1;
    this.origin.copy(multipliers);
    for (let tries = 0; tries < tuning.MOST_BACKTRACKS; tries++) {
      multipliers.all.addScaled(length, step, multipliers.size);
      relaxation.evaluate(tau);
      const rise = relaxation.value - start;
      if (rise <= tuning.ARMIJO * length * slope || relaxation.hardValue < goal) return length;
      // The tangents at both ends meet near the wall that the step ran into.
      const endSlope = relaxation.slack.all.dot(step, multipliers.size);
      const wall = (endSlope * length - rise) / (endSlope - slope);
      length = clamp(wall, 0.03 * length, 0.9 * length);
      multipliers.copy(this.origin);
    }
    relaxation.evaluate(tau);
    return 0;
  }
}
