// Parsers for option values. Commander names the option in front of their messages.
import { InvalidArgumentError } from "commander";
import { show } from "../problem/errors.js";
import { ALL_METHODS } from "../problem/result.js";
import { splitUnit } from "../input/units.js";
import { nameAmong, suggest } from "../input/validate.js";

export function wholeNumber(text: string): number {
  if (/^\s*\d+\s*$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  throw new InvalidArgumentError("Expected a whole number, 0 or more.");
}

/** A number from 0 to `most`, in one of `units`: each symbol's power of ten. */
function numberIn(units: Map<string, number>, most: number, wanted: string): (text: string) => number {
  return (text) => {
    const parts = splitUnit(text);
    const exponent = parts && units.get(parts.unit);
    const value = parts && exponent !== undefined ? parts.scaled(exponent) : NaN;
    if (value >= 0 && value <= most) return value;
    throw new InvalidArgumentError(`Expected ${wanted}.`);
  };
}

export const seconds = numberIn(new Map(Object.entries({ "": 0, s: 0, ms: -3 })), Infinity, "seconds, such as 2.5");
export const share = numberIn(
  new Map(Object.entries({ "": 0, "%": -2 })),
  1,
  "a share from 0 to 1, such as 0.005 or 0.5%",
);
export const fraction = numberIn(new Map([["", 0]]), 1, "a number from 0 to 1, such as 0.5");

/** One of `names`, each of which is a `kind`. */
export function oneOf<Name extends string>(kind: string, names: readonly Name[]): (text: string) => Name {
  return (text) => {
    const known = nameAmong(names, text);
    if (known) return known;
    throw new InvalidArgumentError(`There is no ${kind} ${show(text)}; ${suggest(text, names)}`);
  };
}

export const method = oneOf("method", ALL_METHODS);

/** Values separated by commas. */
export function listOf<T>(parse: (text: string) => T): (text: string) => T[] {
  return (text) => text.split(",").map((item) => parse(item.trim()));
}

const OWNER = /^(\d+|-1|-|none|null|nan)$/i;

/** Each channel's pair, such as 0,-1,2 or [0, null, 2], or a matrix such as [[1,0],[1,1]]. Any other text, and "-" alone,
 * is a file's path. */
export function assignmentOrFile(text: string): (number | null)[] | number[][] | string {
  if (/^\[(\[[01](,[01])*\],?)+\]$/.test(text.replace(/\s/g, ""))) {
    return (text.match(/\[[^[\]]*\]/g) ?? []).map((row) => Array.from(row.match(/\d/g) ?? [], Number));
  }
  const items = text
    .normalize("NFKC")
    .replace(/^\s*\[|\]\s*$/g, "")
    .trim()
    .split(/\s*[,;]\s*|\s+/);
  if (text !== "-" && items.every((item) => OWNER.test(item))) {
    return items.map((item) => (/^\d/.test(item) ? Number(item) : null));
  }
  if (/^[\d\s,;[\]-]{2,}$/.test(text)) throw new InvalidArgumentError("Expected pairs from 0, or -1, such as 0,-1,1.");
  return text;
}
