import { harvestedPower } from "./harvester.js";
import { objectiveValue } from "./objective.js";
import type { Problem } from "./problem.js";
import type { Allocation } from "./result.js";

/** A constraint counts as met within this share of its limit. */
export const FEASIBILITY_TOLERANCE = 1e-6;

export interface Measurement {
  /** Every constraint is met within the tolerance, by default 1e-6 relative. */
  feasible: boolean;
  /** bit/s */
  sumRate: number;
  /** The objective's value, in bit/s or bit/J; by default the sum rate. */
  value: number;
  /** bit/s for each pair. */
  pairRates: number[];
  /** W for each pair. */
  harvests: number[];
  /** bit/s for each cellular user. */
  cellularRates: number[];
}

/**
 * The instance's own limits, by their keys. Under `maxOutage`, `minSinr` is the floor with its margin, and stands in
 * for `minLinkRate` or a user's `minRate`. The rules of an allocation's form are listed only when broken:
 * - `minPower` with a limit of 0: no power is negative.
 * - `minSplit`, `maxSplit`: a split lies from 0 to 1.
 * - `idlePower`: a channel without an owner carries no pair power.
 * - `unservedChannels`: a pair that is not served owns no channel.
 */
export type ConstraintKind =
  | "minRate"
  | "minLinkRate"
  | "minHarvest"
  | "minSinr"
  | "minChannels"
  | "maxChannels"
  | "split"
  | "maxPower"
  | "minPower"
  | "minSplit"
  | "maxSplit"
  | "idlePower"
  | "unservedChannels";

export interface Constraint {
  kind: ConstraintKind;
  device: "pair" | "cellular";
  index: number;
  /** For a constraint on one of a pair's links. */
  channel?: number;
  /** In bit/s for a rate, W for a power or a harvest, and a plain ratio for an SINR. */
  value: number;
  limit: number;
  /** How far the value is on the right side of the limit; negative on the wrong side. */
  slack: number;
  met: boolean;
}

export interface Evaluation extends Measurement {
  constraints: Constraint[];
}

/** Judges constraints, and lists them if given a list. */
class Audit {
  feasible = true;

  constructor(
    private readonly tolerance: number,
    private readonly list?: Constraint[],
  ) {}

  floor(kind: ConstraintKind, device: Device, index: number, value: number, limit: number, channel?: number): void {
    const met = value >= limit * (1 - this.tolerance);
    this.feasible &&= met;
    this.list?.push({ kind, device, index, ...onLink(channel), value, limit, slack: value - limit, met });
  }

  /** The tolerance applies to the rate that the SINR gives, as for every other floor on a link. */
  sinr(device: Device, index: number, value: number, limit: number, channel?: number): void {
    const met = Math.log1p(value) >= Math.log1p(limit) * (1 - this.tolerance);
    this.feasible &&= met;
    this.list?.push({ kind: "minSinr", device, index, ...onLink(channel), value, limit, slack: value - limit, met });
  }

  cap(kind: ConstraintKind, device: Device, index: number, value: number, limit: number): void {
    const met = limit >= value * (1 - this.tolerance);
    this.feasible &&= met;
    this.list?.push({ kind, device, index, value, limit, slack: limit - value, met });
  }

  /** A count has no tolerance. */
  channels(kind: "minChannels" | "maxChannels", index: number, value: number, limit: number): void {
    const slack = kind === "minChannels" ? value - limit : limit - value;
    this.feasible &&= slack >= 0;
    this.list?.push({ kind, device: "pair", index, value, limit, slack, met: slack >= 0 });
  }

  fixedSplit(index: number, value: number, limit: number): void {
    const slack = 0 - Math.abs(value - limit);
    const met = -slack <= this.tolerance * limit;
    this.feasible &&= met;
    this.list?.push({ kind: "split", device: "pair", index, value, limit, slack, met });
  }

  broken(kind: ConstraintKind, device: Device, index: number, value: number, limit: number, channel?: number): void {
    const slack = -Math.abs(value - limit);
    this.feasible = false;
    this.list?.push({ kind, device, index, ...onLink(channel), value, limit, slack, met: false });
  }
}

type Device = Constraint["device"];
const onLink = (channel?: number): { channel?: number } => (channel === undefined ? {} : { channel });
const zeros = (count: number): number[] => new Array<number>(count).fill(0);

/** What the `minSinr` constraint asks; 0 where the floor on the rate says it all. */
const sinrLimit = ({ minSinr, maxOutage, sinrFloor }: Problem["pairs" | "cellular"], k: number): number =>
  maxOutage[k] > 0 ? sinrFloor[k] : minSinr[k];

/**
 * Reports each value outside its domain by more than `residue`, a share of 1 for a split and of the cap for a power.
 * The rates then use the nearest value inside, so none is NaN.
 */
function auditForm({ pairs, cellular }: Problem, allocation: Allocation, audit: Audit, residue: number): void {
  const { owner, pairPower, cellularPower, split, unserved } = allocation;
  const idleResidue = residue > 0 ? residue * pairs.maxPower.reduce((a, b) => Math.max(a, b), 0) : 0;
  for (let j = 0; j < owner.length; j++) {
    const [i, p, q] = [owner[j], pairPower[j], cellularPower[j]];
    // A user's floor above 0 is listed with the other limits.
    if (!(q >= -residue * cellular.maxPower[j]) && cellular.minPower[j] === 0)
      audit.broken("minPower", "cellular", j, q, 0);
    if (i === null && !(Math.abs(p) <= idleResidue)) audit.broken("idlePower", "cellular", j, p, 0);
    if (i !== null && !(p >= -residue * pairs.maxPower[i])) audit.broken("minPower", "pair", i, p, 0, j);
  }
  for (let i = 0; i < split.length; i++) {
    if (!(split[i] >= -residue)) audit.broken("minSplit", "pair", i, split[i], 0);
    if (split[i] > 1 + residue) audit.broken("maxSplit", "pair", i, split[i], 1);
  }
  for (const i of unserved ?? []) {
    if (owner.includes(i)) audit.broken("unservedChannels", "pair", i, owner.filter((each) => each === i).length, 0);
  }
}

