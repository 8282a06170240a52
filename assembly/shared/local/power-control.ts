// The powers of the links that are on. A link's pull is y = d worth / d ln SINR, a unit of interference at its receiver does the
// harm y / disturbance, and a unit of its power pays a toll for the harm to the others. At a stationary point
//
//   p = y / (price + toll),
//
// which is iterated (Dahrouj, Yu and Tang 2012). A link that this would leave under its floor is held there, and its pull is
// then p (price + toll). So a step takes quadratic time, floors or not. Small changes are held back, so that a move stirs only
// its neighbours.
import { FAINT, GENEROUS } from "../../allowances";
import { Reals, Records, records } from "../../math/arrays";
import { roughShannon } from "../../math/elementary";
import { larger, smaller } from "../../math/scalar";
import { add, div, even, greater, lane, laneSum, lesser, mul, mulAdd, splat, sub, where } from "../../math/simd";
import { WorkLimit } from "../../solvers/work-limit";
import * as tuning from "../../tuning";
import { ActiveLinks } from "./active-links";
import { utility, utilitySlope } from "./link-terms";
import { UserResponse } from "./user-response";

/** What `measure` leaves for the next step, for two links. */
@unmanaged
class Response {
  /** The free power p' solves lift / p' = slope + tax + bend p'. */
  lift: v128;
  slope: v128;
  bend: v128;
  /** What a unit of power costs before tax, and the cost above which the link fades out. */
  cost: v128;
  fadesAt: v128;
  /** The power that meets the floor. */
  forFloor: v128;
}

export class PowerControl {
  /** What a unit of interference at the base station costs. */
  basePrice: f64 = 0;
  private responses: Records<Response>;
  private change: Reals;
  private wanted: Reals;
  private user: UserResponse;
  /** Whether a link's floor asks for more than its highest power, so that its pull is still growing. */
  private isStraining: bool = false;
  /** From `respond`: how fast the interference at the base station falls with its price. */
  private baseSlope: f64 = 0;

  constructor(
    private links: ActiveLinks,
    private work: WorkLimit,
  ) {
    const capacity = even(links.model.places + 2);
    this.responses = records<Response>(capacity >> 1);
    this.change = Reals.zeros(capacity);
    this.wanted = Reals.zeros(capacity);
    this.user = new UserResponse(links);
  }

  /**
   * Takes up to `steps` steps, and returns the channel's worth. Changes under the share `tolerance` are held back. It gives
   * up once the recent gains show that `target` is out of reach.
   */
  settle(steps: i32, tolerance: f64, target: f64): f64 {
    const links = this.links;
    if (links.model.hasUsers) this.user.open();
    let worth = this.measure(tolerance);
    for (let step = 0; step < steps && !this.work.expired; step++) {
      const harms = links.addTolls(this.change);
      const powers = links.terms.onLevels ? this.raiseLevels() : this.movePowers(tolerance);
      const userMoved = links.model.hasUsers && this.user.move(tolerance, this.mostUserPower());
      this.work.spend((((harms + powers + (links.terms.hasBends ? 64 : 24)) * links.count) >> 5) - 42);
      const previous = worth;
      worth = this.measure(tolerance);
      if (!(powers > 0 || userMoved || this.isStraining) || worth + tuning.HOPED_STEPS * abs(worth - previous) < target)
        break;
    }
    if (worth > target) links.addTolls(this.change);
    return worth;
  }

