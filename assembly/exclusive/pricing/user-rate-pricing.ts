// Prices a link on a channel whose user's rate counts, by a search over the user's SINR z. docs/bound.md derives it.
import { CEILING_ROUNDING } from "../../allowances";
import { records } from "../../math/arrays";
import { logOnePlus } from "../../math/elementary";
import { clamp, larger, smaller } from "../../math/scalar";
import { WorkLimit } from "../../solvers/work-limit";
import * as tuning from "../../tuning";
import { LinkPrices } from "./link-prices";
import { SinrLine } from "./sinr-line";
import { ListedLink, LinkPoint } from "./two-links";

/** A slope under this share of omega is taken as 0. */
const LEVEL: f64 = 1e-4;
/** The ends of the range are vertices, where the slope has two values; it is read this far inside. */
const INSIDE: f64 = 1e-7;
/** Points whose powers differ by less than this share are one. */
const SAME: f64 = 1e-3;

/** What a search moves along: the polygon's top, the best points of all lines, or those of them under the top. */
enum Path {
  Top,
  Lines,
  UnderTop,
}

export class UserRatePricing {
  private line: SinrLine = records<SinrLine>(1)[0];
  private link: ListedLink = changetype<ListedLink>(0);
  private zLow: f64 = 0;
  private zHigh: f64 = 0;
  /** What turns f + omega ln(1 + z) into the link's value over an idle channel's. */
  private base: f64 = 0;
  private factor: f64 = 1;
  private lines: i32 = 0;

  constructor(
    private prices: LinkPrices,
    private work: WorkLimit,
  ) {}

  /** Takes a link that was priced in closed form. Tells whether it is usable and has a user whose rate counts. */
  load(link: ListedLink): bool {
    const prices = this.prices;
    const model = prices.model;
    const j = link.channel;
    const omega = model.userWeight[j];
    if (omega == 0 || link.lower.value == -Infinity) return false;
    const line = this.line;
    const terms = prices.pairs[link.pair];
    const c = model.uplink[j];
    line.a = link.a;
    line.h = link.h;
    line.b = model.link(link.pair, j).b;
    line.inverseC = 1 / c;
    line.w = terms.w * terms.factor;
    this.factor = terms.factor;
    line.omega = omega;
    line.k = terms.cost - terms.ownEnergy * link.a;
    line.d = prices.energy.user[j];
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
    this.zLow = larger(prices.domain.zLow[j], (c * link.qLow) / (line.b + 1));
    this.zHigh = smaller(prices.domain.zHigh[j], highest);
    link.lower.value = link.upper.value = -Infinity;
    if (this.zLow > this.zHigh * (1 + CEILING_ROUNDING)) return false;
    this.zHigh = larger(this.zHigh, this.zLow);
    return true;
  }

  /** Puts the two best local maxima that it finds in the link's points, the better as the upper one. */
  search(): void {
    const line = this.line;
    const D = line.h * line.qHigh + line.s;
    const least = larger(
      (line.gamma * (line.h * line.qHigh + line.sFloor)) / line.a,
      line.powerAt(line.qHigh, this.zHigh * line.inverseC, 0),
    );
    const most = smaller(1, line.powerAt(line.qHigh, this.zLow * line.inverseC, 1));
    const hasTop =
      least <= most * (1 + INSIDE) && (line.b > 0 || this.zHigh * line.inverseC * (1 + INSIDE) >= line.qHigh);
    if (hasTop) this.scan((line.a * smaller(least, most)) / D, (line.a * most) / D, Path.Top);
    if (line.qLow < line.qHigh || !hasTop) this.scan(this.zLow, this.zHigh, hasTop ? Path.UnderTop : Path.Lines);
    // The slope jumps where the link's floor meets the least q.
    const corner =
      line.qLow / (line.inverseC * ((line.b * line.gamma * (line.h * line.qLow + line.sFloor)) / line.a + 1));
    if (corner > this.zLow && corner < this.zHigh) {
      line.moveTo(corner);
      this.offer();
    }
    this.work.spend(8 * tuning.SCAN_STEPS);
  }

  @inline private slopeAt(sinr: f64, path: Path): f64 {
    if (path == Path.Top) this.line.moveAlongTop(sinr);
    else this.line.moveTo(sinr);
    return this.line.slope;
  }

