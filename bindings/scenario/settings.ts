import { counted, InputError, show, type Warn } from "../problem/errors.js";
import type { Harvester } from "../problem/harvester.js";
import type { Objective } from "../problem/instance.js";
import { checkSize, MAX_MAGNITUDE } from "../problem/limits.js";
import { isList } from "../input/lists.js";
import { readChannel } from "../input/channel.js";
import { groupsOf, type Group, type Limit, readLimit } from "../input/devices.js";
import { readHarvester, readHarvesters } from "../input/harvester.js";
import type { optionalCellularKeys, optionalPairKeys } from "../input/schema.js";
import { readTerms } from "../input/terms.js";
import { checkPoints, MAX_DISTANCE } from "../input/points.js";
import { fromDecibels, type Quantity, readAtLeast, readQuantity, splitUnit } from "../input/units.js";
import { checkFormat, validate } from "../input/validate.js";
import type { Layout } from "./geometry.js";
import { type Preset, PRESETS, schedulingThreshold } from "./presets.js";
import { freeSpaceGain, type Propagation } from "./propagation.js";
import { type CheckedScenario, SCENARIO_FORMAT, scenarioSchema } from "./schema.js";

/** The preset's keys, and any others that the scenario sets. Null is no limit. */
type Limits<Always extends Limit, Others extends Limit> = Record<Always, number | number[]> & {
  [Name in Others]?: Name extends "split" | "maxChannels" | "maxOutage"
    ? number | null | (number | null)[]
    : number | number[];
};

/** The part of a generated instance that is not drawn, in SI numbers. */
export interface Demands {
  objective?: Objective;
  bandwidth: number;
  noise: number;
  harvester: Harvester | Harvester[];
  pairs: Limits<keyof Preset["pairs"], keyof typeof optionalPairKeys>;
  cellular: Limits<keyof Preset["cellular"], keyof typeof optionalCellularKeys>;
}

/** A scenario, validated and filled in from its preset. The gains depend on all of it but `demands`. */
export interface Settings {
  seed: number;
  layout: Layout;
  propagation: Propagation;
  demands: Demands;
}

const DEFAULT_FREQUENCY = 2.4e9;
const DEFAULT_K_FACTOR = 4;
const MAX_REFERENCE_LOSS = 300;
const MAX_SHADOWING = 50;

/** A number, or text such as "8 dB". `fromLevel` converts a level in dB to the parameter's own unit. */
function readLevel(value: Quantity, field: string, most: number, fromLevel = (level: number) => level): number {
  const parts = typeof value === "string" ? splitUnit(value) : undefined;
  const unit = parts?.unit.toLowerCase();
  const number = parts && unit === "db" ? fromLevel(parts.scaled(0)) : parts && unit === "" ? parts.scaled(0) : value;
  if (typeof number === "number" && number >= 0 && number <= most) return number;
  const wanted = fromLevel === fromDecibels ? `a ratio from 0 to ${most}, or text in dB` : `0 to ${most} dB`;
  throw new InputError(field, `expected ${wanted}, got ${show(value)}`);
}

function readDistance(value: Quantity, field: string): number {
  const metres = readQuantity(value, "length", field);
  // A receiver may lie at the radius plus the pair's distance.
  if (metres > MAX_DISTANCE / 2)
    throw new InputError(field, `${show(value)} is above the limit of ${MAX_DISTANCE / 2} m`);
  return metres;
}

function readLayout(scenario: CheckedScenario, preset: Preset): Layout {
  const { positions = {} } = scenario;
  const placed = (key: keyof typeof positions) => checkPoints(positions[key] ?? [], `positions.${key}`, true);
  const given = { transmitters: placed("transmitters"), receivers: placed("receivers"), cellular: placed("cellular") };
  const pairCount =
    scenario.pairCount ?? (Math.max(given.transmitters.length, given.receivers.length) || preset.pairCount);
  const cellularCount = scenario.cellularCount ?? (given.cellular.length || preset.cellularCount);
  checkSize(pairCount, cellularCount, "pairCount, cellularCount");
  for (const [key, { length }] of Object.entries(given)) {
    const [name, count] = key === "cellular" ? ["cellularCount", cellularCount] : ["pairCount", pairCount];
    if (length > count)
      throw new InputError(`positions.${key}`, `has ${counted(length, "point")}, but ${name} is ${count}`);
  }
  const min = readDistance(scenario.pairDistance?.min ?? preset.pairDistance.min, "pairDistance.min");
  const max = readDistance(scenario.pairDistance?.max ?? preset.pairDistance.max, "pairDistance.max");
  if (min > max) throw new InputError("pairDistance", `min (${min} m) is above max (${max} m)`);
  const radius = readDistance(scenario.radius ?? preset.radius, "radius");
  return { pairCount, cellularCount, radius, pairDistance: { min, max }, given };
}

