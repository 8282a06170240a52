// A channel's user in the power control. Its floor is q >= v (1 + J), with J the pairs' interference at the base station. So J
// is free while q is at its least, then costs what a higher q costs, and may not pass the room that the highest q leaves.
import { FAINT, HUGE } from "../../allowances";
import { logOnePlus } from "../../math/elementary";
import { clamp, larger, smaller, square } from "../../math/scalar";
import * as tuning from "../../tuning";
import { ActiveLinks } from "./active-links";
import { energyWorthAt } from "./link-terms";

export class UserResponse {
  atBase: f64 = 0;
  /** The most J. */
  room: f64 = Infinity;
  /** The J up to which the least q meets the floor. */
  private spare: f64 = Infinity;
  /** For a unit of q: the harm to the pairs, and the worth as energy. Then how fast that worth falls, and the pull of the user's rate. */
  private harm: f64 = 0;
  private energy: f64 = 0;
  private bend: f64 = 0;
  private pull: f64 = 0;
  /** What a unit of J costs through q on its floor. */
  private throughFloor: f64 = 0;

  constructor(private links: ActiveLinks) {}

  /** Takes up the open channel. */
  open(): void {
    const v = this.links.model.userFloor[this.links.channel];
    this.room = this.links.user.high / v - 1;
    this.spare = v > 0 ? this.links.user.low / v - 1 : Infinity;
  }

  /** What a unit of J costs in all. */
  @inline get price(): f64 {
    return larger(0, this.throughFloor + this.links.strain) + (this.pull > 0 ? this.pull / (1 + this.atBase) : 0);
  }

  /** Returns the user's own terms. */
  measure(harm: f64, atBase: f64): f64 {
    const links = this.links;
    const user = links.user;
    const v = links.model.userFloor[links.channel];
    const q = links.q;
    let worth: f64 = 0;
    this.harm = harm;
    this.atBase = atBase;
    this.energy = this.bend = this.pull = 0;
    if (user.energy > 0) {
      const share = 1 / (1 + user.energyBend * larger(user.bendsFrom, q - user.anchor));
      this.energy = user.energy * square(share);
      this.bend = 2 * this.energy * user.energyBend * share;
      worth = energyWorthAt(user, q);
    }
    if (user.weight > 0) {
      const sinr = (links.model.uplink[links.channel] * q) / (1 + atBase);
      this.pull = (user.weight * sinr) / (1 + sinr);
      worth += user.weight * logOnePlus(sinr);
    }
    const excessHarm = larger(0, harm - this.energy - (this.pull > 0 ? this.pull / q : 0));
    this.throughFloor = v * excessHarm;
    // A q that lags under its floor is charged what catching up will cost.
    return worth - excessHarm * larger(0, v * (1 + atBase) - q);
  }

  @inline isMispriced(atBase: f64): bool {
    return this.links.strain != 0 || atBase > this.room || atBase < this.spare;
  }

  /** One step of Newton's method on 1 / J, which falls with its price by `slope`. Tells whether the price has moved. */
  reprice(atBase: f64, slope: f64, turn: i32): bool {
    const links = this.links;
    const strain = links.strain;
    const atTop = strain > 0 || (strain == 0 && atBase > this.room);
    const limit = atTop ? this.room : this.spare;
    if (!(limit > 0 && atBase > 0)) {
      links.strain = atBase > 0 ? larger(0, strain) : 0;
      return false;
    }
    const excess = atBase / limit - 1;
    if (abs(excess) < tuning.BASE_TOLERANCE) return false;
    // Links at their caps do not answer a small change, so the later turns take longer steps.
    const next = strain + (<f64>(1 << (2 * max(0, turn - 1))) * excess * atBase) / slope;
    links.strain = atTop ? clamp(next, 0, HUGE) : clamp(next, -this.throughFloor, 0);
    return links.strain != strain;
  }

  /** q moves by the ratio of its worth to its harm, but not past the point where the two meet. Tells whether it has moved. */
  move(tolerance: f64, most: f64): bool {
    const links = this.links;
    const user = links.user;
    const q = links.q;
    const gained = this.energy * q + this.pull;
    const ratio = this.harm > 0 ? smaller(tuning.MOST_USER_RISE, gained / (this.harm * larger(q, FAINT))) : Infinity;
    const damping = (this.bend * q) / this.harm;
    const wanted = this.harm > 0 ? (q * (ratio + damping)) / (1 + damping) : user.high;
    const least = larger(user.low, links.model.userFloor[links.channel] * (1 + this.atBase));
    const next = smaller(user.high, larger(least, smaller(wanted, most)));
    const moves = abs(next - q) > tolerance * q;
    if (moves || q < least || q > most) links.q = next;
    return moves;
  }
}
