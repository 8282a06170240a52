// One step of stabilised sequential quadratic programming (Wright 1998). With rows J_i, it nearly maximises
//
//   g'z - z'Hz / 2 - sum over i of max(0, t_i - rho_i J_i z)^2 / (2 rho_i)      over down <= z <= up,
//
// and max(0, t_i - rho_i J_i z) is row i's next multiplier. It walks along Newton's direction. Each bound that it meets,
// and each penalty that starts or ends, bends the direction by an update of rank one.
import { Ints, Reals } from "../math/arrays";
import { factor, substitute } from "../math/cholesky";
import { clamp, larger } from "../math/scalar";
import { even } from "../math/simd";
import * as tuning from "../tuning";

/** On the diagonal, this holds a variable in its place. */
const HELD: f64 = 1e150;

enum Row {
  Slack,
  Penalised,
  /** It has changed once in this step, and may not again. */
  Changed,
}

export class PenaltyStep {
  size: i32 = 0;
  readonly stride: i32;
  /** The upper triangle of H, which `solve` spoils, as it does g. */
  readonly hessian: Reals;
  readonly gradient: Reals;
  readonly down: Reals;
  readonly up: Reals;
  /** rho, and t, which becomes t - rho J z. */
  readonly penalty: Reals;
  readonly multiplier: Reals;
  /** z */
  readonly move: Reals;
  private rows: Reals;
  private inversePivot: Reals;
  private rowState: Ints;
  private isHeld: Ints;
  private rowSlope: Reals;
  /** The inverse of the Hessian in force is that of the factored one, less sum of bendWeight (bend)(bend)'. */
  private bends: Reals;
  private bendWeight: Reals = Reals.scratch(tuning.MOST_BENDS);
  private normal: Reals;

  constructor(capacity: i32) {
    const stride = even(capacity);
    this.stride = stride;
    this.hessian = Reals.scratch(stride * stride);
    this.rows = Reals.scratch(stride * stride);
    this.bends = Reals.scratch(tuning.MOST_BENDS * stride);
    this.gradient = Reals.zeros(capacity);
    this.down = Reals.zeros(capacity);
    this.up = Reals.zeros(capacity);
    this.penalty = Reals.zeros(capacity);
    this.multiplier = Reals.zeros(capacity);
    this.move = Reals.zeros(capacity);
    this.inversePivot = Reals.zeros(capacity);
    this.rowState = Ints.zeros(capacity);
    this.isHeld = Ints.zeros(capacity);
    this.rowSlope = Reals.zeros(capacity);
    this.normal = Reals.zeros(capacity);
  }

  /** There are as many rows as variables. Where the size is odd, the entry after the last must be 0, as in g. */
  @inline row(i: i32): Reals {
    return this.rows.from(i * this.stride);
  }

  solve(): void {
    const size = this.size;
    const direction = this.gradient;
    this.factorAtStart();
    substitute(this.hessian, size, this.stride, this.inversePivot, direction);
    this.move.fill(0, size);
    for (let bends = 0; bends < tuning.MOST_BENDS; bends++) {
      const event = this.walk();
      if (event < 0 || !this.bend(event, bends)) break;
    }
  }

  private factorAtStart(): void {
    const size = this.size;
    const stride = this.stride;
    const hessian = this.hessian;
    const gradient = this.gradient;
    for (let i = 0; i < size; i++) {
      this.rowState[i] = this.multiplier[i] > 0 ? Row.Penalised : Row.Slack;
      if (this.rowState[i] == Row.Slack) continue;
      const row = this.row(i);
      const penalty = this.penalty[i];
      gradient.addScaled(this.multiplier[i], row, size);
      for (let k = 0; k < size; k++) {
        const first = k & ~1;
        hessian.from(k * stride + first).addScaled(penalty * row[k], row.from(first), size - first);
      }
    }
    for (let k = 0; k < size; k++) {
      const held = (gradient[k] > 0 ? this.up[k] : this.down[k]) == 0;
      this.isHeld[k] = <i32>held;
      if (held) hessian[k * stride + k] = HELD;
    }
    factor(hessian, size, stride, this.inversePivot);
  }

  /** Goes to the first event, and names it: a variable, or `size` plus a row; -1 is the end of the direction. */
  private walk(): i32 {
    const size = this.size;
    const direction = this.gradient;
    const move = this.move;
    const multiplier = this.multiplier;
    const rowSlope = this.rowSlope;
    let event = -1;
    let length: f64 = 1;
    for (let k = 0; k < size; k++) {
      if (this.isHeld[k]) direction[k] = 0;
      const reached = move[k] + length * direction[k];
      const allowed = clamp(reached, this.down[k], this.up[k]);
      if (allowed == reached || direction[k] == 0) continue;
      length = larger(0, (allowed - move[k]) / direction[k]);
      event = k;
    }
    for (let i = 0; i < size; i++) {
      rowSlope[i] = -this.penalty[i] * this.row(i).dot(direction, size);
      const state = this.rowState[i];
      if (state == Row.Changed || multiplier[i] + length * rowSlope[i] > 0 == (state == Row.Penalised)) continue;
      length = clamp(-multiplier[i] / rowSlope[i], 0, length);
      event = size + i;
    }
    move.addScaled(length, direction, size);
    multiplier.addScaled(length, rowSlope, size);
    if (event >= 0 && event < size) move[event] = direction[event] > 0 ? this.up[event] : this.down[event];
    direction.scale(1 - length, size);
    return event;
  }

  /** Sherman and Morrison's formula, for a new term rho (normal)(normal)' in the Hessian. False if rounding spoils it. */
  private bend(event: i32, earlier: i32): bool {
    const size = this.size;
    let normal = this.normal;
    let softness: f64 = 0;
    if (event < size) {
      normal.fill(0, size);
      normal[event] = 1;
      this.isHeld[event] = 1;
    } else {
      const i = event - size;
      normal = this.row(i);
      softness = (this.rowState[i] == Row.Slack ? 1.0 : -1.0) / this.penalty[i];
      this.rowState[i] = Row.Changed;
    }
    const bend = this.bends.from(earlier * this.stride);
    bend.copy(normal, size);
    substitute(this.hessian, size, this.stride, this.inversePivot, bend);
    for (let m = 0; m < earlier; m++) {
      const other = this.bends.from(m * this.stride);
      bend.addScaled(-this.bendWeight[m] * other.dot(normal, size), other, size);
    }
    const divisor = softness + normal.dot(bend, size);
    if (!(softness < 0 ? divisor < 0 : divisor > 0)) return false;
    this.bendWeight[earlier] = 1 / divisor;
    this.gradient.addScaled(-normal.dot(this.gradient, size) / divisor, bend, size);
    return true;
  }
}
