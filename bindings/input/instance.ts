import type { Warn } from "../problem/errors.js";
import { requiredInput } from "../problem/harvester.js";
import { INSTANCE_FORMAT } from "../problem/instance.js";
import { readChannel } from "./channel.js";
import { checkCount, groupsOf, readLabels, readLimit } from "./devices.js";
import { readGains } from "./gains.js";
import { readHarvesters } from "./harvester.js";
import { checkPoints } from "./points.js";
import type { Problem } from "../problem/problem.js";
import { instanceSchema } from "./schema.js";
import { checkFormat, validate } from "./validate.js";

/**
 * Validates an instance and converts it to SI units and flat arrays, which share nothing with the input.
 * Throws an `InputError`; `warn` hears of values that are valid but look like slips.
 */
export function parseInstance(input: unknown, warn?: Warn): Problem {
  checkFormat(input, INSTANCE_FORMAT);
  const given = validate(instanceSchema, input, "instance");
  const { bandwidth, noise } = readChannel(given.bandwidth, given.noise, warn);
  const { pairCount, cellularCount, gains } = readGains(given.gains, warn);
  const { pairs, users } = groupsOf(pairCount, cellularCount, bandwidth, warn);

  if (given.positions) {
    for (const key of ["transmitters", "receivers", "cellular"] as const) {
      const field = `positions.${key}`;
      checkCount(checkPoints(given.positions[key], field, false).length, key === "cellular" ? users : pairs, field);
    }
  }

  const harvester = readHarvesters(given.harvester, pairCount);
  const minHarvest = readLimit(given.pairs.minHarvest, "minHarvest", pairs);
  const minInput = new Float64Array(pairCount);
  for (let i = 0; i < pairCount; i++) minInput[i] = requiredInput(harvester[i], minHarvest[i]);

  return {
    pairCount,
    cellularCount,
    bandwidth,
    noise,
    pairs: {
      maxPower: readLimit(given.pairs.maxPower, "maxPower", pairs),
      minRate: readLimit(given.pairs.minRate, "minRate", pairs),
      minLinkRate: readLimit(given.pairs.minLinkRate, "minLinkRate", pairs),
      minHarvest,
      harvester,
      minInput,
      labels: readLabels(given.pairs.labels, pairs),
    },
    cellular: {
      maxPower: readLimit(given.cellular.maxPower, "maxPower", users),
      minRate: readLimit(given.cellular.minRate, "minRate", users),
      labels: readLabels(given.cellular.labels, users),
    },
    gains,
  };
}
