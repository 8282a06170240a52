import { readChannel } from "../input/channel.js";
import { type Group, groupsOf, type Limit, readLimit, readPowerLevels, readReceivers } from "../input/devices.js";
import { doubtTerms } from "../input/doubts.js";
import { readHarvester, readHarvesters } from "../input/harvester.js";
import { isList } from "../input/lists.js";
import { readDecibels } from "../input/ratios.js";
import type { optionalCellularKeys, optionalPairKeys } from "../input/schema.js";
import { readTerms } from "../input/terms.js";
import { fromDecibels } from "../input/units.js";
import { checkFormat, validateDocument } from "../input/validate.js";
import type { Warn } from "../problem/errors.js";
import type { Harvester } from "../problem/harvester.js";
import type { Objective, Receiver } from "../problem/instance.js";
import type { Layout } from "./geometry.js";
import { type Preset, PRESETS } from "./presets.js";
import type { Propagation } from "./propagation.js";
import { readLayout } from "./read-layout.js";
import { readPropagation } from "./read-propagation.js";
import { type CheckedScenario, SCENARIO_FORMAT, scenarioSchema } from "./schema.js";

/** The preset's keys, and any others that the scenario sets. Null is no limit. */
type Limits<Always extends Limit, Others extends Limit> = Record<Always, number | number[]> & {
  [Name in Others]?: Name extends "split" | "maxChannels" | "maxOutage"
    ? number | null | (number | null)[]
    : number | number[];
};

type PairKey = "maxPower" | "minRate" | "minLinkRate" | "minHarvest";

/** The part of a generated instance that is not drawn, in SI numbers. */
export interface Demands {
  /** What is maximised, if the scenario sets it. */
  objective?: Objective;
  /** The bandwidth of one channel, in Hz. */
  bandwidth: number;
  /** The noise at a pair's decoder in W, with the noise figure. */
  noise: number;
  /** How many pairs may reuse one channel, if the scenario sets it. */
  pairsPerChannel?: number | "any";
  /** The number of channels, where there are no users. */
  channelCount?: number;
  harvester?: Harvester | Harvester[];
  /** The pairs' constraints and weights. */
  pairs: Limits<PairKey, keyof typeof optionalPairKeys> & {
    powerLevels?: number[];
    receiver?: Receiver | Receiver[];
  };
  cellular?: Limits<keyof Preset["cellular"], keyof typeof optionalCellularKeys>;
}

/** A scenario, validated and filled in from its preset. The gains depend on all of it but `demands`. */
export interface Settings {
  seed: number;
  stream: number;
  layout: Layout;
  propagation: Propagation;
  demands: Demands;
}

const MAX_NOISE_FIGURE = 100;

function readLimits<Always extends Limit, Others extends Limit>(
  defaults: NoInfer<Record<Always, number>>,
  given: Partial<Record<Limit, unknown>> | undefined,
  group: Group,
): Limits<Always, Others> {
  const limits: Partial<Record<Limit, unknown>> = { ...defaults };
  const inJson = (value: number): number | null => (Number.isFinite(value) ? value : null);
  for (const [name, value] of Object.entries(given ?? {}) as [Limit, unknown][]) {
    if (value === undefined) continue;
    limits[name] = isList(value)
      ? Array.from(readLimit(value, name, group), inJson)
      : inJson(readLimit(value, name, { ...group, count: 1 })[0]);
  }
  return limits as Limits<Always, Others>;
}

function readDemands(scenario: CheckedScenario, preset: Preset, layout: Layout, warn?: Warn): Demands {
  const { objective, pairsPerChannel, noiseFigure = {} } = scenario;
  const { powerLevels, receiver, ...pairLimits } = scenario.pairs ?? {};
  const { bandwidth, noise } = readChannel(
    scenario.bandwidth ?? preset.bandwidth,
    scenario.noise ?? preset.noise,
    warn,
  );
  const [atBase, atDevice] = (["base", "device"] as const).map(
    (end) =>
      noise *
      fromDecibels(
        readDecibels(noiseFigure[end] ?? preset.noiseFigure[end], `noiseFigure.${end}`, 0, MAX_NOISE_FIGURE),
      ),
  );
  const { pairs, users } = groupsOf(layout.pairCount, layout.cellularCount, bandwidth, warn);
  const { efficiency } = preset;
  const given = scenario.harvester ?? (efficiency === undefined ? undefined : { efficiency });
  const harvester = Array.isArray(given)
    ? readHarvesters(given, layout.pairCount, warn)
    : given && readHarvester({ model: "linear", ...given }, "harvester", warn);
  const demands: Demands = {
    bandwidth,
    noise: atDevice,
    ...(harvester && { harvester }),
    pairs: readLimits<PairKey, keyof typeof optionalPairKeys>(preset.pairs, pairLimits, pairs),
  };
  const cellular = readLimits<keyof Preset["cellular"], keyof typeof optionalCellularKeys>(
    preset.cellular,
    scenario.cellular,
    users,
  );
  if (powerLevels !== undefined) demands.pairs.powerLevels = Array.from(readPowerLevels(powerLevels, pairs));
  if (receiver) demands.pairs.receiver = Array.isArray(receiver) ? readReceivers(receiver, pairs) : receiver;
  if (users.count > 0) demands.cellular = cellular;
  if (objective) demands.objective = objective;
  if (pairsPerChannel !== undefined) demands.pairsPerChannel = pairsPerChannel;
  if (layout.channelCount) demands.channelCount = layout.channelCount;
  if (atBase !== atDevice) cellular.noise ??= atBase;
  if (preset.weights && users.count > 0 && (objective ?? "sum-rate") === "sum-rate") {
    demands.pairs.weight ??= preset.weights.pairs;
    cellular.weight ??= preset.weights.cellular;
  }
  return demands;
}

/** Validates a scenario without drawing it. Throws an `InputError`. */
export function parseScenario(input: unknown, warn?: Warn): Settings {
  checkFormat(input, SCENARIO_FORMAT);
  const scenario = validateDocument(scenarioSchema, input, "scenario");
  const preset = PRESETS[scenario.preset ?? "paper"];
  const layout = readLayout(scenario, preset, warn);
  const propagation = readPropagation(scenario, preset, warn);
  const demands = readDemands(scenario, preset, layout, warn);
  const terms = readTerms(demands, layout); // Refuses limits that contradict each other.
  const { powerLevels } = scenario.pairs ?? {};
  if (warn) doubtTerms({ ...demands.pairs, powerLevels }, terms, warn, propagation.kFactor < Infinity);
  return { seed: scenario.seed ?? 1, stream: scenario.stream ?? 0, layout, propagation, demands };
}
