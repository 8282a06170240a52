// The core with a few more exports, through which tests and benchmarks reach its parts.
import { Curvature } from "../../assembly/relaxation/curvature";
import {
  ChannelTerms,
  Offer,
  PairTerms,
  addRates,
  choosePowers,
  slideAlongFloor,
} from "../../assembly/pricing/link-pricing";
import { Shares } from "../../assembly/relaxation/shares";
import { DenseSystem } from "../../assembly/linear/dense-system";
import { IterativeSystem } from "../../assembly/linear/iterative-system";
import { System } from "../../assembly/linear/system";
import { Terms } from "../../assembly/linear/terms";
import { Reals, records } from "../../assembly/math/arrays";
import { expMinusOne, logRatio, roughShannon, shannon } from "../../assembly/math/elementary";
import { splat } from "../../assembly/math/simd";
import { Transport } from "../../assembly/linear/transport";
import { LinkRates } from "../../assembly/model/link-rates";
import { TwoLinks } from "../../assembly/model/model";
import { Rows } from "../../assembly/model/rows";
import { session } from "../../assembly/session";

export * from "../../assembly/index";
export * from "./probe-master";

export function trap(): void {
  unreachable();
}

/** 0: ln(x / y). 1: ln(1 + x / y). 2: the same, roughly. 3: e^x - 1. */
export function elementary(which: i32, x: f64, y: f64): f64 {
  if (which == 0) return f64x2.extract_lane(logRatio(splat(x), splat(y)), 1);
  if (which == 1) return f64x2.extract_lane(shannon(splat(x), splat(y)), 1);
  if (which == 2) return f64x2.extract_lane(roughShannon(splat(x), splat(y)), 1);
  return f64x2.extract_lane(expMinusOne(splat(x)), 1);
}

/** The rate, its two slopes and its three bends, by number. */
export function linkRate(which: i32, a: f64, h: f64, p: f64, q: f64, s: f64): f64 {
  const rates = new LinkRates(3);
  rates.count = 3;
  rates.place(2, a, h, p, q, s);
  rates.evaluate();
  const outputs = [rates.rate, rates.byPower, rates.byNoise, rates.bendPower, rates.bendMixed, rates.bendNoise];
  return outputs[which][2];
}

/** The better point's value, p or q, by number. */
export function priceLink(
  which: i32,
  a: f64,
  h: f64,
  u: f64,
  v: f64,
  gamma: f64,
  s: f64,
  sFloor: f64,
  pMax: f64,
  qLow: f64,
  qHigh: f64,
  w: f64,
  k: f64,
  d: f64,
): f64 {
  const links = records<TwoLinks>(1)[0];
  const pair = records<PairTerms>(1)[0];
  const channels = records<ChannelTerms>(1)[0];
  const offer = records<Offer>(1)[0];
  links.a = splat(a);
  links.h = splat(h);
  links.u = splat(u);
  links.inverseA = splat(1 / a);
  pair.w = splat(w);
  pair.cost = splat(k);
  pair.s = splat(s);
  pair.sFloor = splat(sFloor);
  pair.gamma = splat(gamma);
  channels.d = splat(d);
  channels.v = splat(v);
  channels.qLow = splat(qLow);
  channels.qHigh = splat(qHigh);
  choosePowers(links, splat(pMax), pair, channels, offer);
  slideAlongFloor(links, pair, channels, offer);
  addRates(links, pair, offer, true);
  const best = offer.loud(1).value > offer.quiet(1).value ? offer.loud(1) : offer.quiet(1);
  return which == 0 ? best.value : which == 1 ? best.p : best.q;
}

export function price(row: i32): f64 {
  return session.space.search.point.prices.all[row];
}

export function setPrice(row: i32, value: f64): void {
  session.space.search.point.prices.all[row] = value;
}

export function relax(tau: f64): f64 {
  const search = session.space.search;
  search.relaxation.evaluate(search.point, tau);
  return search.relaxation.value;
}

export function slack(row: i32): f64 {
  return session.space.search.relaxation.slack.all[row];
}

/** One entry of (H + I)^-1 slack, for the Hessian H of the last `relax`. */
export function solveNewton(iterative: bool, tau: f64, row: i32): f64 {
  const model = session.model;
  const search = session.space.search;
  const terms = new Terms(model, 2 * Shares.capacity(model));
  const system = iterative ? <System>new IterativeSystem(model, terms, 1e-12) : <System>new DenseSystem(model, terms);
  const x = new Rows(model.pairStride);
  new Curvature(search.relaxation, search.point, terms).describe(tau);
  for (let k = 0; k < x.size; k++) system.free[k] = <i32>(k % model.pairStride < model.pairCount);
  system.diagonal.all.fill(1, x.size);
  system.assemble();
  system.solve(search.relaxation.slack.all, x);
  return x.all[row];
}

/** Solves a transportation problem. At `address` lie its values, then each pair's least count, most count and price. */
export function transport(address: usize, pairs: i32, channels: i32): bool {
  const data = changetype<Reals>(address);
  const solver = new Transport(pairs, channels);
  const limits = data.from((pairs + 1) * channels);
  for (let k = 0; k < (pairs + 1) * channels; k++) solver.valuesOn(0)[k] = data[k];
  for (let i = 0; i < pairs; i++) {
    solver.least[i] = <i32>limits[3 * i];
    solver.most[i] = <i32>limits[3 * i + 1];
    solver.prices[i] = limits[3 * i + 2];
  }
  const solved = solver.solve();
  for (let j = 0; j < channels; j++) data[j] = <f64>solver.owner[j];
  return solved;
}

export function reserve(count: i32): usize {
  return changetype<usize>(Reals.zeros(count));
}
