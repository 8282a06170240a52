// Turns an instance in SI units into a `Model`.
import { EASED, HUGE, LEAST_GAIN } from "../allowances";
import { Reals, Records } from "../math/arrays";
import { expMinusOne, logOnePlus } from "../math/elementary";
import { clamp, larger, smaller } from "../math/scalar";
import { splat } from "../math/simd";
import { chooseReceiver, SwitchingLimits } from "../receiver/choose";
import { Model } from "./model";

const LEAST_INPUT: f64 = 1e-70;

/** The `limits` array holds the noise, then these for each pair, then those below for each user. */
@unmanaged
class PairLimits {
  power: f64;
  rate: f64;
  sinr: f64;
  input: f64;
  weight: f64;
  antennaNoise: f64;
  fixedT: f64;
  minChannels: f64;
  maxChannels: f64;
  drain: f64;
  circuit: f64;
  inputMargin: f64;
  /** Where in the array its `SwitchingLimits` lie, or 0 for power splitting. */
  switching: f64;
}

@unmanaged
class UserLimits {
  power: f64;
  leastPower: f64;
  sinr: f64;
  noise: f64;
  weight: f64;
}

/** `pairToPair` is [from][to], or [from][to][channel]. */
export function scaleInstance(
  model: Model,
  limits: Float64Array,
  pairGains: Float64Array,
  cellularGains: Float64Array,
  pairToBase: Float64Array,
  cellularToPair: Float64Array,
  pairToPair: Float64Array,
): void {
  const noise = Reals.view(limits)[0];
  const pairs = changetype<Records<PairLimits>>(Reals.view(limits).from(1));
  const users = changetype<Records<UserLimits>>(pairs[model.pairCount]);
  model.noise = noise;
  scalePairs(model, Reals.view(limits), pairs, noise, Reals.view(pairToPair));
  scaleUsers(model, users, noise, Reals.view(cellularGains), Reals.view(cellularToPair));
  scaleLinks(model, pairs, users, noise, pairGains, pairToBase);
}

function scalePairs(model: Model, all: Reals, limits: Records<PairLimits>, noise: f64, pairToPair: Reals): void {
  const count = model.pairCount;
  const depth = model.hasGainsByChannel ? model.channelCount : 1;
  for (let i = 0; i < count; i++) {
    const pair = model.pairs[i];
    const given = limits[i];
    const input = given.input / noise;
    const sinrOfRate = f64x2.extract_lane(expMinusOne(splat(given.rate)), 0);
    pair.askedRate = EASED * given.rate;
    pair.askedInput = input > 0 ? clamp(input, LEAST_INPUT, f64.MAX_VALUE) : 0;
    pair.linkFloor = smaller(EASED * given.sinr, HUGE);
    pair.soleLinkFloor = clamp(EASED * sinrOfRate, pair.linkFloor, HUGE);
    pair.maxPower = given.power;
    pair.weight = given.weight;
    pair.noise = 1 + given.antennaNoise / noise;
    pair.fixedT = given.fixedT;
    pair.minChannels = given.minChannels;
    pair.maxChannels = given.maxChannels;
    pair.drain = given.drain;
    pair.circuit = given.circuit;
    pair.inputMargin = given.inputMargin;
    const switching = given.switching > 0 ? changetype<SwitchingLimits>(all.from(<i32>given.switching)) : null;
    model.receivers[i] = chooseReceiver(switching, pair.noise, pair.linkFloor, pair.soleLinkFloor, pair.askedRate);
    model.serve(i, true);
    model.levels.scale(i, given.power);
    const power = given.power / noise;
    for (let j = 0; j < depth; j++) {
      const row = model.fromPair(i, j);
      for (let r = 0; r < count; r++) row[r] = power * pairToPair[(i * count + r) * depth + j];
    }
  }
}

function scaleUsers(model: Model, limits: Records<UserLimits>, noise: f64, uplinks: Reals, toPairs: Reals): void {
  const count = model.pairCount;
  for (let j = 0; j < model.channelCount; j++) {
    const given = limits[j];
    const power = given.power / noise;
    const row = model.fromUser(j);
    const c = (given.power * uplinks[j]) / given.noise;
    model.userFloor[j] = given.sinr > 0 ? smaller(smaller(EASED * given.sinr, HUGE) / c, HUGE) : 0;
    model.userLeast[j] = given.leastPower > 0 ? given.leastPower / given.power : 0;
    for (let r = 0; r < count; r++) row[r] = power * toPairs[j * count + r];
    if (given.weight == 0 || c == 0) continue;
    model.uplink[j] = larger(c, LEAST_GAIN);
    model.userWeight[j] = given.weight;
    model.weighsUsers = true;
    model.idleUserValue += given.weight * logOnePlus(model.uplink[j]);
  }
}

/** Each of the two gains has one value a pair, or one a link. */
function scaleLinks(
  model: Model,
  pairs: Records<PairLimits>,
  users: Records<UserLimits>,
  noise: f64,
  pairGains: Float64Array,
  pairToBase: Float64Array,
): void {
  const count = model.channelCount;
  const ownStep = <i32>(pairGains.length > model.pairCount);
  const toBaseStep = <i32>(pairToBase.length > model.pairCount);
  for (let i = 0; i < model.pairCount; i++) {
    const power = pairs[i].power;
    const own = Reals.view(pairGains).from(ownStep ? i * count : i);
    const toBase = Reals.view(pairToBase).from(toBaseStep ? i * count : i);
    const overNoise = power / noise;
    let best: f64 = 0;
    for (let j = 0; j < count; j++) {
      const link = model.link(i, j);
      link.a = larger(overNoise * own[j * ownStep], LEAST_GAIN);
      link.h = model.fromUser(j)[i];
      link.b = (power * toBase[j * toBaseStep]) / users[j].noise;
      link.u = smaller(link.b * model.userFloor[j], HUGE);
      best = larger(best, link.a);
    }
    model.pairs[i].bestGain = best;
  }
}
