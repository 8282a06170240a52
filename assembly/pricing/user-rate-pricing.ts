// Prices a link on a channel whose user's rate counts, by a search over the user's SINR z. docs/bound.md derives it.
import { records } from "../math/arrays";
import { logOnePlus } from "../math/elementary";
import { clamp, larger, smaller } from "../math/scalar";
import { Market } from "./market";
import { SinrLine } from "./sinr-line";
import { ListedLink, Offer } from "./two-links";

/** The search looks for a turn of the slope in four steps of ln(1 + z), and then closes in on it this often. */
const SCAN_STEPS = 4;
const REFINEMENTS = 4;
/** The ends of the range are vertices, where the slope has two values; it is read this far inside. */
const INSIDE: f64 = 1e-7;
const MOST_DEPTH = 16;
/** The relative error allowed to a ceiling's terms, and to the ends of the range. */
const ROUNDING: f64 = 1e-13;

export class UserRatePricing {
  private line: SinrLine = records<SinrLine>(1)[0];
  private link: ListedLink = changetype<ListedLink>(0);
  private zLow: f64 = 0;
  private zHigh: f64 = 0;
  /** What turns f + omega ln(1 + z) into the link's value over an idle channel's. */
  private base: f64 = 0;
  private lines: i32 = 0;

  constructor(private market: Market) {}

  /** Takes a link that was priced in closed form. Tells whether it is usable and has a user whose rate counts. */
  load(link: ListedLink): bool {
    const market = this.market;
    const model = market.model;
    const j = link.channel;
    const omega = model.userWeight[j];
    if (omega == 0 || link.quiet.value == -Infinity) return false;
    const line = this.line;
    const terms = market.pairs[link.pair];
    const c = model.uplink[j];
    line.a = link.a;
    line.h = link.h;
    line.b = model.link(link.pair, j).b;
    line.inverseC = 1 / c;
    line.w = terms.w;
    line.omega = omega;
    line.k = terms.cost - terms.ownEnergy * link.a;
    line.d = market.energy.user[j];
    line.s = terms.s;
    line.sFloor = terms.sFloor;
    line.gamma = terms.gamma;
    line.qLow = link.qLow;
    line.qHigh = link.qHigh;
    this.link = link;
    this.base = terms.sigma - line.d * link.qHigh - omega * logOnePlus(c * link.qHigh);

    // z is least at full p and the least q, and most at the top of the link's floor.
    const drowned = terms.gamma * (link.h * link.qHigh + terms.sFloor) > link.a && link.h > 0;
    const top = drowned ? clamp((link.a / terms.gamma - terms.sFloor) / link.h, link.qLow, link.qHigh) : link.qHigh;
    const highest = (c * top) / (line.b * smaller(1, (terms.gamma * (link.h * top + terms.sFloor)) / link.a) + 1);
    this.zLow = larger(market.domain.zLow[j], (c * link.qLow) / (line.b + 1));
    this.zHigh = smaller(market.domain.zHigh[j], highest);
    link.quiet.value = link.loud.value = -Infinity;
    if (this.zLow > this.zHigh * (1 + ROUNDING)) return false;
    this.zHigh = larger(this.zHigh, this.zLow);
    return true;
  }

  /** Puts the two best local maxima that it finds in the link's offers, the better as the loud one. */
  search(): void {
    const line = this.line;
    const low = this.zLow;
    const high = this.zHigh;
    const inside = INSIDE * (high - low);
    const step = sqrt(sqrt((1 + high) / (1 + low)));
    // Full power for both is a vertex too, where the slope jumps.
    const vertex = line.qHigh / (line.inverseC * (line.b + 1));
    line.moveTo(low + smaller(inside, INSIDE * (1 + low)));
    if (line.slope <= 0) this.offer();
    for (let n = 1; n <= SCAN_STEPS; n++) {
      const z = line.z;
      const slope = line.slope;
      line.moveTo(n == SCAN_STEPS ? high - inside : clamp((1 + z) * step - 1, low, high));
      if (!(slope > 0 && line.slope <= 0)) continue;
      const end = line.z;
      const endSlope = line.slope;
      this.refine(z, slope, end, endSlope, vertex);
      line.z = end;
      line.slope = endSlope;
    }
    if (!(line.slope <= 0)) this.offer();
    this.market.clock.spend(4 * SCAN_STEPS);
  }

