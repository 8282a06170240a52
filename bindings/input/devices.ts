import { counted, InputError, show, type Warn } from "../problem/errors.js";
import { type Receiver, RECEIVERS } from "../problem/instance.js";
import { MAX_LABEL_LENGTH, MAX_MAGNITUDE, MAX_POWER_LEVELS, MIN_NOISE } from "../problem/limits.js";
import { FOR_DROPS } from "./gain-grid.js";
import { asList, asVector, isBlank, isList } from "./lists.js";
import type { Reading } from "./other-units.js";
import { doubt, oncePerField, type Rule } from "./plausible.js";
import { readCount, readRatio, readShare, readWeight } from "./ratios.js";
import { uniform } from "./uniform.js";
import { readAtLeast, readQuantity } from "./units.js";
import { RULES } from "./warning-rules.js";

/** The pairs, or the cellular users. */
export interface Group {
  key: "pairs" | "cellular";
  noun: string;
  count: number;
  bandwidth: number;
  hasUsers: boolean;
  warn?: Warn;
}

export function groupsOf(
  pairCount: number,
  cellularCount: number,
  bandwidth: number,
  warn?: Warn,
): Record<"pairs" | "users", Group> {
  const hasUsers = cellularCount > 0;
  return {
    pairs: { key: "pairs", noun: "pair", count: pairCount, bandwidth, hasUsers, warn },
    users: { key: "cellular", noun: "cellular user", count: cellularCount, bandwidth, hasUsers, warn },
  };
}

interface Key {
  read: (value: unknown, place: string, bandwidth: number) => number;
  rules?: readonly Rule<Reading>[];
  /** The value when the key is left out. */
  otherwise?: number;
  /** Null stands for `otherwise`. */
  nullable?: boolean;
}

const power: Key["read"] = (value, place) => readQuantity(value, "power", place);
const rate: Key["read"] = (value, place, bandwidth) => readQuantity(value, "rate", place, bandwidth);
const positiveShare: Key["read"] = (value, place) => readShare(value, place, "above 0, up to 1");

/** The keys of `pairs` and `cellular` that hold a number for each device. */
const KEYS = {
  maxPower: { read: power, rules: RULES.transmitPower },
  minPower: { read: power, rules: RULES.transmitPower, otherwise: 0 },
  minRate: { read: rate, rules: RULES.rate },
  minLinkRate: { read: rate, rules: RULES.rate, otherwise: 0 },
  minHarvest: { read: power, rules: RULES.harvest, otherwise: 0 },
  weight: { read: readWeight },
  minChannels: { read: (value, place) => readCount(value, place), otherwise: 0 },
  maxChannels: { read: (value, place) => readCount(value, place, true), otherwise: Infinity, nullable: true },
  split: { read: positiveShare, otherwise: NaN, nullable: true },
  antennaNoise: {
    read: (value, place, bandwidth) => readQuantity(value, "power", place, bandwidth),
    rules: RULES.noise,
    otherwise: 0,
  },
  noise: {
    read: (value, place, bandwidth) => readAtLeast(MIN_NOISE, value, "power", place, bandwidth),
    rules: RULES.noise,
  },
  minSinr: { read: (value, place) => readRatio(value, place), otherwise: 0 },
  maxOutage: { read: (value, place) => readShare(value, place, "from 0 to below 1"), otherwise: 0, nullable: true },
  circuitPower: { read: power, rules: RULES.transmitPower, otherwise: 0 },
  amplifierEfficiency: { read: positiveShare, otherwise: 1 },
} satisfies Record<string, Key>;

export type Limit = keyof typeof KEYS;

export function checkCount(length: number, { noun, count }: Group, field: string): void {
  if (length === count) return;
  throw new InputError(field, `has ${counted(length, "value")}, but the cell has ${counted(count, noun)}`);
}

/** One value in SI units for each device, from one for all or a list. The array may be shared. */
export function readLimit(given: unknown, limit: Limit, group: Group, fallback?: number): Float64Array {
  const key: Key = KEYS[limit];
  const otherwise = fallback ?? key.otherwise ?? NaN;
  if (given === undefined || (key.nullable && isBlank(given))) return uniform(otherwise, group.count);
  const field = `${group.key}.${limit}`;
  let warn = group.warn;
  const read = (value: unknown, place: string): number => {
    if (key.nullable && isBlank(value)) return otherwise;
    const si = key.read(value, place, group.bandwidth);
    // Once is enough for a list.
    if (
      key.rules &&
      doubt(key.rules, { given: value, si, bandwidth: group.bandwidth, hasUsers: group.hasUsers }, place, warn)
    )
      warn = undefined;
    return si;
  };

  if (!isList(given)) return uniform(read(given, field), group.count);
  const list = asVector(given);
  if (isList(list[0]) && list[0].length > 1)
    throw new InputError(field, `has two axes, but one cell takes a list; ${FOR_DROPS}`);
  // YAML makes one text of a list without commas; its own fault says more than the count.
  if (list.length === 1 && group.count !== 1) read(list[0], field);
  checkCount(list.length, group, field);
  const values = new Float64Array(group.count);
  const takesAny = !warn && (key.read === power || key.read === rate);
  for (let k = 0; k < values.length; k++) {
    const value = list[k];
    const plain = takesAny && typeof value === "number" && value > 0 && value <= MAX_MAGNITUDE;
    values[k] = plain ? value : read(value, `${field}[${k}]`);
  }
  return values;
}

export function readReceivers(given: Receiver | Receiver[] | undefined, group: Group): Receiver[] {
  if (!Array.isArray(given)) return new Array<Receiver>(group.count).fill(given ?? RECEIVERS[0]);
  checkCount(given.length, group, "pairs.receiver");
  return given;
}

/** In W, rising and distinct. A level above a pair's cap is one that this pair cannot use. */
export function readPowerLevels(given: unknown, { hasUsers, warn }: Group): Float64Array {
  if (given === undefined) return uniform(0, 0);
  const field = "pairs.powerLevels";
  const list = asVector(asList(given));
  if (list.length === 0) throw new InputError(field, "is empty; leave it out to allow any power");
  if (list.length > MAX_POWER_LEVELS)
    throw new InputError(field, `${list.length} levels are more than the limit of ${MAX_POWER_LEVELS}`);
  const warnOnce = oncePerField(warn);
  const levels = Array.from(list, (value, k) => {
    const si = readQuantity(value, "power", `${field}[${k}]`);
    if (si === 0)
      throw new InputError(`${field}[${k}]`, "must be above 0; a sub-link may always stay unused, so leave 0 out");
    doubt(RULES.transmitPower, { given: value, si, hasUsers }, `${field}[${k}]`, warnOnce);
    return si;
  });
  return Float64Array.from(new Set(levels)).sort();
}

export function readLabels(given: unknown, group: Group): string[] | undefined {
  if (given === undefined) return undefined;
  const field = `${group.key}.labels`;
  const list = asVector(asList(given));
  checkCount(list.length, group, field);
  return Array.from(list, (label, k) => {
    if (typeof label === "number" || (typeof label === "string" && label.length <= MAX_LABEL_LENGTH)) return `${label}`;
    throw new InputError(`${field}[${k}]`, `expected text of up to ${MAX_LABEL_LENGTH} characters, got ${show(label)}`);
  });
}
