// How an axis's values, typed in any units, appear in tables and in plots.
import { InputError, show } from "../../problem/errors.js";
import { formatPower, formatRate, NORMALISED_UNITS } from "../../problem/format.js";
import { isRecord } from "../../input/lists.js";
import { type Dimension, readQuantity, splitUnit } from "../../input/units.js";
import type { ListedAxis } from "./schema.js";

export interface Axis {
  parameter: string;
  label: string;
  logarithmic: boolean;
  /** For tables: SI numbers where the values have them, numbers in their common unit, or else text. */
  cells: number[] | string[];
  /** For plots: numbers in `unit`, or text. */
  shown: number[] | string[];
  unit: string;
  /** Where `unit` is a normalised one, the SI unit that has the same numbers. */
  siUnit?: string;
}

type Kind = Dimension | "level";

export const PARAMETERS = new Map<string, [label: string, kind?: Kind]>([
  ["pairCount", ["D2D pairs"]],
  ["cellularCount", ["Cellular users"]],
  ["channelCount", ["Channels"]],
  ["pairsPerChannel", ["Most pairs per channel"]],
  ["radius", ["Cell radius", "length"]],
  ["side", ["Side of the square", "length"]],
  ["pairDistance.min", ["Least pair distance", "length"]],
  ["pairDistance.max", ["Greatest pair distance", "length"]],
  ["pathLoss.exponent", ["Path loss exponent"]],
  ["pathLoss.referenceLoss", ["Reference path loss", "level"]],
  ["pathLoss.referenceDistance", ["Reference distance", "length"]],
  ["pathLoss.effectiveHeight", ["Effective antenna height", "length"]],
  ["pathLoss.frequency", ["Carrier frequency", "frequency"]],
  ["shadowing", ["Shadowing", "level"]],
  ["fading.model", ["Fading"]],
  ["fading.kFactor", ["Rician K factor"]],
  ["bandwidth", ["Channel bandwidth", "frequency"]],
  ["noise", ["Noise", "power"]],
  ["harvester", ["Harvester"]],
  ["harvester.efficiency", ["Harvester efficiency"]],
  ["harvester.sensitivity", ["Harvester sensitivity", "power"]],
  ["harvester.saturation", ["Harvester saturation", "power"]],
  ["harvester.midpoint", ["Harvester midpoint", "power"]],
  ["pairs.maxPower", ["Pair power cap", "power"]],
  ["pairs.minRate", ["Pair rate floor", "rate"]],
  ["pairs.minLinkRate", ["Link rate floor", "rate"]],
  ["pairs.minHarvest", ["Harvest floor", "power"]],
  ["cellular.maxPower", ["User power cap", "power"]],
  ["cellular.minRate", ["User rate floor", "rate"]],
  ["speed", ["Speed", "speed"]],
  ["minBaseDistance", ["Least distance to the base station", "length"]],
  ["heights.base", ["Base station height", "length"]],
  ["heights.device", ["Device height", "length"]],
  ["antennaGain.base", ["Base station antenna gain", "level"]],
  ["antennaGain.device", ["Device antenna gain", "level"]],
  ["antennaGain.pair", ["Antenna gain of a pair's link", "level"]],
  ["noiseFigure.base", ["Base station noise figure", "level"]],
  ["noiseFigure.device", ["Device noise figure", "level"]],
  ["objective", ["Objective"]],
  ["pairs.weight", ["Pair weight"]],
  ["pairs.minChannels", ["Least channels per pair"]],
  ["pairs.maxChannels", ["Most channels per pair"]],
  ["pairs.powerLevels", ["Power levels", "power"]],
  ["pairs.receiver", ["Receiver"]],
  ["pairs.split", ["Power-splitting ratio"]],
  ["pairs.noise", ["Pair noise", "power"]],
  ["pairs.antennaNoise", ["Antenna noise", "power"]],
  ["pairs.minSinr", ["Pair SINR floor"]],
  ["pairs.maxOutage", ["Pair outage limit"]],
  ["pairs.circuitPower", ["Circuit power", "power"]],
  ["pairs.amplifierEfficiency", ["Amplifier efficiency"]],
  ["cellular.weight", ["User weight"]],
  ["cellular.minPower", ["Least user power", "power"]],
  ["cellular.noise", ["Base station noise", "power"]],
  ["cellular.minSinr", ["User SINR floor"]],
  ["cellular.maxOutage", ["User outage limit"]],
]);

