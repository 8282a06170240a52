// Each link is a 2 x 2 block (p, q) of the Newton matrix W, tied to its pair's t. Factoring W = L D L' in the order
// p, q, t gives three directions that W keeps apart: along p; along q with p following; along t with both following.
import { Records, records } from "../../math/arrays";
import { larger, smaller, square } from "../../math/scalar";
import { Terms } from "../../linear/terms";
import { EnergyPrices } from "../../model/energy-prices";
import { Rows } from "../../model/rows";
import { Inequality, Tally } from "../../solvers/inequality";
import * as tuning from "../../tuning";
import { LinkSet } from "./link-set";

/** A power below this counts as this, where a margin or a tolerance needs a scale. */
const LEAST_SCALE: f64 = 1e-9;

@unmanaged
class Block {
  /** The user's floor is q >= u p + v, and the link's is p >= share (h q + s). */
  u: f64;
  v: f64;
  share: f64;
  /** How fast that least p rises with t. */
  floorByT: f64;
  pair: i32;
  private padding: i32;
  /** The least q, where that is above the user's floor, or else 0. */
  leastQ: f64;
  /** How p follows a step in q, and how p and q follow a step in t. */
  pWithQ: f64;
  pWithT: f64;
  qWithT: f64;
  /** The steps along the first two directions, if no multiplier changed. */
  alongP: f64;
  alongQ: f64;
  /** Where q's pivot was negative: what is left to gain in q, over the square of its step. */
  escape: f64;
  pStep: f64;
  qStep: f64;

  @inline get hasFixedQ(): bool {
    return this.leastQ > 1 - LEAST_SCALE;
  }
}

/** What eliminating a pair's links leaves on its t. */
@unmanaged
export class SplitEquation {
  pivot: f64;
  drive: f64;
}

export class LinkBlocks {
  /** A negative pivot is replaced by its size times this: small to move such a q boldly, large to hold it still. */
  flippedPivot: f64 = 1;
  private blocks: Records<Block>;
  private linkFloors: Records<Inequality>;
  private userFloors: Records<Inequality>;
  private userCaps: Records<Inequality>;
  private userLeasts: Records<Inequality>;
  private energy: EnergyPrices;

  constructor(private links: LinkSet) {
    const channels = links.model.channelCount;
    this.blocks = records<Block>(channels);
    this.linkFloors = records<Inequality>(channels);
    this.userFloors = records<Inequality>(channels);
    this.userCaps = records<Inequality>(channels);
    this.userLeasts = records<Inequality>(channels);
    this.energy = new EnergyPrices(links.model);
  }

  /** The multiplier of link k's floor, written as ln(SINR) >= ln(gamma). */
  floorPrice(k: i32): f64 {
    return this.blocks[k].share > 0 ? this.linkFloors[k].multiplier * this.links.rates.p[k] : 0;
  }

  start(margin: f64, tau: f64): void {
    const links = this.links;
    const model = links.model;
    const rates = links.rates;
    for (let i = 0; i < model.pairCount; i++) {
      const gamma = links.receptions[i].floor;
      for (let k = links.first[i]; k < links.first[i + 1]; k++) {
        const block = this.blocks[k];
        const p = rates.p[k];
        const q = rates.q[k];
        const D = rates.h[k] * q + rates.s[k];
        const j = links.channel[k];
        block.u = model.link(i, j).u;
        block.v = model.userFloor[j];
        block.pair = i;
        block.share = gamma / rates.a[k];
        const pScale = larger(p, smaller(1e-2, D / rates.a[k]));
        const qScale = larger(q, 1e-2 * smaller(1, D / rates.h[k]));
        this.linkFloors[k].start(p - block.share * D, margin * pScale, tau);
        this.userFloors[k].start(q - block.u * p - block.v, margin * qScale, tau);
        block.leastQ = model.userLeast[j] > block.v ? model.userLeast[j] : 0;
        if (block.hasFixedQ) continue;
        const range = 1 - block.leastQ;
        this.userCaps[k].start(1 - q, margin * range, tau);
        if (block.leastQ > 0) this.userLeasts[k].start(q - block.leastQ, margin * smaller(range, qScale), tau);
      }
    }
  }

  measure(tally: Tally): void {
    const rates = this.links.rates;
    for (let k = 0, count = rates.count; k < count; k++) {
      const block = this.blocks[k];
      const p = rates.p[k];
      const q = rates.q[k];
      const reception = this.links.receptions[block.pair];
      const D = rates.h[k] * q + rates.s[k];
      block.floorByT = block.share * reception.noiseSlope;
      if (reception.floorSlope != 0) {
        block.share = reception.floor / rates.a[k];
        block.floorByT = (reception.floorSlope * D) / rates.a[k];
      }
      const leastP = block.share * D;
      this.linkFloors[k].measure(p - leastP, leastP > 0 ? leastP : 1, tally);
      this.userFloors[k].measure(q - block.u * p - block.v, larger(q, LEAST_SCALE), tally);
      if (block.hasFixedQ) continue;
      this.userCaps[k].measure(1 - q, 1, tally);
      if (block.leastQ > 0) this.userLeasts[k].measure(q - block.leastQ, block.leastQ, tally);
    }
  }

