// A cut is the convexified problem's Lagrangian at an NLP's multipliers, maximised over all continuous variables and
// bounded by a function that is linear in x. It holds for every assignment with the master's counts, and is tight at
// the NLP's own. docs/methods.md derives it.
import { Expansion } from "../convex/surrogate";
import { Market } from "../pricing/market";
import { Reals } from "../math/arrays";
import { logOf } from "../math/elementary";
import { clamp, larger, smaller } from "../math/scalar";
import { Allocation } from "../model/allocation";
import { bestSplit } from "../model/best-split";
import { Model } from "../model/model";
import { Rows } from "../model/rows";
import { Master } from "./master";

/** Rounds of the search for a good tangent point; any point gives a valid cut. */
const TANGENT_ROUNDS = 3;
/** Powers stay above this share of the noise, so that their logarithms exist. */
export const FAINT: f64 = 1e-10;

/** An NLP's solution, with its multipliers. */
export class Solution {
  readonly point: Allocation;
  readonly prices: Rows;
  /** On each channel, the multiplier of ln SINR >= ln gamma. */
  readonly floorPrices: Reals;
  /** The sum rate less the penalty for any shortfall, in nats. */
  value: f64 = -Infinity;

  constructor(private model: Model) {
    this.point = new Allocation(model);
    this.prices = new Rows(model.pairStride);
    this.floorPrices = Reals.zeros(model.channelCount);
  }

  copy(source: Solution): void {
    this.point.copy(source.point);
    this.prices.copy(source.prices);
    this.floorPrices.copy(source.floorPrices, this.model.channelCount);
    this.value = source.value;
  }
}

export class Cuts {
  private model: Model;
  /** For each of the master's links: g, by which its worth falls with ln s. */
  private slopes: Reals;
  private sorted: Reals;

  constructor(
    private market: Market,
    private expansion: Expansion,
    private master: Master,
  ) {
    const model = market.model;
    this.model = model;
    this.slopes = Reals.zeros(model.pairCount * model.channelCount);
    this.sorted = Reals.zeros(model.channelCount);
  }

  add(at: Solution): void {
    const model = this.model;
    const master = this.master;
    const cut = master.cut(master.cutCount);
    this.market.energy.update(at.prices.harvest);
    let constant: f64 = 0;
    for (let j = 0; j < model.channelCount; j++) constant += this.market.energy.user[j];
    for (let c = 0; c < master.linkCount; c++) cut[c] = this.linkWorth(at, c);
    for (let i = 0, start = 0; i < model.pairCount; i++) {
      let end = start;
      while (end < master.linkCount && master.pair[end] == i) end++;
      constant += at.prices.budget[i] - at.prices.rate[i] * model.pairs[i].minRate;
      if (model.pairs[i].harvests) constant += this.addSplit(at, i, cut, start, end);
      start = end;
    }
    master.constants[master.cutCount++] = constant;
  }

