// What crosses into the core and back, and the units that it has there.
import type { Problem } from "../problem/problem.js";
import type { Allocation } from "../problem/result.js";

/** The harvested share is rounded up by this much, for the error in summing what a receiver gets. */
const HARVEST_ALLOWANCE = 4e-15;
const PAIR_FIELDS = 11;
const USER_FIELDS = 5;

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

/** The noise, then each device's limits, as assembly/model/scaling.ts reads them. Rates are in nats. */
export function packLimits(problem: Problem): Float64Array {
  const { pairCount, cellularCount, pairs, cellular } = problem;
  const natsPerBit = Math.LN2 / problem.bandwidth;
  const units = unitsOf(problem);
  const packed = new Float64Array(1 + PAIR_FIELDS * pairCount + USER_FIELDS * cellularCount);
  let at = 0;
  packed[at++] = problem.noise;
  for (let i = 0; i < pairCount; i++) {
    packed[at++] = pairs.maxPower[i];
    packed[at++] = pairs.minRate[i] * natsPerBit;
    packed[at++] = pairs.sinrFloor[i];
    packed[at++] = pairs.minInput[i];
    packed[at++] = pairs.weight[i] / units.weight;
    packed[at++] = pairs.antennaNoise[i];
    packed[at++] = (1 - pairs.split[i]) / pairs.split[i];
    packed[at++] = pairs.minChannels[i];
    packed[at++] = Math.min(pairs.maxChannels[i], cellularCount);
    packed[at++] = pairs.maxPower[i] / pairs.amplifierEfficiency[i] / units.power;
    packed[at++] = pairs.circuitPower[i] / units.power;
  }
  for (let j = 0; j < cellularCount; j++) {
    packed[at++] = cellular.maxPower[j];
    packed[at++] = cellular.minPower[j];
    packed[at++] = cellular.sinrFloor[j];
    packed[at++] = cellular.noise[j];
    packed[at++] = cellular.weight[j] / units.weight;
  }
  return packed;
}

/** 1 / (1 + t), rounded down until 1 - split covers the harvested share t / (1 + t), however small that is. */
function splitOf(t: number): number {
  const harvested = (t / (1 + t)) * (1 + HARVEST_ALLOWANCE);
  const split = 1 - harvested;
  return Math.max(0, 1 - split < harvested ? split - Number.EPSILON / 2 : split);
}

/** `packed` holds owners, p and q for each channel, then t for each pair. */
export function unpackAllocation(problem: Problem, packed: Float64Array): Allocation {
  const { pairCount, cellularCount, pairs, cellular } = problem;
  const allocation: Allocation = { owner: [], pairPower: [], cellularPower: [], split: [] };
  for (let j = 0; j < cellularCount; j++) {
    const owner = packed[j] | 0;
    allocation.owner.push(owner < 0 ? null : owner);
    allocation.pairPower.push(owner < 0 ? 0 : packed[cellularCount + j] * pairs.maxPower[owner]);
    allocation.cellularPower.push(packed[2 * cellularCount + j] * cellular.maxPower[j]);
  }
  for (let i = 0; i < pairCount; i++) {
    allocation.split.push(Number.isNaN(pairs.split[i]) ? splitOf(packed[3 * cellularCount + i]) : pairs.split[i]);
  }
  return allocation;
}

/** Powers outside their limits come to lie on them; the core does the same for the splits. */
export function packAllocation(problem: Problem, allocation: Allocation, packed: Float64Array): void {
  const { pairCount, cellularCount, pairs, cellular } = problem;
  const share = (part: number, whole: number): number => (part > 0 ? Math.min(1, part / whole) : 0);
  allocation.owner.forEach((owner, j) => {
    packed[j] = owner ?? -1;
    packed[cellularCount + j] = owner === null ? 0 : share(allocation.pairPower[j], pairs.maxPower[owner]);
    packed[2 * cellularCount + j] = share(allocation.cellularPower[j], cellular.maxPower[j]);
  });
  for (let i = 0; i < pairCount; i++) packed[3 * cellularCount + i] = 1 / share(allocation.split[i], 1) - 1;
}
