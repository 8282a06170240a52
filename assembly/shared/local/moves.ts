// A local search over which links of one channel are on, and at which levels. The power control settles each move.
import { FAINT, GENEROUS } from "../../allowances";
import { Reals } from "../../math/arrays";
import { larger, smaller } from "../../math/scalar";
import { placeOfLargest } from "../../math/select";
import { WorkLimit } from "../../solvers/work-limit";
import * as tuning from "../../tuning";
import { ActiveLinks } from "./active-links";
import { PowerControl } from "./power-control";

const NO_RIVAL = -1;
const ALL_RIVALS = -2;

export class Moves {
  readonly control: PowerControl;
  /** The channel's worth as it stands. */
  worth: f64 = 0;
  /** The pair that the last `force` put off the channel, or -1. */
  displaced: i32 = -1;
  private clashes: Reals;

  constructor(
    readonly links: ActiveLinks,
    private work: WorkLimit,
  ) {
    this.control = new PowerControl(links, work);
    this.clashes = Reals.zeros(links.model.places + 2);
  }

  /** Settles the powers alone. */
  settle(steps: i32, tolerance: f64): void {
    this.worth = this.control.settle(steps, tolerance, -Infinity);
    this.links.keep();
  }

  /** Tries a move of each pair in turn, from `first` on. With `toTheEnd`, it goes round until none gains. Tells whether any did. */
  improve(first: i32, toTheEnd: bool): bool {
    const count = this.links.model.pairCount;
    let gained = false;
    if (this.links.model.hasUsers) gained = this.flipUser();
    for (let i = first, left = count, turns = 0; left > 0 && !this.work.expired; i = i + 1 < count ? i + 1 : 0) {
      const n = this.links.linkOf[i];
      const moved = n >= 0 && this.links.power[n] > FAINT ? this.leave(n) || this.changePower(n) : this.enter(i);
      left = moved && toTheEnd && turns++ < tuning.MOST_MOVES_A_PAIR * count ? count - 1 : left - 1;
      if (moved) gained = true;
    }
    return gained;
  }

  /** The user's best power is mostly at one end of its range. */
  private flipUser(): bool {
    const links = this.links;
    const user = links.user;
    if (user.energy + user.weight == 0 || links.count == 0 || user.low == user.high) return false;
    links.q = links.q > 0.5 * user.high ? larger(user.low, links.model.userFloor[links.channel]) : user.high;
    return this.conclude(-1);
  }

  private leave(n: i32): bool {
    const link = this.links.at(n);
    if (link.keep == Infinity || (link.floor == 0 && link.low == FAINT)) return false;
    this.links.shift(n, 0);
    return this.conclude(-1);
  }

  /** Tries the next level up and down; or, where power earns more than it costs, the highest. */
  private changePower(n: i32): bool {
    const links = this.links;
    const levels = links.model.levels;
    const link = links.at(n);
    const p = links.power[n];
    if (!links.terms.onLevels)
      return link.energy > link.price && p < 0.5 * link.high && this.tryPower(n, smaller(1, link.high));
    const higher = levels.atLeast(links.pair[n], p * GENEROUS);
    const lower = levels.atMost(links.pair[n], p / GENEROUS);
    return (
      (higher <= link.high && this.tryPower(n, higher)) || (lower > 0 && lower >= link.low && this.tryPower(n, lower))
    );
  }

  private tryPower(n: i32, p: f64): bool {
    this.links.shift(n, p);
    return this.conclude(n);
  }

  /** Turns pair i on, beside the others or in place of the link that it clashes with most. */
  private enter(i: i32): bool {
    const links = this.links;
    const wasOn = links.linkOf[i] >= 0;
    const n = wasOn ? links.linkOf[i] : links.push(i);
    if (n < 0) return false;
    const link = links.at(n);
    const hasRoom = links.count <= links.model.places;
    const isNeeded = link.need > 0 || (link.bonus > 0 && !wasOn && link.low > 0);
    if (link.bonus > -Infinity) {
      if (isNeeded && hasRoom && this.tryEntry(n, NO_RIVAL)) return true;
      this.measureClashes(n);
      for (let turn = hasRoom ? 1 : tuning.FULL_CHANNEL_RIVALS; turn > 0; turn--) {
        const rival = this.nextRival();
        if (rival >= 0 && this.tryEntry(n, rival)) return true;
      }
      if (!isNeeded && hasRoom && this.tryEntry(n, NO_RIVAL)) return true;
      if (link.dueWeight > 0 && link.dueBase < 1 && this.tryEntry(n, ALL_RIVALS)) return true;
      if (isNeeded && hasRoom && !wasOn && link.floor == 0 && link.low > 0 && this.tryPower(n, link.low)) return true;
    }
    if (!wasOn) links.pop();
    return false;
  }

  private tryEntry(n: i32, rival: i32): bool {
    return this.beginEntry(n, rival, false) && this.conclude(n);
  }

