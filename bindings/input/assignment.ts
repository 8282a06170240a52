// Which pairs reuse which channels, as users write it: each channel's pair, or a 0/1 matrix.
import type { Assignment, Size } from "../problem/allocation.js";
import { counted, InputError, show } from "../problem/errors.js";
import { asList, asVector, isBlank, isList, type List } from "./lists.js";

/** How far from a whole number mixed-integer solvers may leave an integer variable; their defaults are 1e-5 or less. */
const INTEGRALITY = 1e-4;

function asInteger(value: unknown): number {
  const number = typeof value === "number" || typeof value === "boolean" ? Number(value) : NaN;
  return Math.abs(number - Math.round(number)) <= INTEGRALITY ? Math.round(number) + 0 : NaN;
}

export function entriesOf(given: unknown, field: string, count: number, noun: string): unknown[] {
  const list = asVector(asList(given));
  if (list.length === count) return Array.from(list);
  throw new InputError(field, `has ${counted(list.length, "value")}, but the cell has ${counted(count, noun)}`);
}

export function readPairIndex(value: unknown, place: string, pairCount: number): number {
  const index = typeof value === "number" ? asInteger(value) : NaN;
  if (index >= 0 && index < pairCount) return index;
  const mend = index === pairCount ? "; indices start at 0, and -1 or null is no pair" : "";
  throw new InputError(place, `expected the index of one of ${counted(pairCount, "pair")}, got ${show(value)}${mend}`);
}

export type LinkMatrix = (pair: number, channel: number) => unknown;

/** `given` as a matrix of pairs x channels or, failing that, its transpose. With one channel, a flat list is one too. */
export function asLinkMatrix(given: unknown, { pairCount, channelCount }: Size): LinkMatrix | undefined {
  if (!isList(given) || pairCount === 0 || channelCount === 0) return undefined;
  if (channelCount === 1 && pairCount > 1 && given.length === pairCount && !isList(given[0])) return (i) => given[i];
  const hasShape = (rows: number, columns: number): boolean =>
    Array.isArray(given) && given.length === rows && given.every((row) => isList(row) && row.length === columns);
  const rows = given as List[];
  if (hasShape(pairCount, channelCount)) return (i, j) => rows[i][j];
  return hasShape(channelCount, pairCount) ? (i, j) => rows[j][i] : undefined;
}

function pairsInMatrix(reuse: LinkMatrix, j: number, { pairCount, pairsPerChannel }: Size, field: string): number[] {
  const pairs: number[] = [];
  for (let i = 0; i < pairCount; i++) {
    const entry = asInteger(reuse(i, j));
    if (entry === 1) pairs.push(i);
    else if (entry !== 0) {
      throw new InputError(
        field,
        `a reuse matrix holds 0 or 1, but pair ${i} has ${show(reuse(i, j))} on channel ${j}`,
      );
    }
  }
  if (pairs.length <= pairsPerChannel) return pairs;
  throw new InputError(
    field,
    pairsPerChannel === 1
      ? `pairs ${pairs[0]} and ${pairs[1]} both reuse channel ${j}, but a channel takes one pair`
      : `${pairs.length} pairs reuse channel ${j}, but pairsPerChannel is ${pairsPerChannel}`,
  );
}

/**
 * With one pair, a list of indices has as many entries as the matrix. It is a matrix if it holds only 0 and 1 and is
 * nested, or if it holds what is no index: a boolean, or a 1.
 */
function asReuseRow(input: unknown, channelCount: number, field: string): LinkMatrix | undefined {
  const row = entriesOf(input, field, channelCount, "channel");
  const bits = row.map(asInteger);
  const isNested = isList(input) && isList(input[0]);
  const isMatrix = bits.every((bit) => bit === 0 || bit === 1) && (isNested || bits.includes(1));
  return isMatrix || row.some((entry) => typeof entry === "boolean") ? (_, j) => row[j] : undefined;
}

/** From a list of each channel's pair (where null, NaN, -1 and [] are none), or from a 0/1 matrix. */
export function parseAssignment(size: Size, input: unknown, field: string): Assignment {
  const { pairCount, channelCount } = size;
  if (isList(input) && input.length === 0) return new Array<number[]>(channelCount).fill([]);
  const reuse = pairCount === 1 ? asReuseRow(input, channelCount, field) : asLinkMatrix(input, size);
  if (reuse) return Array.from({ length: channelCount }, (_, j) => pairsInMatrix(reuse, j, size, field));
  return entriesOf(input, field, channelCount, "channel").map((value, j) =>
    isBlank(value) || value === -1 ? [] : [readPairIndex(value, `${field}[${j}]`, pairCount)],
  );
}
