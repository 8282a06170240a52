// What the local search maximises on one channel: a sum of terms, one for each link that is on. With r = ln(1 + SINR),
//
//   weight r - price p + bonus                                  the linear part, which is all that pricing needs
//   - bend max(0, p - kink)^2 / 2 + energy(p)                   the pair's budget, and what its power is worth to harvesters
//   + utility(r) + utility(r)                                   a fair objective, and the pair's rate floor
//
// The curved parts stand for the pair's other channels, so that not all channels make the same move.
import { logRatio } from "../../math/elementary";
import { larger, square } from "../../math/scalar";
import { div, greater, lane, mul, splat, sub } from "../../math/simd";
import * as tuning from "../../tuning";

/** One link's terms, as `LinkTerms<f64>`; or two links' side by side, as `LinkTerms<v128>`. Their number is even. */
@unmanaged
export class LinkTerms<T> {
  /** The gains a, h and b, and the noise. */
  own: T;
  fromUser: T;
  toBase: T;
  noise: T;
  /** The range of p while the link is on. At a `low` of 0, it may fade out. */
  low: T;
  high: T;
  inverseHigh: T;
  weight: T;
  price: T;
  bonus: T;
  kink: T;
  bend: T;
  /** A unit of power is worth energy / (1 + energyBend (p - anchor))^2, but no more than at p - anchor = bendsFrom. */
  energy: T;
  energyBend: T;
  anchor: T;
  bendsFrom: T;
  /** The SINR floor, the same over the gain, and what missing all of it costs. */
  floor: T;
  floorPerGain: T;
  floorFine: T;
  /** The link goes off once its floor costs more than this. It is Infinity for a link that must be on. */
  keep: T;
  /** What the pair stands to lose without the link, and could win back on another channel. */
  need: T;
  /** A nat is worth fairWeight / x^stiffness, with x = fairBase + fairScale r. The same holds for the rate floor. */
  fairWeight: T;
  fairBase: T;
  fairScale: T;
  dueWeight: T;
  dueBase: T;
  dueScale: T;
  /** What the first nat is worth in all. */
  firstWeight: T;
}

/** Gives the links of a channel their terms. */
export abstract class Terms {
  /** Which parts any link has. The stiffness is 0 without fairness, and else a power of 2. */
  hasBends: bool = false;
  hasFloors: bool = false;
  hasDues: bool = false;
  stiffness: i32 = 0;
  /** Whether pairs keep to their levels. If not, they may send any power between their lowest and their highest. */
  onLevels: bool = false;
  /** A move must gain this much. */
  leastGain: f64 = 0;

  /** `link` comes with its gains, and is otherwise 0. False if pair i may not use the channel. */
  abstract describe(i: i32, link: LinkTerms<f64>): bool;
  /** The same for the user's weight, range and energy. */
  abstract describeUser(user: LinkTerms<f64>): void;
}

/** What the power p is worth to the harvesters, over what the anchor is. */
export function energyWorthAt(link: LinkTerms<f64>, p: f64): f64 {
  const bent = larger(link.bendsFrom, p - link.anchor);
  const excess = link.energyBend * bent;
  return (link.energy * (p - link.anchor + excess * bent)) / square(1 + excess);
}

/** x^-stiffness. Under a limit on x it grows no further. */
@inline
export function utilitySlope(x: v128, stiffness: i32): v128 {
  let power = div(splat(1), greater(x, splat(stiffness > 1 ? tuning.STEEPEST_AT : 0)));
  for (let exponent = 1; exponent < stiffness; exponent <<= 1) power = mul(power, power);
  return power;
}

/** An integral of that slope over x. */
@inline
export function utility(x: v128, slope: v128, stiffness: i32): v128 {
  if (stiffness == 1) return logRatio(x, splat(1));
  return mul(slope, sub(x, mul(greater(x, splat(tuning.STEEPEST_AT)), splat(<f64>stiffness / <f64>(stiffness - 1)))));
}

/** What a link's rate is worth beyond the linear part, and what its next nat is worth in all. */
export function curvedWorth(link: LinkTerms<f64>, rate: f64, stiffness: i32): f64 {
  const fair = splat(link.fairBase + link.fairScale * rate);
  const due = splat(link.dueBase + link.dueScale * rate);
  let worth: f64 = 0;
  if (link.fairWeight > 0)
    worth += (link.fairWeight / link.fairScale) * lane(utility(fair, utilitySlope(fair, stiffness), stiffness), 0);
  if (link.dueWeight > 0)
    worth +=
      (link.dueWeight / link.dueScale) *
      lane(utility(due, utilitySlope(due, tuning.FLOOR_STIFFNESS), tuning.FLOOR_STIFFNESS), 0);
  return worth;
}
