// Weighted MMSE (Shi, Razaviyayn, Luo and He 2011) for single antennas, in the amplitudes v = sqrt(p). With the MMSE
// receiver and its weight put in, one iteration is
//
//   harm_i = w_i a_i p_i / (I_i (I_i + a_i p_i))       v_k = (w_k a_k v_k / I_k) / (a_k harm_k + sum_i g_ki harm_i + mu_k)
//
// on each channel, where mu_k >= 0 is the least that keeps link k's powers on all channels within its cap.
//
// Closed-form fractional programming (Shen and Yu 2018) is the same iteration: its y^2 is this harm.
import { Reals } from "../math/arrays";
import { add, div, greater, mul, mulAdd, splat, sub } from "../math/simd";
import { Channel } from "../shared/channel/channel";
import { WorkLimit } from "../solvers/work-limit";

/** As papers run it. */
const ITERATIONS = 100;
/** Newton's method for mu ends when the powers exceed the cap by less than this share, which is then scaled away. */
const CAP_TOLERANCE: f64 = 1e-12;
const MOST_CAP_STEPS = 50;
/** A power is dropped here, before it becomes subnormal, which is slow. From 1e-100, some still come back. */
const VANISHED: f64 = 1e-280;

export class Wmmse {
  /** The numerator of each v, and its denominator without mu. Like `power`, they have a row for each channel. */
  private pull: Reals;
  private toll: Reals;
  private disturbance: Reals;
  private harm: Reals;

  constructor(
    private channels: Array<Channel>,
    private power: Reals,
    private work: WorkLimit,
  ) {
    const stride = channels[0].stride;
    this.pull = Reals.zeros(channels.length * stride);
    this.toll = Reals.zeros(channels.length * stride);
    this.disturbance = Reals.zeros(stride);
    this.harm = Reals.zeros(stride);
  }

  /** Goes on from `power`, which stays within the caps wherever the work limit stops it. */
  run(): void {
    const count = this.channels[0].count;
    for (let iteration = 0; iteration < ITERATIONS && !this.work.expired; iteration++) {
      for (let j = 0; j < this.channels.length; j++) this.receive(j);
      for (let k = 0; k < count; k += 2) this.transmit(k);
    }
  }

  /** Whether link k's amplitude on the first channel would be over a half of its cap's, were there no cap. */
  exceedsHalf(k: i32): bool {
    return 2 * this.pull[k] > this.toll[k];
  }

  private receive(j: i32): void {
    const channel = this.channels[j];
    const count = channel.count;
    const power = this.power.from(j * channel.stride);
    const pull = this.pull.from(j * channel.stride);
    const toll = this.toll.from(j * channel.stride);
    channel.disturb(power, this.disturbance);
    for (let i = 0; i < count; i += 2) {
      const own = channel.own.two(i);
      const p = power.two(i);
      const disturbance = this.disturbance.two(i);
      const gain = div(mul(channel.weight.two(i), own), disturbance);
      const heard = mulAdd(own, p, disturbance);
      const harm = div(mul(gain, p), heard);
      this.harm.setTwo(i, harm);
      pull.setTwo(i, mul(gain, f64x2.sqrt(p)));
      toll.setTwo(i, mulAdd(own, harm, splat(f64.MIN_NORMAL_VALUE)));
    }
    channel.addTolls(this.harm, toll);
    this.work.spend((count * count) >> 4);
  }

  /** Links k and k + 1. Newton's method on 1 / |v| = 1 rises to mu from the value at which the largest v is 1. */
  private transmit(k: i32): void {
    const stride = this.channels[0].stride;
    const end = this.channels.length * stride;
    const pull = this.pull;
    const toll = this.toll;
    const power = this.power;
    const one = splat(1);
    let mu = splat(0);
    let total = one;
    for (let at = k; at < end; at += stride) mu = greater(mu, sub(pull.two(at), toll.two(at)));
    for (let step = 0; step < MOST_CAP_STEPS; step++) {
      let slope = splat(0);
      total = splat(0);
      for (let at = k; at < end; at += stride) {
        const v = div(pull.two(at), add(toll.two(at), mu));
        power.setTwo(at, mul(v, v));
        total = mulAdd(v, v, total);
      }
      if (!v128.any_true(f64x2.gt(total, splat(1 + CAP_TOLERANCE)))) break;
      for (let at = k; at < end; at += stride) slope = add(slope, div(power.two(at), add(toll.two(at), mu)));
      mu = greater(mu, add(mu, div(mul(total, sub(f64x2.sqrt(total), one)), slope)));
    }
    for (let at = k; at < end; at += stride) {
      power.setTwo(at, v128.and(div(power.two(at), greater(one, total)), f64x2.gt(power.two(at), splat(VANISHED))));
    }
  }
}