  price(multipliers: Rows): void {
    this.energy.update(multipliers.harvest, true);
  }

  /** Factors pair i's blocks, adds two terms a link, and adds their effect to `split`. Its rate has this weight. */
  eliminate(i: i32, weight: f64, multipliers: Rows, tau: f64, terms: Terms, split: SplitEquation): void {
    const links = this.links;
    const rates = links.rates;
    const model = links.model;
    const cost = multipliers.budget[i] + multipliers.power * model.pairs[i].drain;
    const inverseInput = links.model.inverseInput[i];
    const reception = links.receptions[i];
    // The weights of r, of its derivative in s, and of r in the derivative in t.
    const w = weight * reception.factor;
    const wNoise = w * reception.noiseSlope;
    const wFactor = weight * reception.factorSlope;
    const factorBend = (2 * wFactor * reception.factorSlope) / reception.factor;
    // A link is factored again, once, if one of its multipliers had to rise.
    let braced = -1;
    for (let k = links.first[i], end = links.first[i + 1]; k < end; k++) {
      const block = this.blocks[k];
      const j = links.channel[k];
      const h = rates.h[k];
      const u = block.u;
      const share = block.share;
      const floor = this.linkFloors[k].stiffness;
      const user = this.userFloors[k].stiffness;
      const floorPull = this.linkFloors[k].pull(tau);
      const userPull = this.userFloors[k].pull(tau);
      const pEnergy = (this.energy.pair[i] + this.energy.received[i] * rates.a[k]) * links.emittedSlope[k];
      const qEnergy = this.energy.user[j] * links.userSlope[k];

      // W and the drive, in p and q.
      let pp = w * rates.bendPower[k] + floor + user * u * u;
      let qOnly = user;
      let pqOnly = -user * u;
      let driveP = w * rates.byPower[k] - cost + pEnergy + floorPull - u * userPull;
      let qPull = qEnergy + userPull;
      if (!block.hasFixedQ) {
        qOnly += this.userCaps[k].stiffness + (block.leastQ > 0 ? this.userLeasts[k].stiffness : 0);
        qPull += (block.leastQ > 0 ? this.userLeasts[k].pull(tau) : 0) - this.userCaps[k].pull(tau);
      }
      const omega = model.userWeight[j];
      if (omega > 0) {
        // omega (ln V - ln B), with B = b p + 1 and V = B + c q. Its convex part may take most of p's pivot, not all.
        const b = model.link(i, j).b;
        const B = b * rates.p[k] + 1;
        const inverseV = 1 / (B + model.uplink[j] * rates.q[k]);
        const byQ = model.uplink[j] * inverseV;
        pp += omega * square(b * inverseV);
        pp = larger(pp - omega * square(b / B), tuning.KEPT_PIVOT * omega * square(b / B));
        pqOnly += omega * b * inverseV * byQ;
        qOnly += omega * square(byQ);
        driveP -= (omega * b * byQ * rates.q[k]) / B;
        qPull += omega * byQ;
      }
      if (links.energyBend != 0) {
        pp += pEnergy / rates.p[k];
        qOnly += qEnergy / rates.q[k];
      }
      const floorByT = block.floorByT;
      const pq = h * (w * rates.bendMixed[k] - floor * share) + pqOnly;
      const driveQ = h * (w * rates.byNoise[k] - share * floorPull) + qPull;
      // In t. The factor's own curvature is taken to be that of 1 / (1 + t).
      const pt = wNoise * rates.bendMixed[k] - wFactor * rates.byPower[k] - floor * floorByT;
      const Dt = wNoise * rates.bendNoise[k] - wFactor * rates.byNoise[k] + floor * share * floorByT;
      const tt = wNoise * rates.bendNoise[k] - factorBend * rates.rate[k] + floor * square(floorByT);
      const driveT = wNoise * rates.byNoise[k] + wFactor * rates.rate[k] - floorByT * floorPull;

      // The rate is convex in q, so q's pivot can be negative; a positive one keeps the step uphill.
      const inverseP = 1 / pp;
      const pWithQ = -pq * inverseP;
      const qq = h * h * (w * rates.bendNoise[k] + floor * share * share) + qOnly;
      const pivot = qq + pWithQ * pq;
      const leastPivot = 1e-15 * qOnly - 1e-4 * w * h * h * rates.bendNoise[k];
      const qPivot = larger(pivot > 0 ? pivot : -this.flippedPivot * pivot, leastPivot);
      const force = driveQ + pWithQ * driveP;
      const limit = force > 0 ? this.userCaps[k] : this.userFloors[k];
      if (!block.hasFixedQ && k != braced && limit.brace(abs(force), pivot, qPivot)) {
        braced = k--;
        continue;
      }
      const inverseQ = block.hasFixedQ ? 0 : 1 / qPivot;
      const qt = h * Dt + pWithQ * pt;
      const qWithT = -qt * inverseQ;
      const pWithT = -pt * inverseP + pWithQ * qWithT;
      block.escape = pivot < 0 ? square(1 + this.flippedPivot) * -pivot : 0;
      block.pWithQ = pWithQ;
      block.qWithT = qWithT;
      block.pWithT = pWithT;
      block.alongP = driveP * inverseP;
      block.alongQ = force * inverseQ;
      split.pivot += tt - square(pt) * inverseP + qt * qWithT;
      split.drive += driveT + pWithT * driveP + qWithT * driveQ;
      this.addTerm(terms, inverseP, i, k, 1, 0, 0, inverseInput);
      terms.terms[terms.count - 1].scalar = -block.alongP;
      this.addTerm(terms, inverseQ, i, k, pWithQ, 1, 0, inverseInput);
      terms.terms[terms.count - 1].scalar = -block.alongQ;
    }
  }