  /** Returns the channel's worth, and updates the harms that have changed by more than the share `tolerance`. */
  private measure(tolerance: f64): f64 {
    const links = this.links;
    const terms = links.terms;
    const hasBends = terms.hasBends;
    const hasFloors = terms.hasFloors;
    const hasDues = terms.hasDues;
    const stiffness = terms.stiffness;
    const zero = splat(0);
    const one = splat(1);
    const q = splat(links.q);
    let total = zero;
    let userHarm = zero;
    let atBase = zero;
    let straining = zero;
    for (let n = 0, count = links.count; n < count; n += 2) {
      const link = links.two(n);
      const next = this.responses[n >> 1];
      const p = links.power.two(n);
      const on = f64x2.gt(p, zero);
      const disturbance = add(mulAdd(link.fromUser, q, link.noise), greater(zero, links.interference.two(n)));
      const signal = mul(link.own, p);
      const inverse = div(one, mul(disturbance, add(disturbance, signal)));
      const perDisturbance = mul(inverse, add(disturbance, signal));
      const saturation = mul(mul(signal, disturbance), inverse);
      const rate = roughShannon(signal, disturbance);
      let weight = link.weight;
      let worth = sub(mulAdd(weight, rate, link.bonus), mul(link.price, p));
      let cost = link.price;
      let bend = zero;

      if (hasBends) {
        const over = greater(zero, sub(p, link.kink));
        const rise = sub(p, link.anchor);
        const bent = greater(link.bendsFrom, rise);
        const excess = mul(link.energyBend, bent);
        const share = div(one, add(one, excess));
        const energy = mul(link.energy, mul(share, share));
        worth = add(
          worth,
          sub(mul(energy, mulAdd(excess, bent, rise)), mul(mul(splat(0.5), link.bend), mul(over, over))),
        );
        cost = sub(mulAdd(link.bend, over, cost), energy);
        bend = mulAdd(mul(add(energy, energy), link.energyBend), share, v128.and(link.bend, f64x2.gt(over, zero)));
      }
      // How fast a nat's worth falls.
      let decline = zero;
      if (stiffness > 0) {
        const x = mulAdd(link.fairScale, rate, link.fairBase);
        const slope = utilitySlope(x, stiffness);
        const marginal = mul(link.fairWeight, slope);
        worth = add(worth, div(mul(link.fairWeight, utility(x, slope, stiffness)), link.fairScale));
        weight = add(weight, marginal);
        decline = div(
          mul(mul(splat(<f64>stiffness), marginal), link.fairScale),
          greater(x, splat(stiffness > 1 ? tuning.STEEPEST_AT : 0)),
        );
      }
      const hasDue = hasDues && v128.any_true(v128.and(on, f64x2.gt(link.dueWeight, zero)));
      if (hasDue) {
        const x = mulAdd(link.dueScale, rate, link.dueBase);
        const slope = utilitySlope(x, tuning.FLOOR_STIFFNESS);
        const marginal = mul(link.dueWeight, slope);
        worth = add(worth, div(mul(link.dueWeight, utility(x, slope, tuning.FLOOR_STIFFNESS)), link.dueScale));
        weight = add(weight, marginal);
        decline = add(
          decline,
          div(
            mul(mul(splat(<f64>tuning.FLOOR_STIFFNESS), marginal), link.dueScale),
            greater(x, splat(tuning.STEEPEST_AT)),
          ),
        );
      }
      let pull = mul(weight, saturation);
      let lift = pull;
      let slope = sub(cost, mul(bend, p));

      if (stiffness > 0 || hasDue) {
        // The pull falls by `fall` for each nat of ln p. The harm takes the pull that the link will have after its step.
        const fall = greater(zero, mul(saturation, sub(mul(decline, saturation), mul(weight, sub(one, saturation)))));
        const perPower = div(fall, p);
        lift = add(pull, fall);
        slope = add(slope, perPower);
        const reached = lesser(link.high, greater(link.low, root(lift, add(slope, links.tax.two(n)), bend)));
        if (!terms.onLevels)
          pull = greater(
            mul(splat(0.1), pull),
            sub(lift, mul(perPower, greater(reached, mul(splat(tuning.STEEPEST_FALL), p)))),
          );
      }

      let fades = f64x2.lt(signal, disturbance);
      const forFloor = mul(link.floorPerGain, disturbance);
      if (hasFloors) {
        next.forFloor = forFloor;
        fades = v128.and(fades, f64x2.eq(link.floor, zero));
      }
      if (hasFloors && v128.any_true(v128.and(on, f64x2.gt(mul(forFloor, splat(1 + tuning.MOST_SURPLUS)), p)))) {
        const before = links.pull.two(n);
        const free = pull;
        // Where the floor asks for more than the highest power, the pull grows until the others make way.
        const load = lesser(splat(tuning.MOST_LOAD), mul(forFloor, link.inverseHigh));
        const held = greater(mul(forFloor, add(links.tax.two(n), cost)), mul(before, mul(load, load)));
        pull = greater(pull, lesser(link.floorFine, held));

        // A link that can still reach its floor is charged what that will cost, to second order. Any other pays the fine.
        const miss = greater(splat(-tuning.MOST_SURPLUS), sub(one, div(p, forFloor)));
        const fine = mul(link.floorFine, greater(zero, miss));
        const charge = mul(mul(sub(pull, free), miss), mulAdd(splat(2), greater(zero, miss), one));
        const stuck = terms.onLevels ? on : v128.and(on, f64x2.gt(forFloor, link.high));
        worth = sub(worth, where(stuck, fine, lesser(fine, charge)));
        straining = v128.or(straining, v128.and(stuck, f64x2.gt(pull, mul(before, splat(1 + tolerance * tolerance)))));
      }

      pull = v128.and(pull, on);
      const harm = mul(pull, perDisturbance);
      const old = links.harm.two(n);
      const change = v128.and(sub(harm, old), f64x2.gt(f64x2.abs(sub(harm, old)), mul(splat(tolerance), old)));
      next.lift = lift;
      next.slope = slope;
      next.bend = bend;
      next.cost = cost;
      next.fadesAt = where(fades, mul(mul(link.firstWeight, link.own), perDisturbance), splat(Infinity));
      links.pull.setTwo(n, pull);
      links.harm.setTwo(n, add(old, change));
      this.change.setTwo(n, change);
      links.rate.setTwo(n, rate);
      total = add(total, v128.and(worth, on));
      userHarm = add(userHarm, v128.and(mul(harm, link.fromUser), on));
      atBase = mulAdd(p, link.toBase, atBase);
    }
    this.isStraining = v128.any_true(straining) && !terms.onLevels;
    return laneSum(total) + (links.model.hasUsers ? this.user.measure(laneSum(userHarm), laneSum(atBase)) : 0);
  }

