// The model's equations in plain arithmetic. Pair i sends p_ij on channel j, whose user sends q_j.
import { type LinkAllocation, pairTotals, sharesChannels, type SubLink, zeros } from "./allocation.js";
import { Audit, type Constraint } from "./audit.js";
import { harvestedPower, maxHarvest } from "./harvester.js";
import { objectiveValue } from "./objective.js";
import { nearestLevel, type Problem, sinrFloor } from "./problem.js";

/** A constraint counts as met within this share of its limit. */
export const FEASIBILITY_TOLERANCE = 1e-6;

export interface Measurement {
  /** Whether every constraint is met within the tolerance, by default 1e-6 relative. */
  feasible: boolean;
  /** The pairs' total rate in bit/s. */
  sumRate: number;
  /** The objective's value, in bit/s or bit/J; by default the sum rate. */
  value: number;
  /** Each pair's rate in bit/s. */
  pairRates: number[];
  /** Each pair's harvested power in W. */
  harvests: number[];
  /** Each cellular user's rate in bit/s. */
  cellularRates: number[];
}

/** The score of an allocation, by the model's equations. */
export interface Evaluation extends Measurement {
  /** Every constraint with its slack, device by device, starting with the pairs. */
  constraints: Constraint[];
}

/** What the `minSinr` constraint asks; 0 where the floor on the rate says it all. */
const sinrLimit = ({ minSinr, maxOutage, sinrFloor }: Problem["pairs" | "cellular"], k: number): number =>
  maxOutage[k] > 0 ? sinrFloor[k] : minSinr[k];

/** A gain that has one value a pair, or one a sub-link. */
const gainOn = ({ pairCount, channelCount }: Problem, gain: Float64Array, { pair, channel }: SubLink): number =>
  gain[gain.length === pairCount ? pair : pair * channelCount + channel];

/** How many values `pairToPair` has for each transmitter and receiver. */
const crossDepth = ({ pairCount, channelCount, gains }: Problem): number =>
  gains.pairToPair.length > pairCount * pairCount ? channelCount : 1;

/**
 * Reports each value outside its domain by more than `residue`, a share of 1 for a split and of the cap for a power.
 * The rates then use the nearest value inside, so none is NaN.
 */
function auditForm(
  { pairs, cellular, cellularCount }: Problem,
  allocation: LinkAllocation,
  audit: Audit,
  residue: number,
): void {
  const { subLinks, strays, cellularPower, split, unserved } = allocation;
  for (let j = 0; j < cellularCount; j++) {
    // A user's floor above 0 is listed with the other limits.
    if (!(cellularPower[j] >= -residue * cellular.maxPower[j]) && cellular.minPower[j] === 0)
      audit.broken("minPower", "cellular", j, cellularPower[j], 0);
  }
  const idleResidue = strays ? residue * pairs.maxPower.reduce((a, b) => Math.max(a, b), 0) : 0;
  for (const { pair, channel, power } of strays ? [...subLinks, ...strays] : subLinks) {
    if (pair !== null && !(power >= -residue * pairs.maxPower[pair]))
      audit.broken("minPower", "pair", pair, power, 0, channel);
    if (pair === null && !(Math.abs(power) <= idleResidue))
      audit.broken("idlePower", cellularCount > 0 ? "cellular" : "channel", channel, power, 0);
  }
  for (let i = 0; i < split.length; i++) {
    if (!(split[i] >= -residue)) audit.broken("minSplit", "pair", i, split[i], 0);
    if (split[i] > 1 + residue) audit.broken("maxSplit", "pair", i, split[i], 1);
  }
  if (!unserved?.length) return;
  const { channels } = pairTotals(split.length, subLinks);
  for (const i of unserved) if (channels[i] > 0) audit.broken("unservedChannels", "pair", i, channels[i], 0);
}

/** For each of the sub-links `from` to `to`, which share a channel j: the sum over the others of g_ki p_kj. */
function crossInterference(problem: Problem, subLinks: readonly SubLink[], from: number, to: number): Float64Array {
  const { pairToPair } = problem.gains;
  const depth = crossDepth(problem);
  const receivers = new Int32Array(to - from);
  for (let k = from; k < to; k++) receivers[k - from] = subLinks[k].pair * depth;
  const heard = new Float64Array(to - from);
  for (let k = from; k < to; k++) {
    const { pair, channel, power } = subLinks[k];
    if (!(power > 0)) continue;
    const row = pair * problem.pairCount * depth + (depth > 1 ? channel : 0);
    for (let r = 0; r < heard.length; r++) heard[r] += pairToPair[row + receivers[r]] * power;
  }
  return heard;
}