  /** Offers the point between z0 and z1 where the slope turns: a vertex, or a root by regula falsi. */
  private refine(z0: f64, slope0: f64, z1: f64, slope1: f64, vertex: f64): void {
    const line = this.line;
    for (let n = z0 < vertex && vertex < z1 ? -2 : 0; n < REFINEMENTS; n++) {
      const wide = 1 + z1 > 1.5 * (1 + z0) && n < REFINEMENTS - 2;
      const root = wide ? sqrt((1 + z0) * (1 + z1)) - 1 : z0 + ((z1 - z0) * slope0) / (slope0 - slope1);
      line.moveTo(n >= 0 ? root : vertex * (n == -2 ? 1 - INSIDE : 1 + INSIDE));
      if (line.slope > 0) {
        z0 = line.z;
        slope0 = line.slope;
      } else {
        z1 = line.z;
        slope1 = line.slope;
        if (n == -2) n++;
      }
      if (z1 - z0 <= 4 * INSIDE * z1) break;
    }
    this.offer();
  }

  private offer(): void {
    const line = this.line;
    const link = this.link;
    const rate = line.rateAt(line.p, line.q);
    const value = this.base + line.w * rate + line.rest;
    const best = link.loud;
    if (value > best.value) {
      setOffer(link.quiet, best.value, best.p, best.q, best.rate);
      setOffer(best, value, line.p, line.q, rate);
    } else if (value > link.quiet.value) {
      setOffer(link.quiet, value, line.p, line.q, rate);
    }
  }

  /** Makes the loud offer's value a proved ceiling: under `enough`, or within `tolerance` of the maximum. */
  bound(enough: f64, tolerance: f64): void {
    const loud = this.link.loud;
    this.lines = 0;
    let ceiling = this.ceilingOn(this.zLow, this.zHigh);
    if (!(ceiling <= enough)) {
      this.search();
      ceiling = this.divide(this.zLow, this.zHigh, ceiling, larger(enough, loud.value + tolerance), tolerance, 0);
    }
    loud.value = ceiling;
    this.market.clock.spend(4 * this.lines);
  }

  /** The highest ceiling over [z0, z1], which is halved until each part is under `enough` or near the best offer. */
  private divide(z0: f64, z1: f64, ceiling: f64, enough: f64, tolerance: f64, depth: i32): f64 {
    if (ceiling <= larger(enough, this.link.loud.value + tolerance) || depth == MOST_DEPTH) return ceiling;
    const z = middle(z0, z1);
    const left = this.divide(z0, z, this.ceilingOn(z0, z), enough, tolerance, depth + 1);
    const right = this.divide(z, z1, this.ceilingOn(z, z1), enough, tolerance, depth + 1);
    return smaller(ceiling, larger(left, right));
  }

  /**
   * With the middle's active limit priced into k and d, and p over a range that holds every line's, the maximum of f is
   * convex in z. So it lies under its chord, and chord + omega ln(1 + z) peaks in closed form.
   */
  private ceilingOn(z0: f64, z1: f64): f64 {
    const line = this.line;
    const v0 = z0 * line.inverseC;
    const v1 = z1 * line.inverseC;
    line.moveTo(middle(z0, z1));
    if (this.link.loud.value > -Infinity && z1 - z0 < 0.1 * (1 + z0)) this.offer();
    const most = clamp(line.powerAt(line.qHigh * (1 + ROUNDING), v0, 1), 0, 1);
    const least = smaller(most, larger(line.floorPower(v0), line.powerAt(line.qLow * (1 - ROUNDING), v1, 0)));
    const left = this.pricedPeak(v0, least, most);
    const right = this.pricedPeak(v1, least, most);
    const fall = (left - right) / (z1 - z0);
    const z = fall > 0 ? clamp(line.omega / fall - 1, z0, z1) : z1;
    const chord = z == z1 ? larger(right, z0 == z1 ? left : right) : left - fall * (z - z0);
    const ceiling = this.base + chord + line.omega * logOnePlus(z);
    this.lines += 3;
    return isNaN(ceiling) ? Infinity : ceiling;
  }

  @inline private pricedPeak(v: f64, least: f64, most: f64): f64 {
    const line = this.line;
    const k = line.k + line.kShift;
    const d = line.d + line.dShift;
    const p = clamp(line.peak(v, k, d), least, most);
    const q = v * (line.b * p + 1);
    const size = abs(k * p) + abs(d * q) + abs(line.offset);
    return line.w * line.rateAt(p, q) - k * p + d * q + line.offset + ROUNDING * size;
  }
}

@inline
function middle(z0: f64, z1: f64): f64 {
  return z1 - z0 > 0.01 * (1 + z0) ? sqrt((1 + z0) * (1 + z1)) - 1 : 0.5 * (z0 + z1);
}

@inline
function setOffer(offer: Offer, value: f64, p: f64, q: f64, rate: f64): void {
  offer.value = value;
  offer.p = p;
  offer.q = q;
  offer.rate = rate;
}