  /** One step of all pairs' powers, within what the user's floor can bear. Returns how many have moved. */
  private movePowers(tolerance: f64): i32 {
    const links = this.links;
    const user = this.user;
    const zero = splat(0);
    const isStrained = links.strain != 0;
    let atBase = this.respond(user.price, isStrained);
    for (let turn = 0; turn < tuning.PRICE_TURNS && links.model.hasUsers && user.isMispriced(atBase); turn++) {
      if (turn == 0 && !isStrained) this.respond(user.price, true);
      if (!user.reprice(atBase, this.baseSlope, turn)) break;
      atBase = this.respond(user.price, true);
    }
    let made = zero;
    let least = zero;
    for (let n = 0, count = links.count; n < count; n += 2) {
      const link = links.two(n);
      const p = links.power.two(n);
      const wanted = this.wanted.two(n);
      const next = where(f64x2.gt(f64x2.abs(sub(wanted, p)), mul(splat(tolerance), p)), wanted, p);
      this.change.setTwo(n, sub(next, p));
      links.power.setTwo(n, next);
      made = mulAdd(next, link.toBase, made);
      least = mulAdd(lesser(next, link.low), link.toBase, least);
    }
    user.atBase = laneSum(made);
    if (user.atBase > user.room) this.giveWay(larger(0, user.room - laneSum(least)) / (user.atBase - laneSum(least)));
    return links.addInterference(this.change);
  }

  /** Keeps this share of each power's excess over its least. */
  private giveWay(share: f64): void {
    const links = this.links;
    for (let n = 0; n < links.count; n += 2) {
      const p = links.power.two(n);
      const low = lesser(p, greater(links.two(n).low, splat(FAINT)));
      const next = mulAdd(splat(larger(0, share)), sub(p, low), low);
      this.change.setTwo(n, add(this.change.two(n), sub(next, p)));
      links.power.setTwo(n, next);
    }
    this.user.atBase = this.user.room;
  }