/** Adds what each receiver gets of one power, through the gains from `at` on, `step` apart. */
function hear(received: number[], gain: Float64Array, at: number, step: number, power: number): void {
  if (power > 0) for (let r = 0; r < received.length; r++) received[r] += gain[at + r * step] * power;
}

/** T_i: all that receiver i hears, from every transmitter on every channel. */
function receivedPowers(problem: Problem, { subLinks, cellularPower }: LinkAllocation, spent: number[]): number[] {
  const { pairCount, channelCount, cellularCount, gains } = problem;
  const received = zeros(pairCount);
  const depth = crossDepth(problem);
  for (let j = 0, k = 0; j < channelCount; j++) {
    if (cellularCount > 0) hear(received, gains.cellularToPair, j * pairCount, 1, cellularPower[j]);
    for (; k < subLinks.length && subLinks[k].channel === j; k++) {
      const { pair, power } = subLinks[k];
      received[pair] += Math.max(0, power) * gainOn(problem, gains.pair, subLinks[k]);
      if (depth > 1) hear(received, gains.pairToPair, pair * pairCount * depth + j, depth, power);
    }
  }
  if (depth === 1) for (let s = 0; s < pairCount; s++) hear(received, gains.pairToPair, s * pairCount, 1, spent[s]);
  return received;
}

/**
 * A sub-link's rate, with interference I = h q + `fromPairs`, split rho, noise n and antenna noise n_a.
 * An `audit` hears of its floors.
 *   power splitting      B log2(1 + a p / (I + n_a + n / rho))
 *   time switching   rho B log2(1 + a p / (I + n_a + n))
 */
function linkRate(problem: Problem, link: SubLink, q: number, fromPairs: number, rho: number, audit?: Audit): number {
  const { pairs, bandwidth } = problem;
  const { pair: i, channel: j } = link;
  const switches = pairs.receiver[i] === "time-switching";
  const time = switches ? rho : 1;
  const part = switches ? 1 : rho;
  const signal = Math.max(0, link.power) * gainOn(problem, problem.gains.pair, link);
  const fromUser = q > 0 ? part * q * problem.gains.cellularToPair[j * problem.pairCount + i] : 0;
  const sinr = (part * signal) / (fromUser + part * (fromPairs + pairs.antennaNoise[i]) + pairs.noise[i]);
  const rate = time * (bandwidth / Math.LN2) * Math.log1p(sinr);
  if (!audit) return rate;
  let least = sinrLimit(pairs, i);
  if (pairs.maxOutage[i] === 0) audit.floor("minLinkRate", "pair", i, rate, pairs.minLinkRate[i], j);
  else if (switches && pairs.minLinkRate[i] > 0) {
    const floor = sinrFloor(pairs.minLinkRate[i] / time, pairs.minSinr[i], pairs.maxOutage[i], bandwidth);
    least = Math.min(floor, Number.MAX_VALUE);
  }
  if (least > 0) audit.sinr("pair", i, sinr, least, j);
  if (pairs.powerLevels.length > 0)
    audit.equal("powerLevels", i, link.power, nearestLevel(pairs.powerLevels, link.power), j);
  return rate;
}

/** B log2(1 + c_j q_j / (sum of b_i p_ij + n_j)) */
function userRate(
  { bandwidth, cellular, gains }: Problem,
  j: number,
  q: number,
  interference: number,
  audit: Audit,
): number {
  const sinr = (q * gains.cellular[j]) / (interference + cellular.noise[j]);
  const rate = (bandwidth / Math.LN2) * Math.log1p(sinr);
  if (cellular.maxOutage[j] === 0) audit.floor("minRate", "cellular", j, rate, cellular.minRate[j]);
  if (sinrLimit(cellular, j) > 0) audit.sinr("cellular", j, sinr, sinrLimit(cellular, j));
  if (cellular.minPower[j] > 0) audit.floor("minPower", "cellular", j, q, cellular.minPower[j]);
  audit.cap("maxPower", "cellular", j, q, cellular.maxPower[j]);
  return rate;
}