  /** Puts link n at its water-filling power, or at an SINR that gives the others time to make way. False if it is far from paying. */
  private beginEntry(n: i32, rival: i32, always: bool): bool {
    const links = this.links;
    const link = links.at(n);
    let disturbance = links.disturbance(n);
    let toll = links.toll[n];
    if (rival >= 0) {
      disturbance = larger(link.noise, disturbance - links.to(n)[rival] * links.power[rival]);
      toll -= links.from(n)[rival] * links.harm[rival];
    }
    if (rival == ALL_RIVALS) {
      for (let m = 0; m < links.count; m++) if (m != n && links.at(m).keep < Infinity) links.shift(m, 0);
      links.q = larger(links.user.low, links.model.userFloor[links.channel]);
      disturbance = links.disturbance(n);
      toll = 0;
    }
    const tax = larger(0, toll) + this.control.basePrice * link.toBase;
    const cost = larger(0, tax + link.price - link.energy);
    const unit = disturbance / link.own;
    const pays = link.firstWeight > (rival >= 0 ? tuning.SWAP_PROMISE : tuning.ENTRY_PROMISE) * cost * unit;
    if (!(pays || always || rival == ALL_RIVALS || (link.low > 0 && link.bonus > 0))) return false;
    // Where the pair lacks rate, the link starts with what makes that up.
    const due =
      link.dueWeight > 0 && link.dueBase < 1 ? Math.expm1(smaller(100, (1 - link.dueBase) / link.dueScale)) : 0;
    const least = larger(link.floor, due) * unit;
    let p = smaller(1, larger(larger(least, due > 0 ? 0 : tuning.ENTRY_SINR * unit), link.weight / cost - unit));
    // Beyond the pair's budget, its price rises by `bend`.
    if (link.bend > 0) p = smaller(p, larger(link.floor * unit, link.kink + sqrt(link.firstWeight / link.bend)));
    if (rival >= 0) links.shift(rival, 0);
    links.tax[n] = tax;
    links.shift(n, links.allowed(n, p));
    return true;
  }

  /** How much each link that may go off clashes with link n, by their shares of each other's disturbance. */
  private measureClashes(n: i32): void {
    const links = this.links;
    const disturbance = links.disturbance(n);
    const entry = (tuning.ENTRY_SINR * disturbance) / links.at(n).own;
    const perDisturbance = 1 / disturbance;
    for (let m = 0; m < links.count; m++) {
      const caused = entry * links.from(n)[m];
      const clash = links.to(n)[m] * links.power[m] * perDisturbance + caused / (links.disturbance(m) + caused);
      this.clashes[m] = m == n || links.at(m).keep == Infinity ? -Infinity : clash;
    }
  }

  private nextRival(): i32 {
    const rival = placeOfLargest(this.clashes, this.links.count);
    if (rival >= 0) this.clashes[rival] = -Infinity;
    return rival;
  }

  /** Settles the move that was made, and keeps it if that gains and leaves link n on. */
  private conclude(n: i32): bool {
    const links = this.links;
    const target = this.worth + links.terms.leastGain;
    const worth = this.settleTrial(target);
    if (!(worth > target) || (n >= 0 && links.power[n] == 0)) {
      links.undo();
      return false;
    }
    this.worth = worth;
    links.keep();
    return true;
  }

  private settleTrial(target: f64): f64 {
    const links = this.links;
    const worth = this.control.settle(
      tuning.TRIAL_STEPS,
      links.terms.hasFloors ? tuning.HELD_CHANGE : tuning.TRIAL_CHANGE,
      target,
    );
    return links.isBearable ? worth : -Infinity;
  }

  /** Gives pair i this power, or turns it off, whatever that costs. */
  demote(i: i32, p: f64): void {
    this.links.shift(this.links.linkOf[i], p);
    this.settle(tuning.TRIAL_STEPS, tuning.HELD_CHANGE);
  }

  /**
   * Turns pair i on in the best way, whatever that costs, and returns the gain; -Infinity if there is no way. A link that it
   * displaces is counted on to meet its pair's needs elsewhere, so the gain includes most of their fines.
   */
  force(i: i32): f64 {
    const links = this.links;
    const before = this.worth;
    const wasOn = links.linkOf[i] >= 0;
    const n = wasOn ? links.linkOf[i] : links.push(i);
    let best = -Infinity;
    let chosen = NO_RIVAL;
    this.displaced = -1;
    if (n < 0) return best;
    this.measureClashes(n);
    const hasRoom = links.count <= links.model.places;
    for (let turn = hasRoom ? 0 : 1; turn <= (hasRoom ? 1 : tuning.FULL_CHANNEL_RIVALS); turn++) {
      const rival = turn == 0 ? NO_RIVAL : this.nextRival();
      if (turn > 0 && rival < 0) break;
      const hope = rival < 0 ? 0 : tuning.HOPED_RECOVERY * links.at(rival).need;
      this.beginEntry(n, rival, true);
      const worth = this.settleTrial(best - hope) + hope;
      if (worth > best && links.power[n] > 0) {
        best = worth;
        chosen = rival;
      }
      links.undo();
    }
    if (best == -Infinity) {
      if (!wasOn) links.pop();
      return best;
    }
    if (chosen >= 0) this.displaced = links.pair[chosen];
    this.beginEntry(n, chosen, true);
    this.worth = this.settleTrial(-Infinity);
    links.keep();
    return best - before;
  }
}