  /** Adds the terms that tell how pair i's links follow its t. */
  addSplitTerms(i: i32, terms: Terms): void {
    const inverseInput = this.links.model.inverseInput[i];
    for (let k = this.links.first[i], end = this.links.first[i + 1]; k < end; k++) {
      this.addTerm(terms, 0, i, k, this.blocks[k].pWithT, this.blocks[k].qWithT, 1, inverseInput);
    }
  }

  @inline private addTerm(terms: Terms, weight: f64, i: i32, k: i32, p: f64, q: f64, t: f64, inverseInput: f64): void {
    const links = this.links;
    const rates = links.rates;
    const emitted = p * links.emittedSlope[k];
    const reception = links.receptions[i];
    const byNoise = rates.byNoise[k] * (rates.h[k] * q + reception.noiseSlope * t);
    const rate = reception.factor * (rates.byPower[k] * p + byNoise) + reception.factorSlope * t * rates.rate[k];
    const own = emitted * rates.a[k] * inverseInput;
    terms.add(weight, i, links.channel[k], p, q * links.userSlope[k], own, rate).emitted = emitted;
  }

  /** Completes the steps of pair i's links from the projected terms; returns the step's squared length under W. */
  follow(i: i32, tStep: f64, tau: f64, terms: Terms, tally: Tally): f64 {
    const links = this.links;
    const rates = links.rates;
    const reception = links.receptions[i];
    let length = links.pairRate[i] * square((reception.factorSlope * tStep) / reception.factor);
    for (let k = links.first[i], end = links.first[i + 1]; k < end; k++) {
      const block = this.blocks[k];
      const pTerm = terms.terms[2 * k];
      const qTerm = terms.terms[2 * k + 1];
      const alongQ = block.alongQ + qTerm.weight * qTerm.scalar;
      const p = block.alongP + pTerm.weight * pTerm.scalar + block.pWithQ * alongQ + block.pWithT * tStep;
      const q = alongQ + block.qWithT * tStep;
      const D = rates.h[k] * q + reception.noiseSlope * tStep;
      block.pStep = p;
      block.qStep = q;
      this.linkFloors[k].follow(p - block.share * rates.h[k] * q - block.floorByT * tStep, tau, tally);
      this.userFloors[k].follow(q - block.u * p, tau, tally);
      if (!block.hasFixedQ) this.userCaps[k].follow(-q, tau, tally);
      if (!block.hasFixedQ && block.leastQ > 0) this.userLeasts[k].follow(q, tau, tally);
      const noise = rates.h[k] * rates.q[k] + rates.s[k];
      let shrink = larger(-D / noise, -(rates.a[k] * p + D) / (rates.a[k] * rates.p[k] + noise));
      if (links.energyBend != 0) shrink = larger(shrink, larger(-p / rates.p[k], -q / rates.q[k]));
      if (links.model.weighsUsers) {
        const j = links.channel[k];
        const b = links.model.link(i, j).b;
        const c = links.model.uplink[j];
        const B = b * rates.p[k] + 1;
        const changeOfV = (b * p + c * q) / (B + c * rates.q[k]);
        shrink = larger(shrink, larger(-changeOfV, (-b * p) / B));
        length += links.model.userWeight[j] * (square(changeOfV) + square((b * p) / B));
      }
      tally.primalShrink = larger(tally.primalShrink, shrink / tuning.MOST_ARGUMENT_FALL);
      length += rates.bendPower[k] * p * p - rates.bendNoise[k] * D * D + block.escape * square(alongQ);
    }
    return length;
  }

  advance(primal: f64, dual: f64): void {
    const rates = this.links.rates;
    for (let k = 0, count = rates.count; k < count; k++) {
      rates.p[k] += primal * this.blocks[k].pStep;
      rates.q[k] += primal * this.blocks[k].qStep;
      this.linkFloors[k].advance(primal, dual);
      this.userFloors[k].advance(primal, dual);
      if (this.blocks[k].hasFixedQ) continue;
      this.userCaps[k].advance(primal, dual);
      if (this.blocks[k].leastQ > 0) this.userLeasts[k].advance(primal, dual);
    }
  }
}