/** curve((1 - rho) T) with power splitting, and (1 - rho) curve(T) with time switching. */
function harvestOf({ pairs }: Problem, i: number, received: number, rho: number): number {
  return pairs.receiver[i] === "time-switching"
    ? (1 - rho) * harvestedPower(pairs.harvester[i], received)
    : harvestedPower(pairs.harvester[i], (1 - rho) * received);
}

function measureWith(problem: Problem, allocation: LinkAllocation, audit: Audit, residue = 0): Measurement {
  const { pairCount, channelCount, cellularCount, pairsPerChannel, pairs, gains } = problem;
  const { subLinks } = allocation;
  const split = allocation.split.map((rho) => Math.min(1, Math.max(0, rho)));
  const waived = allocation.unserved?.length ? new Set(allocation.unserved) : undefined;
  const listsCounts = sharesChannels(problem) && pairsPerChannel < Infinity;
  const pairRates = zeros(pairCount);
  const cellularRates: number[] = [];
  auditForm(problem, allocation, audit, residue);

  for (let j = 0, from = 0, to = 0; j < channelCount; j++, from = to) {
    while (to < subLinks.length && subLinks[to].channel === j) to++;
    if (listsCounts || to - from > pairsPerChannel)
      audit.count("pairsPerChannel", "channel", j, to - from, pairsPerChannel);
    const fromPairs = to - from > 1 ? crossInterference(problem, subLinks, from, to) : undefined;
    const q = cellularCount > 0 ? Math.max(0, allocation.cellularPower[j]) : 0;
    let atBase = 0;
    for (let k = from; k < to; k++) {
      const link = subLinks[k];
      const i = link.pair;
      const heard = fromPairs ? fromPairs[k - from] : 0;
      pairRates[i] += linkRate(problem, link, q, heard, split[i], waived?.has(i) ? undefined : audit);
      atBase += Math.max(0, link.power) * gainOn(problem, gains.pairToBase, link);
    }
    if (cellularCount > 0) cellularRates.push(userRate(problem, j, q, atBase, audit));
  }

  const { channels, spent } = pairTotals(pairCount, subLinks);
  const received = pairs.harvester.some((curve) => maxHarvest(curve) > 0) && receivedPowers(problem, allocation, spent);
  const harvests: number[] = [];
  let sumRate = 0;
  for (let i = 0; i < pairCount; i++) {
    harvests.push(received ? harvestOf(problem, i, received[i], split[i]) : 0);
    sumRate += pairRates[i];
    if (waived?.has(i)) continue;
    audit.floor("minRate", "pair", i, pairRates[i], pairs.minRate[i]);
    audit.floor("minHarvest", "pair", i, harvests[i], pairs.minHarvest[i]);
    audit.cap("maxPower", "pair", i, spent[i], pairs.maxPower[i]);
    if (pairs.minChannels[i] > 0) audit.count("minChannels", "pair", i, channels[i], pairs.minChannels[i]);
    if (pairs.maxChannels[i] < Infinity) audit.count("maxChannels", "pair", i, channels[i], pairs.maxChannels[i]);
    if (pairs.split[i] > 0) audit.equal("split", i, split[i], pairs.split[i]);
  }
  const value = objectiveValue(problem, { pairRates, cellularRates, spent }, waived);
  return { feasible: audit.feasible, sumRate, value, pairRates, harvests, cellularRates };
}

/** The true rates and harvests of a well-formed allocation. Our own allocations get no allowance for residues. */
export function measure(problem: Problem, allocation: LinkAllocation): Measurement {
  return measureWith(problem, allocation, new Audit(FEASIBILITY_TOLERANCE));
}

/** Measures a well-formed allocation, and lists the constraints: the pairs' first, device by device. */
export function evaluate(problem: Problem, allocation: LinkAllocation, tolerance = FEASIBILITY_TOLERANCE): Evaluation {
  const constraints: Constraint[] = [];
  const measurement = measureWith(problem, allocation, new Audit(tolerance, constraints), tolerance);
  const rank = ({ device, index }: Constraint): number => (device === "pair" ? index : problem.pairCount + index);
  constraints.sort((a, b) => rank(a) - rank(b) || (a.channel ?? -1) - (b.channel ?? -1));
  return Object.assign(measurement, { constraints });
}
