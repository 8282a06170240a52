// What a link is worth at given prices: the maximum of
//
//   w ln(1 + a p / (h q + s)) - k p + d (q - qHigh) + sigma
//
// over the polygon p <= pMax, max(qLow, u p + v) <= q <= qHigh, a p >= gamma (h q + sFloor). It is convex in q, so the
// maximum lies on the polygon's lower boundary (a quiet user) or on its upper one (a loud user).
import { roughShannon, shannon } from "../math/elementary";
import { add, div, greater, lesser, mul, mulAdd, splat, sub, where } from "../math/simd";
import { TwoLinks } from "../model/model";

/** A pair's side of the prices, the same in both lanes. */
@unmanaged
export class PairTerms {
  w: v128;
  /** k = cost - ownEnergy a */
  cost: v128;
  ownEnergy: v128;
  sigma: v128;
  s: v128;
  sFloor: v128;
  gamma: v128;
}

/** Two neighbouring channels' side. */
@unmanaged
export class ChannelTerms {
  d: v128;
  v: v128;
  qLow: v128;
  qHigh: v128;
}

/** The best point on each boundary, for two links. A link that cannot be used has the value -Infinity. */
@unmanaged
export class Offer {
  quietValue: v128;
  quietP: v128;
  quietQ: v128;
  quietRate: v128;
  loudValue: v128;
  loudP: v128;
  loudQ: v128;
  loudRate: v128;

  /** Channel j's lane of each point. */
  @inline quiet(j: i32): OfferLane {
    return changetype<OfferLane>(changetype<usize>(this) + (((<usize>j) & 1) << 3));
  }

  @inline loud(j: i32): OfferLane {
    return changetype<OfferLane>(changetype<usize>(this.quiet(j)) + offsetof<Offer>("loudValue"));
  }
}

/** One lane of a point's four vectors; the other lane lies between its fields. */
@unmanaged
export class OfferLane {
  value: f64;
  private otherValue: f64;
  p: f64;
  private otherP: f64;
  q: f64;
  private otherQ: f64;
  rate: f64;
}

/**
 * Along q = u p + v, with A = h u and D = h v + s, the optimum solves w a D = price (A p + D)((A + a) p + D). This is
 * its positive root, written so that nothing cancels. The price must be positive.
 */
@inline
function slopedOptimum(wa: v128, a: v128, A: v128, D: v128, price: v128): v128 {
  const kappa = mul(price, D);
  const twiceA = add(A, A);
  const root = f64x2.sqrt(mul(kappa, mulAdd(mul(a, a), kappa, mul(mul(twiceA, add(A, a)), add(wa, wa)))));
  return div(mul(add(D, D), sub(wa, kappa)), mulAdd(add(twiceA, a), kappa, root));
}

/**
 * Finds both points for two links, and their values but for the rate. A negative pMax marks a link that is not allowed.
 * The logarithms are left to `addRates`: in two short loops, the processor overlaps more of the long divisions.
 */
@inline
export function choosePowers(links: TwoLinks, pMax: v128, pair: PairTerms, channels: ChannelTerms, offer: Offer): void {
  const zero = splat(0);
  const a = links.a;
  const h = links.h;
  const u = links.u;
  const w = pair.w;
  const k = sub(pair.cost, mul(pair.ownEnergy, a));
  const level = div(w, greater(zero, k));
  const A = mul(h, u);
  const hv = mul(h, channels.v);

  // Quiet: the optimum along the user's floor, clipped to the link's floor and the largest power.
  const slopedPrice = sub(k, mul(channels.d, u));
  const slopedFloor = div(mul(pair.gamma, add(hv, pair.sFloor)), greater(zero, sub(a, mul(pair.gamma, A))));
  const sloped = where(f64x2.gt(slopedPrice, zero), slopedOptimum(mul(w, a), a, A, add(hv, pair.s), slopedPrice), pMax);
  let quietP = greater(sloped, slopedFloor);
  let usable = f64x2.le(slopedFloor, pMax);
  if (v128.any_true(f64x2.gt(channels.qLow, channels.v))) {
    // The boundary is flat up to a corner: water-fill there, and go on to the slope only if that passes the corner.
    const hq = mul(h, channels.qLow);
    const corner = div(sub(channels.qLow, channels.v), u);
    const flatFloor = mul(mul(pair.gamma, add(hq, pair.sFloor)), links.inverseA);
    const flat = greater(sub(level, mul(add(hq, pair.s), links.inverseA)), flatFloor);
    quietP = where(f64x2.le(flat, corner), flat, greater(quietP, corner));
    usable = v128.and(usable, f64x2.le(flatFloor, pMax));
  }
  quietP = lesser(quietP, pMax);
  const quietQ = greater(mulAdd(u, quietP, channels.v), channels.qLow);

  // Loud: water-filling at the largest q. If the link's floor then needs more than pMax, q gives way.
  const hq = mul(h, channels.qHigh);
  const loudFloor = mul(mul(pair.gamma, add(hq, pair.sFloor)), links.inverseA);
  const loudP = lesser(greater(sub(level, mul(add(hq, pair.s), links.inverseA)), loudFloor), pMax);
  let loudQ = channels.qHigh;
  const drowned = v128.and(usable, f64x2.gt(loudFloor, pMax));
  if (v128.any_true(drowned)) {
    loudQ = where(drowned, lesser(loudQ, div(sub(div(mul(a, pMax), pair.gamma), pair.sFloor), h)), loudQ);
  }

  const never = splat(-Infinity);
  offer.quietValue = where(
    usable,
    sub(mulAdd(channels.d, sub(quietQ, channels.qHigh), pair.sigma), mul(k, quietP)),
    never,
  );
  offer.quietP = quietP;
  offer.quietQ = quietQ;
  offer.loudValue = where(
    usable,
    sub(mulAdd(channels.d, sub(loudQ, channels.qHigh), pair.sigma), mul(k, loudP)),
    never,
  );
  offer.loudP = loudP;
  offer.loudQ = loudQ;
}

