// How a map of the cell shows its devices, in `solve --plot` and in the playground alike. Lengths are in pixels.
import type { Point } from "../../problem/instance.js";
import { lookOf } from "./look.js";

export interface CellSymbol {
  name: string;
  /** Around [0, 0], with y downwards. */
  outline: Point[];
  filled: boolean;
}

/** A polygon with its corners at each of `radii` in turn, and the first `turn` of a circle clockwise from the top. */
function symbol(name: string, filled: boolean, corners: number, radii: number[], turn = 0): CellSymbol {
  const outline = Array.from({ length: corners }, (_, k): Point => {
    const [angle, radius] = [2 * Math.PI * (turn + k / corners), radii[k % radii.length]];
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  });
  return { name, outline, filled };
}

const ROUND = 20;
/** Of a user that carries a number of up to two digits. */
const USER_RADIUS = 7.5;
export const SEGMENT_WIDTH = 13;

/** A transmitter fits inside its receiver, so that both show when they are at one place. */
export const CELL_SYMBOLS = {
  base: symbol("base station", true, 10, [9, 3.8]),
  transmitter: symbol("transmitter", true, 3, [7]),
  silent: symbol("silent transmitter", false, 3, [5.5]),
  receiver: symbol("receiver", false, 4, [10], 1 / 8),
  splitting: symbol("power-splitting receiver", false, 4, [10], 1 / 8),
  switching: symbol("time-switching receiver", false, 4, [10]),
  reused: symbol("user, reused by pair 0", true, ROUND, [USER_RADIUS]),
  /** It has a segment for each pair, and so no one outline. */
  shared: { name: "user, reused by 0 and 1", outline: [], filled: true },
  crowded: symbol("user, reused by 4 pairs", true, 6, [10], 1 / 12),
  alone: symbol("user, not reused", false, ROUND, [4]),
};

/** One pair's part, centred on `x`, of a user whose channel is shared. Side by side, the parts make a rounded bar. */
export function segmentOutline(x: number, isFirst: boolean, isLast: boolean): Point[] {
  const end = (side: number, isRound: boolean): Point[] =>
    Array.from({ length: isRound ? ROUND / 2 + 1 : 2 }, (_, k) => {
      const angle = (Math.PI * k) / (isRound ? ROUND / 2 : 1);
      const across = isRound ? USER_RADIUS * Math.sin(angle) : SEGMENT_WIDTH / 2;
      return [x + side * across, -side * USER_RADIUS * Math.cos(angle)];
    });
  return [...end(1, isLast), ...end(-1, isFirst)];
}

export const REUSE_NAME = "pair to a user it reuses";

const DASHES = ["6 3", "1.5 2.5", "9 3 1.5 3", "3 5", "13 4", "7 2.5 1.5 2.5 1.5 2.5"];

/** With its number, the dashes tell a pair from the others without colour. The solid line is a pair's own link. */
export function pairLook(pair: number): { colour: string; dash: string } {
  return { colour: lookOf(pair).colour, dash: DASHES[pair % DASHES.length] };
}
