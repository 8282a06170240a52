// All of a problem but its gains: the objective, the channel, and each device's limits.
import { InputError, type Warn } from "../problem/errors.js";
import { formatPower } from "../problem/format.js";
import { requiredInput } from "../problem/harvester.js";
import { isFair } from "../problem/instance.js";
import { type Problem, sinrFloor } from "../problem/problem.js";
import { readChannel } from "./channel.js";
import { type Group, groupsOf, readLabels, readLimit, readPowerLevels, readReceivers } from "./devices.js";
import { doubtTerms } from "./doubts.js";
import { readHarvesters } from "./harvester.js";
import { isList } from "./lists.js";
import type { CheckedInstance } from "./schema.js";
import { uniform } from "./uniform.js";

type GivenTerms = Pick<CheckedInstance, "objective" | "bandwidth" | "noise" | "harvester" | "pairs" | "cellular">;
export type Terms = Pick<Problem, "objective" | "bandwidth" | "noise" | "pairs" | "cellular">;

/** A value for each device. Where `sources` hold no list, all devices are alike and one is computed. */
function derive(count: number, sources: unknown[], valueOf: (k: number) => number): Float64Array {
  if (count > 0 && !sources.some(isList)) return uniform(valueOf(0), count);
  const values = new Float64Array(count);
  for (let k = 0; k < count; k++) values[k] = valueOf(k);
  return values;
}

function readPairs({ pairs: given, harvester: models }: GivenTerms, noise: number, group: Group): Problem["pairs"] {
  const { count, bandwidth } = group;
  const harvester = readHarvesters(models, count, group.warn);
  const minHarvest = readLimit(given.minHarvest, "minHarvest", group);
  const minLinkRate = readLimit(given.minLinkRate, "minLinkRate", group);
  const minSinr = readLimit(given.minSinr, "minSinr", group);
  const maxOutage = readLimit(given.maxOutage, "maxOutage", group);
  return {
    maxPower: readLimit(given.maxPower, "maxPower", group),
    minRate: readLimit(given.minRate, "minRate", group, 0),
    minLinkRate,
    minHarvest,
    harvester,
    receiver: readReceivers(given.receiver, group),
    powerLevels: readPowerLevels(given.powerLevels, group),
    minInput: derive(count, [models, given.minHarvest], (i) => requiredInput(harvester[i], minHarvest[i])),
    weight: readLimit(given.weight, "weight", group, 1),
    minChannels: readLimit(given.minChannels, "minChannels", group),
    maxChannels: readLimit(given.maxChannels, "maxChannels", group),
    split: readLimit(given.split, "split", group),
    noise: readLimit(given.noise, "noise", group, noise),
    antennaNoise: readLimit(given.antennaNoise, "antennaNoise", group),
    circuitPower: readLimit(given.circuitPower, "circuitPower", group),
    amplifierEfficiency: readLimit(given.amplifierEfficiency, "amplifierEfficiency", group),
    minSinr,
    maxOutage,
    sinrFloor: derive(count, [given.minLinkRate, given.minSinr, given.maxOutage], (i) =>
      sinrFloor(minLinkRate[i], minSinr[i], maxOutage[i], bandwidth),
    ),
    labels: readLabels(given.labels, group),
  };
}

const NO_USERS = { maxPower: 0, minRate: 0 };

function readUsers(given: NonNullable<GivenTerms["cellular"]>, noise: number, group: Group): Problem["cellular"] {
  const minRate = readLimit(given.minRate, "minRate", group);
  const minSinr = readLimit(given.minSinr, "minSinr", group);
  const maxOutage = readLimit(given.maxOutage, "maxOutage", group);
  return {
    maxPower: readLimit(given.maxPower, "maxPower", group),
    minRate,
    weight: readLimit(given.weight, "weight", group, 0),
    minPower: readLimit(given.minPower, "minPower", group),
    noise: readLimit(given.noise, "noise", group, noise),
    minSinr,
    maxOutage,
    sinrFloor: derive(group.count, [given.minRate, given.minSinr, given.maxOutage], (j) =>
      sinrFloor(minRate[j], minSinr[j], maxOutage[j], group.bandwidth),
    ),
    labels: readLabels(given.labels, group),
  };
}

function refuseContradictions(given: GivenTerms, { objective, pairs, cellular }: Terms): void {
  const refuse = (field: string, source: unknown, k: number, detail: string): never => {
    throw new InputError(isList(source) ? `${field}[${k}]` : field, detail);
  };
  for (let i = 0; i < pairs.weight.length; i++) {
    if (given.harvester === undefined && pairs.minHarvest[i] > 0) {
      throw new InputError(
        "harvester",
        'is missing, but pairs.minHarvest asks for a harvest; add one, such as { "model": "linear", "efficiency": 0.5 }',
      );
    }
    if (pairs.minChannels[i] > pairs.maxChannels[i]) {
      refuse(
        "pairs.minChannels",
        given.pairs.minChannels,
        i,
        `${pairs.minChannels[i]} is above maxChannels, ${pairs.maxChannels[i]}`,
      );
    }
    if (isFair(objective) && pairs.weight[i] === 0)
      refuse("pairs.weight", given.pairs.weight, i, `must be above 0 for ${objective}`);
    if (objective === "energy-efficiency" && pairs.circuitPower[i] === 0) {
      refuse(
        "pairs.circuitPower",
        given.pairs.circuitPower,
        i,
        'must be above 0 for energy-efficiency, such as "10 mW"',
      );
    }
  }
  for (let j = 0; j < cellular.weight.length; j++) {
    if (cellular.minPower[j] > cellular.maxPower[j]) {
      const [least, most] = [cellular.minPower[j], cellular.maxPower[j]].map((power) => formatPower(power, 7));
      refuse("cellular.minPower", given.cellular?.minPower, j, `${least} is above maxPower, ${most}`);
    }
    if (objective !== "sum-rate" && cellular.weight[j] > 0) {
      refuse(
        "cellular.weight",
        given.cellular?.weight,
        j,
        `counts only in sum-rate, but the objective is ${objective}`,
      );
    }
  }
}

export function readTerms(
  given: GivenTerms,
  { pairCount, cellularCount }: Pick<Problem, "pairCount" | "cellularCount">,
  warn?: Warn,
): Terms {
  const { bandwidth, noise } = readChannel(given.bandwidth, given.noise, warn);
  const { pairs, users } = groupsOf(pairCount, cellularCount, bandwidth, warn);
  const terms: Terms = {
    objective: given.objective ?? "sum-rate",
    bandwidth,
    noise,
    pairs: readPairs(given, noise, pairs),
    cellular: readUsers(given.cellular ?? NO_USERS, noise, users),
  };
  refuseContradictions(given, terms);
  if (warn) doubtTerms(given.pairs, terms, warn);
  return terms;
}