  /** Writes the power that each link wants at this price of interference at the base station. Returns that interference. */
  private respond(basePrice: f64, wantsSlope: bool): f64 {
    const links = this.links;
    const isFair = links.terms.stiffness > 0 || links.terms.hasDues;
    const isCurved = links.terms.hasBends || isFair;
    const hasFloors = links.terms.hasFloors;
    const hasUsers = links.model.hasUsers;
    const zero = splat(0);
    let atBase = zero;
    let baseSlope = zero;
    for (let n = 0, count = links.count; n < count; n += 2) {
      const link = links.two(n);
      const next = this.responses[n >> 1];
      const tax = mulAdd(splat(basePrice), link.toBase, greater(zero, links.toll.two(n)));
      const cost = add(next.cost, tax);
      const free = isCurved ? root(next.lift, add(next.slope, tax), next.bend) : div(next.lift, cost);
      const lowest = mul(splat(isFair ? tuning.STEEPEST_FALL : 0), links.power.two(n));
      let wanted = v128.andnot(greater(lowest, free), f64x2.gt(cost, next.fadesAt));
      let on = f64x2.gt(links.power.two(n), zero);
      if (hasFloors) {
        wanted = greater(next.forFloor, wanted);
        const strained = v128.and(links.pull.two(n), f64x2.gt(next.forFloor, link.high));
        const isDear = f64x2.gt(greater(strained, mul(next.forFloor, cost)), link.keep);
        on = v128.andnot(on, v128.and(isDear, f64x2.gt(next.forFloor, lesser(link.high, free))));
      }
      wanted = v128.and(lesser(link.high, greater(link.low, wanted)), on);
      this.wanted.setTwo(n, wanted);
      links.tax.setTwo(n, tax);
      if (!hasUsers) continue;
      if (!wantsSlope) {
        atBase = mulAdd(wanted, link.toBase, atBase);
        continue;
      }
      // A free link has p = pull / cost, so it falls by p^2 / pull for a unit of cost. A held one gives way only when it is dropped.
      const load = mul(wanted, link.toBase);
      const fall = div(mul(load, load), greater(splat(f64.MIN_NORMAL_VALUE), greater(next.lift, mul(wanted, cost))));
      atBase = add(atBase, load);
      baseSlope = add(
        baseSlope,
        v128.and(on, where(f64x2.eq(wanted, free), fall, mul(splat(tuning.HELD_SLOPE), fall))),
      );
    }
    this.basePrice = basePrice;
    this.baseSlope = laneSum(baseSlope);
    return laneSum(atBase);
  }

  /** On levels, a link rises to meet its floor. If it cannot, it goes off. Returns how many have moved. */
  private raiseLevels(): i32 {
    const links = this.links;
    const levels = links.model.levels;
    const user = this.user;
    let moved = 0;
    this.basePrice = user.price;
    for (let n = 0; n < links.count && links.terms.hasFloors; n++) {
      const link = links.at(n);
      const next = this.responses[n >> 1];
      const p = links.power[n];
      const forFloor = lane(next.forFloor, n);
      links.tax[n] = larger(0, links.toll[n]) + this.basePrice * link.toBase;
      if (p == 0 || forFloor <= p) continue;
      const most = smaller(link.high, p + (user.room - user.atBase) / link.toBase);
      let level = larger(p, levels.atMost(links.pair[n], smaller(most, levels.atLeast(links.pair[n], forFloor))));
      if (level < forFloor && link.keep < Infinity) level = 0;
      user.atBase += (level - p) * link.toBase;
      moved += <i32>(level != p);
      links.shift(n, level);
    }
    return moved;
  }

  /** Links on levels cannot answer the user, so it sends no more than their floors can bear. */
  private mostUserPower(): f64 {
    const links = this.links;
    let most = Infinity;
    for (let n = 0; n < links.count && links.terms.onLevels && links.terms.hasFloors; n++) {
      const link = links.at(n);
      const room = (link.own * links.power[n]) / (GENEROUS * link.floor) - link.noise - links.interference[n];
      if (links.power[n] > 0) most = smaller(most, room / link.fromUser);
    }
    return most;
  }
}

/** The p > 0 with lift / p = slope + bend p. It is Infinity where nothing holds p back. */
@inline
function root(lift: v128, given: v128, bend: v128): v128 {
  const slope = add(given, splat(1e-200));
  const twice = add(bend, bend);
  const sum = add(f64x2.abs(slope), f64x2.sqrt(mulAdd(slope, slope, mul(twice, add(lift, lift)))));
  const rising = f64x2.gt(slope, splat(0));
  return div(where(rising, add(lift, lift), sum), where(rising, sum, twice));
}