/**
 * Completes the upper boundary where sFloor < s. The SINR then rises with q along the link's floor, so the function is
 * concave there, and may peak between the edge's ends: with D = h q + s and g = gamma (s - sFloor), where
 * w g h = (k gamma h / a - d) D ((1 + gamma) D - g). A search can do without this point, but a proof cannot.
 */
@inline
export function slideAlongFloor(links: TwoLinks, pair: PairTerms, channels: ChannelTerms, offer: Offer): void {
  const h = links.h;
  const k = sub(pair.cost, mul(pair.ownEnergy, links.a));
  const share = mul(pair.gamma, links.inverseA);
  const fall = sub(mul(mul(k, share), h), channels.d);
  const onFloor = f64x2.le(offer.loudP, mul(mul(pair.gamma, add(mul(h, channels.qHigh), pair.sFloor)), links.inverseA));
  const candidate = v128.and(onFloor, f64x2.gt(fall, splat(0)));
  if (!v128.any_true(candidate)) return;
  const g = mul(pair.gamma, sub(pair.s, pair.sFloor));
  const twice = mul(splat(2), add(splat(1), pair.gamma));
  const D = div(add(g, f64x2.sqrt(mul(g, add(g, div(mul(add(twice, twice), mul(pair.w, h)), fall))))), twice);
  const q = div(sub(D, pair.s), h);
  const p = mul(share, mulAdd(h, q, pair.sFloor));
  const inside = v128.and(
    f64x2.lt(q, offer.loudQ),
    f64x2.ge(q, greater(mulAdd(links.u, p, channels.v), channels.qLow)),
  );
  const slides = v128.and(candidate, inside);
  const change = sub(mul(channels.d, sub(q, offer.loudQ)), mul(k, sub(p, offer.loudP)));
  offer.loudValue = where(slides, add(offer.loudValue, change), offer.loudValue);
  offer.loudP = where(slides, p, offer.loudP);
  offer.loudQ = where(slides, q, offer.loudQ);
}

/** Adds w ln(1 + a p / (h q + s)) to both values. `precise` chooses the logarithm. */
@inline
export function addRates(links: TwoLinks, pair: PairTerms, offer: Offer, precise: bool): void {
  const quietSignal = mul(links.a, greater(splat(0), offer.quietP));
  const loudSignal = mul(links.a, greater(splat(0), offer.loudP));
  const quietNoise = mulAdd(links.h, offer.quietQ, pair.s);
  const loudNoise = mulAdd(links.h, offer.loudQ, pair.s);
  const quietRate = precise ? shannon(quietSignal, quietNoise) : roughShannon(quietSignal, quietNoise);
  const loudRate = precise ? shannon(loudSignal, loudNoise) : roughShannon(loudSignal, loudNoise);
  offer.quietRate = quietRate;
  offer.quietValue = mulAdd(pair.w, quietRate, offer.quietValue);
  offer.loudRate = loudRate;
  offer.loudValue = mulAdd(pair.w, loudRate, offer.loudValue);
}
