// What crosses into the core and back, and the units that it has there.
import { type LinkAllocation, sharesChannels, type SubLink } from "../problem/allocation.js";
import { nearestLevel, type Problem } from "../problem/problem.js";
import { inputMargin, packSwitching, splitOf, switchesTime, tOf } from "./receivers.js";
import { hasCrossGainsByChannel, needsSharedSolver } from "./solvers.js";

const PAIR_FIELDS = 13;
const USER_FIELDS = 5;
const NO_NUMBERS: readonly number[] = [];

/** In the core, the largest weight is 1, as is the power that all pairs consume at their caps. */
function unitsOf({ pairCount, cellularCount, objective, pairs, cellular }: Problem): { weight: number; power: number } {
  let [weight, power] = [0, 0];
  for (let i = 0; i < pairCount; i++) {
    weight = Math.max(weight, pairs.weight[i]);
    power += pairs.maxPower[i] / pairs.amplifierEfficiency[i] + pairs.circuitPower[i];
  }
  for (let j = 0; j < cellularCount; j++) weight = Math.max(weight, cellular.weight[j]);
  return { weight: weight || 1, power: objective === "energy-efficiency" ? power || 1 : 1 };
}

/** The objective's value, in bit/s or bit/J, that is 1 in the core. */
export function valueUnit(problem: Problem): number {
  const { weight, power } = unitsOf(problem);
  const bitsPerNat = problem.bandwidth / Math.LN2;
  if (problem.objective === "proportional-fair") return bitsPerNat;
  return problem.objective === "max-min" ? bitsPerNat / weight : (bitsPerNat * weight) / power;
}

/** The core has one noise. No SINR or harvest changes if all that receiver i hears or needs is multiplied by this. */
const receiverScale = ({ noise, pairs }: Problem, i: number): number => noise / pairs.noise[i];

/** The noise, then each device's limits, then what time switching adds, as assembly/model/scaling.ts reads them. Rates are in nats. */
export function packLimits(problem: Problem): Float64Array {
  const { pairCount, cellularCount, pairs, cellular } = problem;
  const natsPerBit = Math.LN2 / problem.bandwidth;
  const units = unitsOf(problem);
  const switching = pairs.receiver.map((_, i) => (switchesTime(problem, i) ? packSwitching(problem, i) : NO_NUMBERS));
  let tail = 1 + PAIR_FIELDS * pairCount + USER_FIELDS * problem.channelCount;
  const packed = new Float64Array(switching.reduce((size, { length }) => size + length, tail));
  let at = 0;
  packed[at++] = problem.noise;
  for (let i = 0; i < pairCount; i++) {
    packed[at++] = pairs.maxPower[i];
    packed[at++] = pairs.minRate[i] * natsPerBit;
    packed[at++] = pairs.sinrFloor[i];
    packed[at++] = pairs.minInput[i] * receiverScale(problem, i);
    packed[at++] = pairs.weight[i] / units.weight;
    packed[at++] = pairs.antennaNoise[i] * receiverScale(problem, i);
    packed[at++] = Number.isNaN(pairs.split[i]) ? NaN : tOf(problem, i, pairs.split[i]);
    packed[at++] = pairs.minChannels[i];
    packed[at++] = Math.min(pairs.maxChannels[i], problem.channelCount);
    packed[at++] = pairs.maxPower[i] / pairs.amplifierEfficiency[i] / units.power;
    packed[at++] = pairs.circuitPower[i] / units.power;
    packed[at++] = inputMargin(problem, i);
    packed[at++] = switching[i].length > 0 ? tail : 0;
    for (const number of switching[i]) packed[tail++] = number;
  }
  for (let j = 0; j < cellularCount; j++) {
    packed[at++] = cellular.maxPower[j];
    packed[at++] = cellular.minPower[j];
    packed[at++] = cellular.sinrFloor[j];
    packed[at++] = cellular.noise[j];
    packed[at++] = cellular.weight[j] / units.weight;
  }
  // A channel without a user has one that nobody hears, and that asks for nothing.
  for (let j = cellularCount; j < problem.channelCount; j++, at += USER_FIELDS) packed.set([1, 0, 0, 1, 0], at);
  return packed;
}

const NONE = new Float64Array(0);

