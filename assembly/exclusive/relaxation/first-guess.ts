// Multipliers to start from, as if each pair had a fair number of its best channel to itself.
import { Reals } from "../../math/arrays";
import { logOnePlus } from "../../math/elementary";
import { clamp, larger, smaller } from "../../math/scalar";
import { harvestPriceFor } from "../../model/best-split";
import { Rows } from "../../model/rows";
import { Model } from "../../model/model";
import { Objective } from "../../objective/objective";
import * as tuning from "../../tuning";
import { Domain } from "../domain";
import { DualPoint } from "../dual-point";

/** In nats. Under this, dR / dn is lost in rounding. */
const LEAST_LINK_RATE: f64 = 1e-3;

export class FirstGuess {
  private snr: Reals;
  private factors: Reals;
  private channels: Reals;
  private rates: Reals;
  private powers: Reals;

  constructor(
    private model: Model,
    private objective: Objective,
    private domain: Domain,
  ) {
    const pairs = model.pairCount;
    this.factors = Reals.zeros(pairs);
    this.snr = Reals.zeros(pairs);
    this.channels = Reals.zeros(pairs);
    this.rates = Reals.zeros(pairs);
    this.powers = Reals.zeros(pairs);
  }

  /** Sets the point, the objective's scale, and its unit. */
  make(point: DualPoint): void {
    const model = this.model;
    const multipliers = point.multipliers;
    this.shareChannels(point);
    multipliers.clear();
    for (let round = 0; round == 0 || (multipliers.power > 0 && round < tuning.DINKELBACH_ROUNDS); round++) {
      for (let i = 0; i < model.pairCount; i++) this.fillWater(i, multipliers.power);
      this.objective.start(multipliers, this.rates, this.powers);
    }
    if (this.objective.followsWeakest) this.level(multipliers);
    let worth: f64 = 0;
    for (let i = 0; i < model.pairCount; i++) {
      const pair = model.pairs[i];
      const channels = this.channels[i];
      const signal = this.snr[i] * this.powers[i];
      const w = this.objective.weights[i] + multipliers.rate[i];
      const receiver = model.receiver(i);
      const t0 = point.t0[i];
      const byPower = (this.factors[i] * channels * signal) / (channels + signal);
      const byT =
        (byPower * receiver.noiseSlope()) / receiver.noise(t0) -
        (receiver.rateFactorSlope(t0) * this.rates[i]) / this.factors[i];
      const n = (pair.noise + t0) * byT;
      const mu = pair.harvests ? harvestPriceFor(w * n, pair.noise, t0) : 0;
      const lambda = w * byPower + mu * pair.inverseInput * pair.bestGain - multipliers.power * pair.drain;
      point.sensitivity[i] = n;
      multipliers.harvest[i] = mu;
      multipliers.budget[i] = this.domain.most[i] > 1 ? larger(0, lambda) : 0;
      worth = larger(worth, ((this.objective.isFair ? 1 : w) * this.rates[i]) / channels);
    }
    for (let j = 0; model.weighsUsers && j < model.channelCount; j++) {
      worth = larger(worth, model.userWeight[j] * logOnePlus(model.uplink[j]));
    }
    this.objective.unit = worth > 0 ? clamp(0.25 * worth, 1e-12, 1) : 1;
  }

  /** A sum of rates gives channels in proportion to the SNR, and a fair objective evenly. */
  private shareChannels(point: DualPoint): void {
    const model = this.model;
    const domain = this.domain;
    for (let i = 0; i < model.pairCount; i++) {
      const pair = model.pairs[i];
      point.t0[i] = smaller(tuning.FIRST_T * domain.splits.low[i], domain.splits.high[i]);
      this.snr[i] = pair.served ? pair.bestGain / model.receiver(i).noise(point.t0[i]) : 0;
      this.factors[i] = model.receiver(i).rateFactor(point.t0[i]);
      this.channels[i] = this.factors[i] * pair.weight * (this.objective.isFair ? <f64>pair.served : this.snr[i]);
    }
    this.fitChannels();
  }

  /** Scales `channels` to the cell's number, within each pair's limits. */
  private fitChannels(): void {
    const model = this.model;
    const domain = this.domain;
    const channels = this.channels;
    let total: f64 = 1e-300;
    for (let i = 0; i < model.pairCount; i++) total += channels[i];
    for (let i = 0; i < model.pairCount; i++) {
      channels[i] = larger(1, clamp((<f64>model.channelCount * channels[i]) / total, domain.least[i], domain.most[i]));
    }
  }

  /** Moves channels to the pairs of least R / w, and sets nu so that one more is worth the same to every pair. */
  private level(multipliers: Rows): void {
    const model = this.model;
    const channels = this.channels;
    const rates = this.rates;
    for (let round = 0; round < tuning.LEVEL_ROUNDS; round++) {
      for (let i = 0; i < model.pairCount; i++) {
        channels[i] *= model.pairs[i].served ? model.pairs[i].weight / larger(rates[i], 1e-100) : 0;
      }
      this.fitChannels();
      for (let i = 0; i < model.pairCount; i++) this.fillWater(i, 0);
    }
    const objective = this.objective;
    objective.start(multipliers, rates, this.powers);
    for (let i = 0; i < model.pairCount; i++) {
      // With r = ln(1 + S / n) on each of n channels, dR / dn = r - 1 + e^-r.
      const r = larger(rates[i] / channels[i], LEAST_LINK_RATE);
      multipliers.rate[i] /= r + Math.expm1(-r);
    }
    const weighted = multipliers.rate.dot(rates, model.pairCount);
    if (weighted > 0) multipliers.rate.scale(objective.size(0) / weighted, model.pairCount);
  }

  /** The pair's best power where it costs eta, but no less than its rate floor takes; and its rate. */
  private fillWater(i: i32, eta: f64): void {
    const pair = this.model.pairs[i];
    const channels = this.channels[i];
    const snr = this.snr[i];
    const forFloor = larger(0.1, Math.expm1(pair.minRate / (this.factors[i] * channels))) / snr;
    const power = eta > 0 ? smaller(1, channels * larger(forFloor, pair.weight / (eta * pair.drain) - 1 / snr)) : 1;
    this.powers[i] = power;
    this.rates[i] = this.factors[i] * channels * logOnePlus((snr * power) / channels);
  }
}