/** For each dimension, a unit that suits a value in SI units. */
const UNIT_FOR: Record<Dimension, (value: number) => string> = {
  power: (watts) => formatPower(watts).split(" ")[1],
  rate: (rate) => formatRate(rate).split(" ")[1],
  frequency: (hertz) => formatRate(hertz).split(" ")[1].replace("bit/s", "Hz"),
  length: () => "m",
  speed: () => "km/h",
  steepness: () => "/mW",
};

function inSi(values: readonly unknown[], dimension: Dimension): number[] | undefined {
  try {
    return values.map((value) => readQuantity(value, dimension, ""));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The values' numbers, if all are finite and typed in one unit. `bare` is the unit of one typed without any. */
function inCommonUnit(values: readonly unknown[], bare: string): { shown: number[]; unit: string } | undefined {
  const parts = values.map((value) => (typeof value === "object" ? undefined : splitUnit(String(value))));
  const units = new Set(parts.map((part) => part?.unit || bare));
  const shown = parts.map((part) => part?.scaled(0) ?? NaN);
  return units.size === 1 && shown.every(Number.isFinite) ? { shown, unit: [...units][0] } : undefined;
}

/** Whole sections, such as harvesters, go by their models' names where those tell them apart. */
function modelNames(values: readonly unknown[]): string[] | undefined {
  const names = values.flatMap((value) => (isRecord(value) && typeof value.model === "string" ? [value.model] : []));
  return new Set(names).size === values.length ? names : undefined;
}

function present(
  values: readonly unknown[],
  kind: Kind | undefined,
  isNormalised: boolean,
): Pick<Axis, "cells" | "shown" | "unit" | "siUnit"> {
  const typed = inCommonUnit(values, kind === "level" ? "dB" : "");
  const cells = kind && kind !== "level" ? inSi(values, kind) : undefined;
  if (cells && typed?.unit) return { cells, ...typed };
  if (cells && isNormalised && (kind === "power" || kind === "rate")) {
    return { cells, shown: cells, unit: NORMALISED_UNITS[kind], siUnit: kind === "power" ? "W" : "bit/s" };
  }
  if (cells && kind && kind !== "level") {
    const unit = UNIT_FOR[kind](Math.max(...cells));
    const size = readQuantity(`1 ${unit}`, kind, "");
    return { cells, shown: cells.map((value) => Number((value / size).toPrecision(6))), unit };
  }
  if (typed) return { cells: typed.unit === "%" ? typed.shown.map((share) => share / 100) : typed.shown, ...typed };
  const texts = values.map((value) => (typeof value === "string" ? value : JSON.stringify(value)));
  return { cells: texts, shown: modelNames(values) ?? texts, unit: "" };
}

/** Takes an axis whose values the scenario has accepted. `splitName` is what the study's receivers call their split. */
export function describeAxis(
  { parameter, values, label, scale }: ListedAxis,
  splitName: string,
  field: string,
  isNormalised = false,
): Axis {
  const [name, kind] = parameter === "pairs.split" ? [splitName] : (PARAMETERS.get(parameter) ?? [parameter]);
  const axis = {
    parameter,
    label: label ?? name,
    logarithmic: scale === "log",
    ...present(values, kind, isNormalised),
  };
  const cells: unknown[] = axis.cells;
  const repeat = cells.findIndex((cell, k) => cells.indexOf(cell) < k);
  if (repeat >= 0) throw new InputError(`${field}.values[${repeat}]`, `${show(values[repeat])} is listed twice`);
  if (axis.logarithmic && !axis.shown.every((value) => typeof value === "number" && value > 0)) {
    throw new InputError(`${field}.scale`, "a log scale needs values that are numbers above 0");
  }
  return axis;
}