  /**
   * Bounds  C ln(a p / (h q + s)) - lambda p + P ln p + Q ln q + constants  over the link's polygon. The two convex
   * parts, ln(h q + s) and ln(u p + v), give way to their tangents in the logarithms; the rest has a closed form.
   */
  private linkWorth(at: Solution, c: i32): f64 {
    const i = this.master.pair[c];
    const j = this.master.channel[c];
    const k = this.expansion.at(i, j);
    const link = this.model.link(i, j);
    const energy = this.market.energy;
    const inUse = at.point.owner[j] == i;
    const w = 1 + at.prices.rate[i];
    const lambda = at.prices.budget[i];
    const floorPrice = inUse ? at.floorPrices[j] : 0;
    const p0 = this.expansion.p0[k];
    const q0 = this.expansion.q0[k];
    const C = w * this.expansion.alpha[k] + floorPrice;
    const P = (energy.pair[i] + energy.received[i] * link.a) * p0;
    const Q = energy.user[j] * q0;
    const h = link.h;
    const u = link.u;
    const v = larger(this.model.userFloor[j], FAINT / (1 + h));
    const s = 1 + at.point.t[i];
    const pMax = this.market.largestPower(i, j);
    const freeQ = C > Q && h > 0 ? (Q * s) / (h * (C - Q)) : 1;

    let pAt = inUse ? at.point.p[j] : p0;
    let qAt = inUse ? at.point.q[j] : q0;
    for (let round = 0; !inUse && round < TANGENT_ROUNDS; round++) {
      qAt = clamp(freeQ, u * pAt + v, 1);
      const pull = smaller(0, Q - (C * h * qAt) / (h * qAt + s));
      pAt = clamp((C + P + (pull * u * pAt) / (u * pAt + v)) / lambda, 0.1 * pAt, pMax);
      qAt = clamp(freeQ, u * pAt + v, 1);
    }

    const D = h * qAt + s;
    const byLogQ = Q - (C * h * qAt) / D;
    const leastQ = u * pAt + v;
    const byLogP = C + P + (smaller(0, byLogQ) * u * pAt) / leastQ;
    const p = clamp(byLogP / lambda, 1e-30 * pAt, pMax);
    this.slopes[c] = (C * s) / D;
    let worth = C * logOf(link.a * pAt, D) + w * this.expansion.beta[k] - energy.user[j];
    worth += P * (1 + logOf(pAt, p0)) + Q * (1 + logOf(qAt, q0));
    worth += byLogP * logOf(p, pAt) - lambda * p + byLogQ * logOf(byLogQ < 0 ? leastQ : 1, qAt);
    return floorPrice > 0 ? worth - floorPrice * logOf(this.model.pairs[i].linkFloor, 1) : worth;
  }

  /** W(G) = max over t of -G ln((1 + t) / s) - mu (1 + 1 / t), where G sums the slopes of the links in use. */
  private splitWorth(at: Solution, i: i32, G: f64): f64 {
    const ranges = this.market.domain.splits;
    const mu = at.prices.harvest[i];
    const t = bestSplit(larger(G, 1e-100), mu, 1, ranges.low[i], ranges.high[i]);
    return -G * logOf(1 + t, 1 + at.point.t[i]) - mu * (1 + 1 / t);
  }

  /** W is convex, so it lies under its chords from the present G to the least and the largest. Returns the constant. */
  private addSplit(at: Solution, i: i32, cut: Reals, start: i32, end: i32): f64 {
    const master = this.master;
    const slopes = this.slopes;
    const count = min(master.counts[i], end - start);
    let present: f64 = 0;
    let inUse: f64 = 0;
    for (let c = start; c < end; c++) {
      if (at.point.owner[master.channel[c]] != i) continue;
      present += slopes[c];
      inUse += 1;
    }
    this.sort(start, end);
    let least: f64 = 0;
    let most: f64 = 0;
    for (let n = 0; n < count; n++) {
      least += this.sorted[n];
      most += this.sorted[end - start - 1 - n];
    }
    // With the count fixed, G - G0 sums (g - mean) over the links that join, less that over those that leave.
    const mean = inUse > 0 ? present / inUse : (least + most) / <f64>max(2 * count, 1);
    const G0 = mean * <f64>count;
    const worth = this.splitWorth(at, i, G0);
    const step = 1e-6 * G0 + 1e-12;
    const down = G0 > step ? smaller(least, G0 - step) : 0;
    const up = larger(most, G0 + step);
    const rising = (this.splitWorth(at, i, up) - worth) / (up - G0);
    const falling = down < G0 ? (worth - this.splitWorth(at, i, down)) / (G0 - down) : rising;
    let constant = worth;
    for (let c = start; c < end; c++) {
      const leaves = at.point.owner[master.channel[c]] == i;
      const change = leaves ? mean - slopes[c] : slopes[c] - mean;
      const bonus = change * (change > 0 ? rising : falling);
      cut[c] += leaves ? -bonus : bonus;
      if (leaves) constant += bonus;
    }
    return constant;
  }

  private sort(start: i32, end: i32): void {
    const sorted = this.sorted;
    for (let n = 0; n < end - start; n++) {
      const slope = this.slopes[start + n];
      let place = n;
      for (; place > 0 && sorted[place - 1] > slope; place--) sorted[place] = sorted[place - 1];
      sorted[place] = slope;
    }
  }
}
