// Which symbol each device of a map has, given the allocation.
import { type Allocation, assignmentOf, sharesChannels, type SubLink, toLinks } from "../../problem/allocation.js";
import type { Point, Positions } from "../../problem/instance.js";
import type { Problem } from "../../problem/problem.js";
import { CELL_SYMBOLS, type CellSymbol, segmentOutline, SEGMENT_WIDTH } from "./cell-symbols.js";

/** A shape of one colour. */
export interface Part {
  outline: Point[];
  filled: boolean;
  /** Whose colour it has. */
  pair: number | null;
  /** Inside the shape, `x` from the mark's centre. */
  text?: string;
  x: number;
}

export interface Mark {
  symbol: CellSymbol;
  parts: Part[];
}

export interface CellMarks extends Record<keyof Positions, Mark[]> {
  /** A network without users has no base station. */
  hasBase: boolean;
  subLinks: SubLink[];
  /** A sample of each symbol that the cell can have, so that a live legend seldom changes with the allocation. */
  legend: Mark[];
}

/** A user whose channel has more pairs than this shows only how many. */
const MOST_SEGMENTS = 3;

export function markOf(symbol: CellSymbol, pair: number | null = null, text?: string): Mark {
  return { symbol, parts: [{ outline: symbol.outline, filled: symbol.filled, pair, text, x: 0 }] };
}

function userMark(pairs: number[]): Mark {
  if (pairs.length === 0) return markOf(CELL_SYMBOLS.alone);
  if (pairs.length === 1) return markOf(CELL_SYMBOLS.reused, pairs[0], `${pairs[0]}`);
  if (pairs.length > MOST_SEGMENTS) return markOf(CELL_SYMBOLS.crowded, null, `×${pairs.length}`);
  const parts = pairs.map((pair, k) => {
    const x = SEGMENT_WIDTH * (k - (pairs.length - 1) / 2);
    return { outline: segmentOutline(x, k === 0, k === pairs.length - 1), filled: true, pair, text: `${pair}`, x };
  });
  return { symbol: CELL_SYMBOLS.shared, parts };
}

/** The users in a legend, with no pair, one, two, and too many to name. Their symbols' names are of these. */
const SAMPLE_USERS = [0, 1, 2, MOST_SEGMENTS + 1].map((count) => ({
  count,
  mark: userMark([...Array(count).keys()]),
}));

/** Its width and its height. */
export function sizeOf({ parts }: Mark): Point {
  const corners = parts.flatMap(({ outline }) => outline);
  const [width, height] = [0, 1].map((axis) => 2 * Math.max(...corners.map((corner) => Math.abs(corner[axis]))));
  return [width, height];
}

export function cellMarks(problem: Problem, allocation: Allocation | null): CellMarks {
  const { base, transmitter, silent, receiver, splitting, switching } = CELL_SYMBOLS;
  const { pairCount, cellularCount, channelCount, pairsPerChannel, pairs } = problem;
  const subLinks = allocation ? toLinks(allocation).subLinks : [];
  const sending = new Set(subLinks.map(({ pair }) => pair));
  const hasBase = cellularCount > 0;
  const splitter = pairs.receiver.includes("time-switching") ? splitting : receiver;
  const transmitters = pairs.receiver.map((_, i) => markOf(allocation && !sending.has(i) ? silent : transmitter, i));
  const receivers = pairs.receiver.map((kind, i) => markOf(kind === "time-switching" ? switching : splitter, i));
  const used = [...transmitters, ...receivers].map(({ symbol }) => symbol);
  const possible = new Set([hasBase ? base : silent, transmitter, ...used]);
  const mostPairs = sharesChannels(problem) ? Math.min(pairCount, pairsPerChannel) : 1;
  return {
    transmitters,
    receivers,
    cellular: hasBase ? assignmentOf(channelCount, subLinks).map(userMark) : [],
    hasBase,
    subLinks,
    legend: [
      ...Object.values(CELL_SYMBOLS).flatMap((symbol) => (possible.has(symbol) ? [markOf(symbol)] : [])),
      ...SAMPLE_USERS.flatMap(({ count, mark }) => (hasBase && count <= mostPairs ? [mark] : [])),
    ],
  };
}
