// Which part of the plane each frame of a printed map shows. Places are in metres, and pixels are the units of a page.
import type { Point } from "../../problem/instance.js";
import { widthOf } from "./plot-text.js";
import { extentOf, type Road } from "./road.js";
import { roundNumbers } from "./round-numbers.js";
import { plainNumber } from "./tick-labels.js";

export interface MapFrame {
  size: Point;
  /** From the frame's top left corner. */
  toPixels(place: Point): Point;
  /** Each place belongs to one frame. */
  holds(place: Point): boolean;
  /** Along x and along y. */
  ticks: [number[], number[]];
}

/** A verge is the band beside the road, for labels and for whatever stands off it. */
const SIZE = { inset: 21, lane: 18, verge: 15, usedVerge: 40, tickSpace: 36, tickGap: 12 };
/** As many as a column's width of road has room for. */
const DEVICES_A_STRETCH = 20;
const MOST_STRETCHES = 3;

function ticksAlong([low, high]: [number, number], pixels: number): number[] {
  const space = Math.max(SIZE.tickSpace, SIZE.tickGap + widthOf(`${-Math.round(Math.max(-low, high))}`));
  return roundNumbers(low, high, ((high - low) * space) / pixels);
}

/** One frame with one scale, no higher than it is wide. */
export function planFrame(places: Point[], width: number): MapFrame {
  const extents = [0, 1].map((axis) => extentOf(places, axis));
  const [across, up] = extents.map(([low, high]) => high - low);
  const scale = (width - 2 * SIZE.inset) / Math.max(1, across, up);
  const size: Point = [width, Math.max(width / 3, scale * up + 2 * SIZE.inset)];
  const [xs, ys] = extents.map(([low, high], axis): [number, number] => [
    (low + high - size[axis] / scale) / 2,
    (low + high + size[axis] / scale) / 2,
  ]);
  return {
    size,
    toPixels: ([x, y]) => [scale * (x - xs[0]), scale * (ys[1] - y)],
    holds: () => true,
    ticks: [ticksAlong(xs, size[0]), ticksAlong(ys, size[1])],
  };
}

/**
 * A road is some 40 times as long as it is wide, so it is cut into stretches, one beneath another, with lanes as wide
 * as a symbol. What stands off the road, such as the base station, is drawn nearer, and a tick gives the farthest's y.
 */
export function roadFrames({ near, far, lines }: Road, places: Point[], width: number): MapFrame[] {
  const count = Math.min(MOST_STRETCHES, Math.ceil(places.length / DEVICES_A_STRETCH));
  const [start, end] = extentOf(places, 0);
  const length = (end - start) / count;
  const scale = (width - 2 * SIZE.inset) / length;
  const roadHeight = SIZE.lane * (lines.length - 1);
  return Array.from({ length: count }, (_, k): MapFrame => {
    const holds = ([x]: Point): boolean => Math.min(count - 1, Math.floor((x - start) / length)) === k;
    const [lowest, highest] = extentOf([...places.filter(holds), [0, near], [0, far]], 1);
    const [above, below] = [highest > far, lowest < near].map((isUsed) => (isUsed ? SIZE.usedVerge : SIZE.verge));
    const offRoad = (metres: number, most: number): number =>
      (SIZE.usedVerge - SIZE.verge) * (metres / Math.max(metres, most));
    const down = (y: number): number => {
      if (y > far) return -offRoad(y - far, highest - far);
      return y < near ? roadHeight + offRoad(near - y, near - lowest) : (roadHeight * (far - y)) / (far - near);
    };
    const from = start + k * length;
    return {
      size: [width, above + roadHeight + below],
      toPixels: ([x, y]) => [SIZE.inset + scale * (x - from), above + down(y)],
      holds,
      ticks: [ticksAlong([from, from + length], scale * length), [...new Set([lowest, near, far, highest])]],
    };
  });
}

/** To the decimetre. */
export const metresLabel = (metres: number): string => plainNumber(Number(metres.toFixed(1)));