/** A model's own parameter implies that model, so that it is never ignored unless another model is named. */
function readPropagation(scenario: CheckedScenario, preset: Preset): Propagation {
  const { pathLoss = {}, fading = {} } = scenario;
  const frequency = readAtLeast(1, pathLoss.frequency ?? DEFAULT_FREQUENCY, "frequency", "pathLoss.frequency");
  const loss = readLevel(
    pathLoss.referenceLoss ?? preset.pathLoss.referenceLoss,
    "pathLoss.referenceLoss",
    MAX_REFERENCE_LOSS,
  );
  const kFactor = readLevel(fading.kFactor ?? DEFAULT_K_FACTOR, "fading.kFactor", MAX_MAGNITUDE, fromDecibels);
  const impliesFreeSpace = pathLoss.model === undefined && pathLoss.frequency !== undefined;
  if (impliesFreeSpace && (pathLoss.exponent ?? pathLoss.referenceLoss) !== undefined) {
    throw new InputError("pathLoss", 'has parameters of both models; set "model" to "log-distance" or "free-space"');
  }
  const freeSpace = impliesFreeSpace || pathLoss.model === "free-space";
  const fadingModel = fading.model ?? (fading.kFactor === undefined ? "rayleigh" : "rician");
  return {
    referenceGain: freeSpace ? freeSpaceGain(frequency) : fromDecibels(-loss),
    exponent: freeSpace ? 2 : (pathLoss.exponent ?? preset.pathLoss.exponent),
    shadowing: readLevel(scenario.shadowing ?? 0, "shadowing", MAX_SHADOWING),
    kFactor: { rayleigh: 0, rician: kFactor, none: Infinity }[fadingModel],
    perChannel: fading.perChannel ?? false,
    minUplinkGain: readLevel(scenario.minUplinkGain ?? schedulingThreshold(preset), "minUplinkGain", 1, fromDecibels),
  };
}

function readLimits<Always extends Limit, Others extends Limit>(
  defaults: Record<Always, number>,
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
  const { bandwidth, noise } = readChannel(
    scenario.bandwidth ?? preset.bandwidth,
    scenario.noise ?? preset.noise,
    warn,
  );
  const { pairs, users } = groupsOf(layout.pairCount, layout.cellularCount, bandwidth, warn);
  const { harvester = { efficiency: preset.efficiency } } = scenario;
  const demands: Demands = {
    bandwidth,
    noise,
    harvester: Array.isArray(harvester)
      ? readHarvesters(harvester, layout.pairCount, warn)
      : readHarvester({ model: "linear", ...harvester }, "harvester", warn),
    pairs: readLimits(preset.pairs, scenario.pairs, pairs),
    cellular: readLimits(preset.cellular, scenario.cellular, users),
  };
  if (scenario.objective) demands.objective = scenario.objective;
  readTerms(demands, layout); // Refuses demands that contradict each other.
  return demands;
}

/** Validates a scenario without drawing it. Throws an `InputError`. */
export function parseScenario(input: unknown, warn?: Warn): Settings {
  checkFormat(input, SCENARIO_FORMAT);
  const scenario = validate(scenarioSchema, input, "scenario");
  const preset = PRESETS[scenario.preset ?? "paper"];
  const layout = readLayout(scenario, preset);
  return {
    seed: scenario.seed ?? 1,
    layout,
    propagation: readPropagation(scenario, preset),
    demands: readDemands(scenario, preset, layout, warn),
  };
}
