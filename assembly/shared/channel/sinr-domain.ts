// A node of the search on SINRs: for each link a range of power, a range of SINR, and whether it must be on.
// A link is loud if its least power is above 0, off if its greatest is 0, and silent otherwise.
import { EASED } from "../../allowances";
import { Reals } from "../../math/arrays";
import { larger, smaller } from "../../math/scalar";
import { div, greater, lesser, mul, splat, sub } from "../../math/simd";
import { WorkLimit } from "../../solvers/work-limit";
import { Channel, LinkState } from "./channel";
import { LeastPowers } from "./least-powers";

/** The state is this many arrays, and one more vector. */
const ARRAYS = 7;

export class SinrDomain {
  readonly low: Reals;
  readonly high: Reals;
  readonly sinrLow: Reals;
  readonly sinrHigh: Reals;
  /** 1 for a link that is on, and else 0. */
  readonly on: Reals;
  /** Where the last relaxation ended, and the next one starts. */
  readonly point: Reals;
  readonly multiplier: Reals;
  /** From `tighten`: how many more links may be on, and the most noise and interference that each receiver can get. */
  vacancies: i32 = 0;
  readonly mostDisturbance: Reals;
  readonly least: LeastPowers;
  private inverseRoom: Reals;
  private size: i32;

  constructor(
    private channel: Channel,
    private work: WorkLimit,
  ) {
    const stride = channel.stride;
    const state = Reals.zeros(ARRAYS * stride + 2);
    this.size = ARRAYS * stride + 2;
    this.least = new LeastPowers(channel, work);
    this.low = state;
    this.high = state.from(stride);
    this.sinrLow = state.from(2 * stride);
    this.sinrHigh = state.from(3 * stride);
    this.on = state.from(4 * stride);
    this.point = state.from(5 * stride);
    this.multiplier = state.from(6 * stride);
    this.mostDisturbance = Reals.zeros(stride);
    this.inverseRoom = Reals.zeros(stride);
  }

  static bytes(channel: Channel): usize {
    return (<usize>(ARRAYS * channel.stride + 2)) << 3;
  }

  /** The node holds only points where this link or a later one is at its cap; -1 if there is no such condition. */
  get firstAtCap(): i32 {
    return <i32>this.low[this.size - 1];
  }

  set firstAtCap(link: i32) {
    this.low[this.size - 1] = <f64>link;
  }

  /** Puts that link at its cap, and writes out the node in which a later one is. Tells whether there is a later one. */
  chooseAtCap(sibling: usize): bool {
    const channel = this.channel;
    let k = this.firstAtCap;
    while (k + 1 < channel.count && channel.highest[k] == 0) k++;
    this.firstAtCap = k + 1;
    this.saveTo(sibling);
    this.firstAtCap = -1;
    this.low[k] = channel.highest[k];
    this.on[k] = 1;
    return k + 1 < channel.count;
  }

  /** Becomes the whole problem, to be relaxed from these powers. */
  reset(start: Reals): void {
    const channel = this.channel;
    this.low.fill(0, this.size);
    this.firstAtCap = -1;
    this.high.copy(channel.highest, channel.count);
    this.sinrHigh.fill(Infinity, channel.count);
    this.point.copy(start, channel.count);
    for (let k = 0; k < channel.count; k++) this.on[k] = channel.state[k] == LinkState.On ? 1 : 0;
  }

  saveTo(state: usize): void {
    changetype<Reals>(state).copy(this.low, this.size);
  }

  loadFrom(state: usize): void {
    this.low.copy(changetype<Reals>(state), this.size);
  }

  /** Shrinks the ranges by what the constraints imply. False proves that the node is empty. */
  tighten(): bool {
    if (!this.applyStates() || !this.least.solveOnLevels(this.low, this.high, this.sinrLow)) return false;
    this.low.copy(this.least.power, this.channel.count);
    this.work.spend((this.channel.count * this.channel.count) >> 3);
    this.capByResponses();
    return this.capByDisturbance();
  }

  /** A link that is on has its least power and its floor, and takes a place. */
  private applyStates(): bool {
    const channel = this.channel;
    const on = this.on;
    let vacancies = channel.maxActive;
    for (let k = 0; k < channel.count; k++) {
      if (on[k] == 0 && this.low[k] == 0 && this.sinrLow[k] == 0) continue;
      on[k] = 1;
      vacancies -= <i32>(k != channel.user);
      this.low[k] = larger(this.low[k], channel.lowest[k]);
      this.sinrLow[k] = larger(this.sinrLow[k], channel.floor[k]);
      if (this.high[k] == 0 || this.low[k] > this.high[k]) return false;
    }
    for (let k = 0; k < channel.count && vacancies == 0; k++) this.high[k] *= on[k];
    this.vacancies = vacancies;
    return vacancies >= 0;
  }

  /** A link may rise until the disturbance that it causes, with the others' response, is more than some floor can bear. */
  private capByResponses(): void {
    const channel = this.channel;
    const count = channel.count;
    const least = this.least;
    const inverseRoom = this.inverseRoom;
    const high = this.high;
    for (let i = 0; i < count; i += 2) {
      // beta / (high - beta I), or 0 for a link that is off.
      const beta = least.beta.two(i);
      const room = sub(mul(high.two(i), splat(1 / EASED)), mul(beta, least.disturbance.two(i)));
      inverseRoom.setTwo(i, greater(splat(0), div(beta, room)));
    }
    for (let k = 0; k < count; k++) {
      if (high[k] == 0) continue;
      const response = least.response(k);
      let loads = splat(0);
      for (let i = 0; i < count; i += 2) loads = greater(loads, mul(response.two(i), inverseRoom.two(i)));
      const load = larger(f64x2.extract_lane(loads, 0), f64x2.extract_lane(loads, 1));
      const ownResponse = least.ownResponse(k);
      const p = smaller(high[k], (this.low[k] + ownResponse / load) * (1 / EASED));
      const disturbance = least.disturbance[k] + (response[k] * (p - this.low[k])) / ownResponse;
      high[k] = p;
      this.sinrHigh[k] = smaller(this.sinrHigh[k], (channel.own[k] * p) / (EASED * disturbance));
    }
  }

  /** With I at its most: SINR >= a low / I, and p <= (the greatest SINR) I / a. */
  private capByDisturbance(): bool {
    const channel = this.channel;
    const count = channel.count;
    const high = this.high;
    const most = this.mostDisturbance;
    channel.disturb(high, most);
    for (let k = 0; k < count; k += 2) {
      const own = channel.own.two(k);
      const gain = div(mul(splat(EASED), own), most.two(k));
      this.sinrLow.setTwo(k, greater(this.sinrLow.two(k), mul(gain, this.low.two(k))));
      high.setTwo(k, lesser(high.two(k), div(this.sinrHigh.two(k), gain)));
    }
    for (let k = 0; k < count; k++) {
      if (channel.hasLevels) high[k] = channel.levelAtMost(k, high[k]);
      const least = larger(this.low[k], channel.lowest[k]);
      if (high[k] >= least && this.sinrHigh[k] >= larger(this.sinrLow[k], channel.floor[k])) continue;
      if (this.on[k] > 0) return false;
      high[k] = 0;
    }
    return true;
  }
}
