// Turns an instance in SI units into a `Model`.
import { Reals } from "../math/arrays";
import { expMinusOne } from "../math/elementary";
import { clamp, larger, smaller } from "../math/scalar";
import { div, lanes, splat } from "../math/simd";
import { EASED, Model } from "./model";

/** A zero gain becomes this: the link can still carry energy to others, and nothing divides by zero. */
export const LEAST_GAIN: f64 = 1e-60;
/** Floors and slopes are clipped here, which only eases them, so that products of a few stay finite. */
const HUGE: f64 = 1e70;
const LEAST_INPUT: f64 = 1e-70;

/** The rows of the `limits` array, after its first entry, the noise: four over pairs, then two over users. */
class Limits {
  readonly noise: f64;
  readonly pairPower: Reals;
  readonly pairRate: Reals;
  readonly linkRate: Reals;
  readonly input: Reals;
  readonly userPower: Reals;
  readonly userRate: Reals;

  constructor(packed: Reals, pairCount: i32, channelCount: i32) {
    this.noise = packed[0];
    this.pairPower = packed.from(1);
    this.pairRate = packed.from(1 + pairCount);
    this.linkRate = packed.from(1 + 2 * pairCount);
    this.input = packed.from(1 + 3 * pairCount);
    this.userPower = packed.from(1 + 4 * pairCount);
    this.userRate = packed.from(1 + 4 * pairCount + channelCount);
  }
}

/** The SINR that each rate floor asks for: e^rate - 1. */
function sinrFloors(rates: Reals, count: i32): Reals {
  const floors = Reals.zeros(count);
  for (let k = 0; k < count; k++) floors[k] = rates[k];
  for (let k = 0; k < count; k += 2) floors.setTwo(k, expMinusOne(floors.two(k)));
  for (let k = 0; k < count; k++) floors[k] = smaller(EASED * floors[k], HUGE);
  return floors;
}

/** A gain of pair i on channel j, from one value a pair or one a link. */
@inline
function onChannel(gains: Reals, perChannel: bool, channelCount: i32, i: i32, j: i32): f64 {
  return gains[perChannel ? i * channelCount + j : i];
}

export function scaleInstance(
  pairCount: i32,
  packedLimits: Float64Array,
  pairGains: Float64Array,
  cellularGains: Float64Array,
  pairToBase: Float64Array,
  cellularToPair: Float64Array,
  pairToPair: Float64Array,
): Model {
  const channelCount = cellularGains.length;
  const model = new Model(pairCount, channelCount);
  const limits = new Limits(Reals.view(packedLimits), pairCount, channelCount);
  scalePairs(model, limits, Reals.view(pairToPair));
  scaleUsers(model, limits, Reals.view(cellularGains), Reals.view(cellularToPair));
  scaleLinks(model, limits, pairGains, pairToBase);
  return model;
}

function scalePairs(model: Model, limits: Limits, pairToPair: Reals): void {
  const count = model.pairCount;
  const linkFloors = sinrFloors(limits.linkRate, count);
  for (let i = 0; i < count; i++) {
    const pair = model.pairs[i];
    const input = limits.input[i] / limits.noise;
    pair.askedRate = EASED * limits.pairRate[i];
    pair.askedInput = input > 0 ? clamp(input, LEAST_INPUT, f64.MAX_VALUE) : 0;
    pair.linkFloor = linkFloors[i];
    model.serve(i, true);
    const power = limits.pairPower[i] / limits.noise;
    for (let r = 0; r < count; r++) model.fromPair(i)[r] = power * pairToPair[i * count + r];
  }
}

function scaleUsers(model: Model, limits: Limits, uplinks: Reals, cellularToPair: Reals): void {
  const count = model.pairCount;
  const floors = sinrFloors(limits.userRate, model.channelCount);
  for (let j = 0; j < model.channelCount; j++) {
    const power = limits.userPower[j] / limits.noise;
    const row = model.fromUser(j);
    model.userFloor[j] = floors[j] > 0 ? smaller(floors[j] / (power * uplinks[j]), HUGE) : 0;
    for (let r = 0; r < count; r++) row[r] = power * cellularToPair[j * count + r];
  }
}

function scaleLinks(model: Model, limits: Limits, pairGains: Float64Array, pairToBase: Float64Array): void {
  const count = model.channelCount;
  const own = Reals.view(pairGains);
  const toBase = Reals.view(pairToBase);
  const ownPerChannel = pairGains.length > model.pairCount;
  const toBasePerChannel = pairToBase.length > model.pairCount;
  const inverseNoise = 1 / limits.noise;
  for (let j = 0; j < count; j += 2) {
    const next = min(j + 1, count - 1);
    for (let i = 0; i < model.pairCount; i++) {
      const power = limits.pairPower[i] * inverseNoise;
      const a0 = larger(power * onChannel(own, ownPerChannel, count, i, j), LEAST_GAIN);
      const a1 = larger(power * onChannel(own, ownPerChannel, count, i, next), LEAST_GAIN);
      const u0 = power * onChannel(toBase, toBasePerChannel, count, i, j) * model.userFloor[j];
      const u1 = power * onChannel(toBase, toBasePerChannel, count, i, next) * model.userFloor[next];
      const links = model.links[model.slot(i, j)];
      links.a = lanes(a0, a1);
      links.h = lanes(model.fromUser(j)[i], model.fromUser(next)[i]);
      links.u = lanes(smaller(u0, HUGE), smaller(u1, HUGE));
      links.inverseA = div(splat(1), links.a);
      model.pairs[i].bestGain = larger(model.pairs[i].bestGain, larger(a0, a1));
    }
  }
}
