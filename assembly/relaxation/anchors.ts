// The splits are not priced freely: if they were, they would collapse to 0 and the prices would diverge. Links are
// priced at an anchor t0, and the anchors move between minimisations.
import { Reals } from "../math/arrays";
import { logOnePlus } from "../math/elementary";
import { clamp, larger, smaller, square } from "../math/scalar";
import { IDLE } from "../model/allocation";
import { harvestPriceFor } from "../model/best-split";
import { Model } from "../model/model";
import { PricePoint } from "../pricing/price-point";
import { Relaxation } from "./relaxation";

/** One update moves s by at most this factor: the model of the rate in s is only local. */
const MOST_MOVE: f64 = 2.5;
/** A pair that has lost its channels keeps this share of its sensitivity, or it would never win one back. */
const MEMORY: f64 = 0.3;
/** First guesses: t over its least value, and the share of a link's noise that is not interference. */
const FIRST_T: f64 = 1.5;
const FIRST_NOISE_SHARE: f64 = 0.75;

export class Anchors {
  private model: Model;
  private measured: Reals;

  constructor(
    private relaxation: Relaxation,
    private point: PricePoint,
  ) {
    this.model = relaxation.market.model;
    this.measured = Reals.zeros(relaxation.market.model.pairCount);
  }

  /** Guesses anchors and prices, as if pairs got channels in proportion to their SNR. Returns the best link's rate. */
  guess(): f64 {
    const model = this.model;
    const market = this.relaxation.market;
    const point = this.point;
    const snr = this.measured;
    let total: f64 = 1e-300;
    for (let i = 0; i < model.pairCount; i++) {
      point.anchor[i] = smaller(FIRST_T * market.domain.splits.low[i], market.domain.splits.high[i]);
      snr[i] = model.pairs[i].served ? model.pairs[i].bestGain / (1 + point.anchor[i]) : 0;
      total += snr[i];
    }
    let bestSnr: f64 = 0;
    point.prices.clear();
    for (let i = 0; i < model.pairCount; i++) {
      const t = point.anchor[i];
      const fair = market.oneChannelEach ? 1 : (<f64>model.channelCount * snr[i]) / total;
      const channels = larger(fair, larger(1, market.leastChannels[i]));
      const n = (FIRST_NOISE_SHARE * channels * snr[i]) / (channels + snr[i]);
      point.sensitivity[i] = n;
      point.prices.harvest[i] = model.pairs[i].harvests ? harvestPriceFor(n, t) : 0;
      point.prices.budget[i] = n + point.prices.harvest[i] * model.inverseInput[i] * model.pairs[i].bestGain;
      bestSnr = larger(bestSnr, snr[i] / channels);
    }
    return logOnePlus(bestSnr);
  }

  /**
   * Moves each anchor to its model's best t and measures the model anew, if the value at stake in that is above
   * `worth`. Tells whether it did; the relaxation must then be evaluated again.
   */
  moveIfWorth(worth: f64): bool {
    const point = this.point;
    const measured = this.measured;
    if (this.relaxation.value == -Infinity) return false;
    let stake: f64 = 0;
    this.measureSensitivity();
    for (let i = 0; i < this.model.pairCount; i++) {
      const t = this.nextAnchor(i);
      const old = point.sensitivity[i];
      const n = larger(measured[i], MEMORY * old);
      const anchorError = square((1 + t) / (1 + point.anchor[i]) - 1);
      const slopeError = (t / (1 + t)) * square((n - old) / (n + old + 1e-100));
      stake += (1 + point.prices.rate[i]) * larger(n, old) * (anchorError + slopeError);
      measured[i] = n;
    }
    if (!(stake > worth)) return false;
    for (let i = 0; i < this.model.pairCount; i++) point.anchor[i] = this.nextAnchor(i);
    point.sensitivity.copy(measured, this.model.pairCount);
    return true;
  }

  @inline private nextAnchor(i: i32): f64 {
    const s = 1 + this.point.anchor[i];
    return clamp(this.relaxation.t[i], s / MOST_MOVE - 1, s * MOST_MOVE - 1);
  }

  /** n = sum x s a p / (U D) over the pair's shares, with D = h q + s and U = a p + D. */
  private measureSensitivity(): void {
    const model = this.model;
    const shares = this.relaxation.shares;
    this.measured.fill(0, model.pairCount);
    for (let j = 0; j < model.channelCount; j++) {
      for (let k = shares.first[j], end = shares.first[j + 1]; k < end; k++) {
        const option = shares.options[k];
        const i = option.pair;
        if (i == IDLE) continue;
        const link = model.link(i, j);
        const s = 1 + this.point.anchor[i];
        const D = link.h * option.q + s;
        this.measured[i] += (option.x * s * link.a * option.p) / (D * (link.a * option.p + D));
      }
    }
  }
}