/** The gains at one noise for all receivers. A receiver has `run` entries in a row, and the receivers take turns. */
function scaledGains(problem: Problem): Problem["gains"] {
  const { pairCount, noise, pairs, gains } = problem;
  if (pairs.noise.every((own) => own === noise)) return gains;
  const scaled = (values: Float64Array, run: number): Float64Array =>
    values.map((gain, k) => gain * receiverScale(problem, Math.floor(k / run) % pairCount));
  return {
    ...gains,
    pair: scaled(gains.pair, gains.pair.length / pairCount),
    cellularToPair: scaled(gains.cellularToPair, 1),
    pairToPair: scaled(gains.pairToPair, gains.pairToPair.length / pairCount ** 2),
  };
}

/** The gains in the order of the core's `load`. Cross gains for each channel go apart, and only to the solver that uses them. */
export function packGains(problem: Problem): Float64Array[] {
  const { pairCount, channelCount, cellularCount } = problem;
  const gains = scaledGains(problem);
  const hasUsers = cellularCount === channelCount;
  const byChannel = hasCrossGainsByChannel(problem);
  return [
    gains.pair,
    hasUsers ? gains.cellular : new Float64Array(channelCount),
    gains.pairToBase,
    hasUsers ? gains.cellularToPair : new Float64Array(channelCount * pairCount),
    byChannel ? new Float64Array(pairCount ** 2) : gains.pairToPair,
    byChannel && needsSharedSolver(problem) ? gains.pairToPair : NONE,
  ];
}

/** The share of its cap at which a pair only holds a channel. In `power` a 0 is no sub-link, and this stays above 0 as a float32. */
const TOKEN_POWER = 1e-32;

/** In W. A level comes back exactly as it was given. */
function powerOf(problem: Problem, pair: number, share: number): number {
  const { maxPower, minChannels, powerLevels } = problem.pairs;
  if (share > 0 && powerLevels.length > 0) return nearestLevel(powerLevels, share * maxPower[pair]);
  const isHeld = sharesChannels(problem) && (share > 0 || minChannels[pair] > 0);
  return Math.max(share, isHeld ? TOKEN_POWER : 0) * maxPower[pair];
}

/** The order in which the evaluator reads a caller's allocation. Sums in another order differ in their last digit. */
const byChannelAndPair = (a: SubLink, b: SubLink): number => a.channel - b.channel || a.pair - b.pair;

/** `packed` holds q for each channel, t for each pair, and then the pair, channel and p of each sub-link. */
export function unpackAllocation(problem: Problem, packed: Float64Array): LinkAllocation {
  const { pairCount, channelCount, cellularCount, pairs, cellular } = problem;
  const subLinks: SubLink[] = [];
  const allocation: LinkAllocation = { subLinks, cellularPower: [], split: [] };
  for (let j = 0; j < cellularCount; j++) allocation.cellularPower.push(packed[j] * cellular.maxPower[j]);
  for (let i = 0; i < pairCount; i++) {
    allocation.split.push(
      Number.isNaN(pairs.split[i]) ? splitOf(problem, i, packed[channelCount + i]) : pairs.split[i],
    );
  }
  let isSorted = true;
  for (let k = channelCount + pairCount; k < packed.length; k += 3) {
    const pair = packed[k] | 0;
    const channel = packed[k + 1] | 0;
    const power = powerOf(problem, pair, packed[k + 2]);
    if (power === 0 && sharesChannels(problem)) continue;
    const link = { pair, channel, power };
    isSorted &&= subLinks.length === 0 || byChannelAndPair(subLinks[subLinks.length - 1], link) < 0;
    subLinks.push(link);
  }
  if (!isSorted) subLinks.sort(byChannelAndPair);
  return allocation;
}

/** Powers outside their limits come to lie on them; the core does the same for the splits. Without a user, q is 0. */
export function packAllocation(problem: Problem, { subLinks, cellularPower, split }: LinkAllocation): Float64Array {
  const { pairCount, channelCount, pairs, cellular } = problem;
  const share = (part: number, whole: number): number => (part > 0 ? Math.min(1, part / whole) : 0);
  const packed = new Float64Array(channelCount + pairCount + 3 * subLinks.length);
  cellularPower.forEach((power, j) => (packed[j] = share(power, cellular.maxPower[j])));
  let at = channelCount;
  for (let i = 0; i < pairCount; i++) packed[at++] = tOf(problem, i, share(split[i], 1));
  for (const { pair, channel, power } of subLinks) {
    packed[at++] = pair;
    packed[at++] = channel;
    packed[at++] = share(power, pairs.maxPower[pair]);
  }
  return packed;
}