/**
 * The model's equations, with pair power p, user power q, split rho, noises n and n_j, and antenna noise n_a:
 *   link rate  B log2(1 + rho a p / (rho (h q + n_a) + n))
 *   user rate  B log2(1 + c q / (b p + n_j))
 *   harvest    curve((1 - rho) x all that the receiver hears, from every transmitter on every channel)
 */
function measureWith(problem: Problem, allocation: Allocation, audit: Audit, residue = 0): Measurement {
  const { pairCount, cellularCount, noise, pairs, cellular, gains } = problem;
  const bitsPerNat = problem.bandwidth / Math.LN2;
  const pairGain = (gain: Float64Array, i: number, j: number): number =>
    gain[gain.length === pairCount ? i : i * cellularCount + j];
  const split = allocation.split.map((rho) => Math.min(1, Math.max(0, rho)));
  const waived = allocation.unserved?.length ? new Set(allocation.unserved) : undefined;
  const [spent, received, pairRates, channels] = [
    zeros(pairCount),
    zeros(pairCount),
    zeros(pairCount),
    zeros(pairCount),
  ];
  const cellularRates: number[] = [];
  auditForm(problem, allocation, audit, residue);

  for (let j = 0; j < cellularCount; j++) {
    const i = allocation.owner[j];
    const q = Math.max(0, allocation.cellularPower[j]);
    for (let r = 0; r < pairCount; r++) received[r] += gains.cellularToPair[j * pairCount + r] * q;
    let interference = 0;
    if (i !== null) {
      const p = Math.max(0, allocation.pairPower[j]);
      const signal = p * pairGain(gains.pair, i, j);
      const beforeSplit = split[i] * q * gains.cellularToPair[j * pairCount + i] + split[i] * pairs.antennaNoise[i];
      const sinr = (split[i] * signal) / (beforeSplit + noise);
      const rate = bitsPerNat * Math.log1p(sinr);
      if (!waived?.has(i)) {
        if (pairs.maxOutage[i] === 0) audit.floor("minLinkRate", "pair", i, rate, pairs.minLinkRate[i], j);
        if (sinrLimit(pairs, i) > 0) audit.sinr("pair", i, sinr, sinrLimit(pairs, i), j);
      }
      interference = p * pairGain(gains.pairToBase, i, j);
      spent[i] += p;
      received[i] += signal;
      pairRates[i] += rate;
      channels[i]++;
    }
    const sinr = (q * gains.cellular[j]) / (interference + cellular.noise[j]);
    cellularRates.push(bitsPerNat * Math.log1p(sinr));
    if (cellular.maxOutage[j] === 0) audit.floor("minRate", "cellular", j, cellularRates[j], cellular.minRate[j]);
    if (sinrLimit(cellular, j) > 0) audit.sinr("cellular", j, sinr, sinrLimit(cellular, j));
    if (cellular.minPower[j] > 0) audit.floor("minPower", "cellular", j, q, cellular.minPower[j]);
    audit.cap("maxPower", "cellular", j, q, cellular.maxPower[j]);
  }
  for (let s = 0; s < pairCount; s++) {
    for (let r = 0; r < pairCount; r++) received[r] += gains.pairToPair[s * pairCount + r] * spent[s];
  }

  const harvests: number[] = [];
  let sumRate = 0;
  for (let i = 0; i < pairCount; i++) {
    harvests.push(harvestedPower(pairs.harvester[i], (1 - split[i]) * received[i]));
    sumRate += pairRates[i];
    if (waived?.has(i)) continue;
    audit.floor("minRate", "pair", i, pairRates[i], pairs.minRate[i]);
    audit.floor("minHarvest", "pair", i, harvests[i], pairs.minHarvest[i]);
    audit.cap("maxPower", "pair", i, spent[i], pairs.maxPower[i]);
    if (pairs.minChannels[i] > 0) audit.channels("minChannels", i, channels[i], pairs.minChannels[i]);
    if (pairs.maxChannels[i] < Infinity) audit.channels("maxChannels", i, channels[i], pairs.maxChannels[i]);
    if (pairs.split[i] > 0) audit.fixedSplit(i, split[i], pairs.split[i]);
  }
  const value = objectiveValue(problem, { pairRates, cellularRates, spent }, waived);
  return { feasible: audit.feasible, sumRate, value, pairRates, harvests, cellularRates };
}

/** The true rates and harvests of a well-formed allocation. Our own allocations get no allowance for residues. */
export function measure(problem: Problem, allocation: Allocation): Measurement {
  return measureWith(problem, allocation, new Audit(FEASIBILITY_TOLERANCE));
}

/** Measures a well-formed allocation, and lists the constraints: the pairs' first, device by device. */
export function evaluate(problem: Problem, allocation: Allocation, tolerance = FEASIBILITY_TOLERANCE): Evaluation {
  const constraints: Constraint[] = [];
  const measurement = measureWith(problem, allocation, new Audit(tolerance, constraints), tolerance);
  const rank = ({ device, index }: Constraint): number => (device === "pair" ? index : problem.pairCount + index);
  constraints.sort((a, b) => rank(a) - rank(b) || (a.channel ?? -1) - (b.channel ?? -1));
  return { ...measurement, constraints };
}