  /** Offers each point of the path, between two SINRs, where the slope is seen to turn. */
  @inline private scan(low: f64, high: f64, path: Path): void {
    const inside = path == Path.Top ? 0 : INSIDE * (high - low);
    const step = sqrt(sqrt((1 + high) / (1 + low)));
    let from = low + smaller(inside, INSIDE * (1 + low));
    let slope = this.slopeAt(from, path);
    if (slope <= 0 && this.counts(path)) this.offer();
    for (let n = 1; n <= tuning.SCAN_STEPS && this.counts(path); n++) {
      const to = n == tuning.SCAN_STEPS ? high - inside : clamp((1 + from) * step - 1, low, high);
      const next = this.slopeAt(to, path);
      const reachesTop = !this.counts(path);
      if (slope > 0 && next <= 0) this.refine(from, slope, to, next, path);
      else if (n == tuning.SCAN_STEPS && !(next <= 0) && !reachesTop) this.offer();
      if (reachesTop) break;
      from = to;
      slope = next;
    }
  }

  @inline private counts(path: Path): bool {
    return path != Path.UnderTop || this.line.q * (1 + INSIDE) < this.line.qHigh;
  }

  /** Offers the point where the slope turns, by bisection and then regula falsi. */
  private refine(low: f64, lowSlope: f64, high: f64, highSlope: f64, path: Path): void {
    for (let n = 0; n < tuning.REFINEMENTS; n++) {
      const wide = n < tuning.REFINEMENTS - 2 && (1 + high > 1.5 * (1 + low) || -highSlope > 10 * lowSlope);
      const root = wide ? middle(low, high) : low + ((high - low) * lowSlope) / (lowSlope - highSlope);
      const slope = this.slopeAt(root, path);
      if (abs(slope) < LEVEL * this.line.omega) break;
      if (slope > 0) {
        low = root;
        lowSlope = slope;
      } else {
        high = root;
        highSlope = slope;
      }
    }
    if (this.counts(path)) this.offer();
  }

  private offer(): void {
    const line = this.line;
    const link = this.link;
    const logarithm = line.rateAt(line.p, line.q);
    const rate = this.factor * logarithm;
    const value = this.base + line.w * logarithm + line.rest;
    const best = link.upper;
    // Two paths may end at one maximum. Offered twice, it would count twice in the smoothing.
    const same =
      best.value > -Infinity && abs(line.p - best.p) <= SAME * line.p && abs(line.q - best.q) <= SAME * line.q;
    if (value > best.value) {
      if (!same) setPoint(link.lower, best.value, best.p, best.q, best.rate);
      setPoint(best, value, line.p, line.q, rate);
    } else if (value > link.lower.value && !same) {
      setPoint(link.lower, value, line.p, line.q, rate);
    }
  }

  /** Makes the upper point's value a proved ceiling: under `enough`, or within `tolerance` of the maximum. */
  bound(enough: f64, tolerance: f64): void {
    const upper = this.link.upper;
    this.lines = 0;
    let ceiling = this.ceilingOn(this.zLow, this.zHigh);
    if (!(ceiling <= enough)) {
      this.search();
      ceiling = this.divide(this.zLow, this.zHigh, ceiling, larger(enough, upper.value + tolerance), tolerance, 0);
    }
    upper.value = ceiling;
    this.work.spend(4 * this.lines);
  }

  /** The highest ceiling over [z0, z1], which is halved until each part is under `enough` or near the best point. */
  private divide(z0: f64, z1: f64, ceiling: f64, enough: f64, tolerance: f64, depth: i32): f64 {
    if (ceiling <= larger(enough, this.link.upper.value + tolerance) || depth == tuning.MOST_CEILING_DEPTH)
      return ceiling;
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
    if (this.link.upper.value > -Infinity && z1 - z0 < 0.1 * (1 + z0)) this.offer();
    const most = clamp(line.powerAt(line.qHigh * (1 + CEILING_ROUNDING), v0, 1), 0, 1);
    const least = smaller(most, larger(line.floorPower(v0), line.powerAt(line.qLow * (1 - CEILING_ROUNDING), v1, 0)));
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
    return line.w * line.rateAt(p, q) - k * p + d * q + line.offset + CEILING_ROUNDING * size;
  }
}

@inline
function middle(z0: f64, z1: f64): f64 {
  return z1 - z0 > 0.01 * (1 + z0) ? sqrt((1 + z0) * (1 + z1)) - 1 : 0.5 * (z0 + z1);
}

@inline
function setPoint(point: LinkPoint, value: f64, p: f64, q: f64, rate: f64): void {
  point.value = value;
  point.p = p;
  point.q = q;
  point.rate = rate;
}
