import { counted, InputError, show, type Warn } from "../problem/errors.js";
import { MAX_LABEL_LENGTH, MAX_MAGNITUDE } from "../problem/limits.js";
import { asList, isList } from "./lists.js";
import { readQuantity, splitUnit } from "./units.js";

/** The pairs, or the cellular users. */
export interface Group {
  key: "pairs" | "cellular";
  noun: string;
  count: number;
  bandwidth: number;
  warn?: Warn;
}

export function groupsOf(
  pairCount: number,
  cellularCount: number,
  bandwidth: number,
  warn?: Warn,
): Record<"pairs" | "users", Group> {
  return {
    pairs: { key: "pairs", noun: "pair", count: pairCount, bandwidth, warn },
    users: { key: "cellular", noun: "cellular user", count: cellularCount, bandwidth, warn },
  };
}

export type Limit = "maxPower" | "minRate" | "minLinkRate" | "minHarvest";

/** Bare numbers past these are far more often a forgotten unit than a real setting. */
const SUSPECT_CAP = 10;
const SUSPECT_HARVEST = 0.1;
const SUSPECT_EFFICIENCY = 1e-3; // bit/s/Hz

function likelyUnit(limit: Limit, value: number, bandwidth: number): string | undefined {
  if (limit === "maxPower") return value >= SUSPECT_CAP ? "dBm" : undefined;
  if (limit === "minHarvest") return value >= SUSPECT_HARVEST ? "mW" : undefined;
  return value > 0 && value < 100 && value < SUSPECT_EFFICIENCY * bandwidth ? "Mbit/s" : undefined;
}

export function checkCount(length: number, { noun, count }: Group, field: string): void {
  if (length === count) return;
  throw new InputError(field, `has ${counted(length, "value")}, but the cell has ${counted(count, noun)}`);
}

/** One value in SI units for each device, from one for all or a list. */
export function readLimit(given: unknown, limit: Limit, group: Group): Float64Array {
  const field = `${group.key}.${limit}`;
  const isRate = limit === "minRate" || limit === "minLinkRate";
  let warn = group.warn;
  const read = (value: unknown, place: string): number => {
    const si = isRate ? readQuantity(value, "rate", place, group.bandwidth) : readQuantity(value, "power", place);
    const unit = warn && likelyUnit(limit, si, group.bandwidth);
    if (warn && unit && (typeof value !== "string" || splitUnit(value)?.unit === "")) {
      warn(`${place}: a bare ${si} is read as ${si} ${isRate ? "bit/s" : "W"}; write "${si} ${unit}" if that is meant`);
      warn = undefined; // Once is enough for a list.
    }
    return si;
  };

  if (!isList(given)) return new Float64Array(group.count).fill(read(given, field));
  checkCount(given.length, group, field);
  const values = new Float64Array(group.count);
  for (let k = 0; k < values.length; k++) {
    const value = given[k];
    const plain = !warn && typeof value === "number" && value > 0 && value <= MAX_MAGNITUDE;
    values[k] = plain ? value : read(value, `${field}[${k}]`);
  }
  return values;
}

export function readLabels(given: unknown, group: Group): string[] | undefined {
  if (given === undefined) return undefined;
  const field = `${group.key}.labels`;
  const list = asList(given);
  checkCount(list.length, group, field);
  return Array.from(list, (label, k) => {
    if (typeof label === "number" || (typeof label === "string" && label.length <= MAX_LABEL_LENGTH)) return `${label}`;
    throw new InputError(`${field}[${k}]`, `expected text of up to ${MAX_LABEL_LENGTH} characters, got ${show(label)}`);
  });
}
