// The receiver decodes for the share rho of the time, and harvests for the rest. The input x = 1 + 1 / t, over e, meets the
// harvest floor at rho = 1 - 1 / c(x). That share is the factor on every rate, so a floor on a rate asks for a higher SINR.
import { HUGE, SWITCHING_EASE } from "../allowances";
import { expMinusOne } from "../math/elementary";
import { clamp, larger, smaller, square } from "../math/scalar";
import { splat } from "../math/simd";
import { HarvestCurve } from "./harvest-curve";
import { Receiver } from "./receiver";

/** rho and gamma stay within these, which only eases them. */
const LEAST_SHARE: f64 = 1e-30;

export class TimeSwitching extends Receiver {
  /**
   * `fixedShare` is NaN where the split is free. A sub-link needs the SINR `floor` at rho = 1, and at least `fadingMargin`
   * times the SINR that carries `linkRate`. A sole one also carries `pairRate`.
   */
  constructor(
    private curve: HarvestCurve,
    private fixedShare: f64,
    private leastNoise: f64,
    private floor: f64,
    private linkRate: f64,
    private fadingMargin: f64,
    private pairRate: f64,
  ) {
    super();
    if (curve.flatFrom > 1) this.leastT = 1 / (curve.flatFrom - 1);
  }

  noise(t: f64): f64 {
    return this.leastNoise;
  }

  noiseSlope(): f64 {
    return 0;
  }

  rateFactor(t: f64): f64 {
    if (!isNaN(this.fixedShare)) return this.fixedShare;
    return clamp(1 - 1 / this.curve.at(inputAt(t)), LEAST_SHARE, 1);
  }

  rateFactorSlope(t: f64): f64 {
    return isNaN(this.fixedShare) && t > 0 ? -this.steepness(t, t, true) : 0;
  }

  linkFloor(t: f64, sole: bool): f64 {
    const share = this.rateFactor(t);
    const forLink = this.fadingMargin * sinrFor(this.linkRate / share);
    return smaller(HUGE, larger(this.floor, sole ? larger(forLink, sinrFor(this.pairRate / share)) : forLink));
  }

  /** A function whose slope lies between two limits rises over its chord at most to where lines of those slopes meet. */
  bulge(low: f64, high: f64): f64 {
    if (this.curve.isLinear) return 0;
    const mean = (this.rateFactor(low) - this.rateFactor(high)) / (high - low);
    const least = this.steepness(low, high, false);
    const most = this.steepness(low, high, true);
    // The mean is a difference of rounded numbers, so it counts only where that difference has digits to spare.
    const error = SWITCHING_EASE / (mean * (high - low));
    const bulge = ((most - mean) * (mean - least)) / ((most - least) * mean);
    return most > mean && mean > least && bulge + error < 1 ? bulge + error : smaller(1, (most - least) / least);
  }

  /** A limit on -d rho / dt = c' / (c t)^2 between two t, from below or, with `most`, from above. */
  private steepness(low: f64, high: f64, most: bool): f64 {
    const slope = this.curve.slope(inputAt(high), inputAt(low), most);
    return slope / square(this.curve.at(inputAt(most ? high : low)) * (most ? low : high));
  }

  mostT(gain: f64, floor: f64): f64 {
    return Infinity;
  }
}

@inline
function inputAt(t: f64): f64 {
  return (1 + SWITCHING_EASE) * (1 + 1 / larger(t, 1e-100));
}

function sinrFor(rate: f64): f64 {
  return rate > 0 ? f64x2.extract_lane(expMinusOne(splat((1 - SWITCHING_EASE) * rate)), 0) : 0;
}
