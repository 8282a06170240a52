// Recognises the freeway from its vehicles. An instance holds only their places, and so needs no key for the road.
import type { Point, Positions } from "../../problem/instance.js";
import { LANE_WIDTH, LANES } from "../../scenario/freeway.js";
import { PRESETS } from "../../scenario/presets.js";

/** It runs along x. In metres. */
export interface Road {
  /** The y of each line that bounds a lane, in rising order. */
  lines: number[];
  near: number;
  far: number;
}

const WIDTH = LANES * LANE_WIDTH;
/** In metres. The playground rounds a place to the millimetre. */
const OFF_CENTRE = 2e-3;

export const devicesOf = ({ transmitters, receivers, cellular }: Positions): Point[] => [
  ...transmitters,
  ...receivers,
  ...cellular,
];

/** The least and the greatest coordinate along an axis. */
export function extentOf(points: Point[], axis: number): [number, number] {
  const values = points.map((point) => point[axis]);
  return [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
}

function commonest(values: number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce((most, next) => (next[1] > most[1] ? next : most), [NaN, 0])[0];
}

function inLanes(devices: Point[], near: number): Point[] {
  return devices.filter(([, y]) => {
    const lane = Math.floor((y - near) / LANE_WIDTH);
    return lane >= 0 && lane < LANES && Math.abs(near + LANE_WIDTH * (lane + 0.5) - y) <= OFF_CENTRE;
  });
}

/**
 * The road, if most devices stand in the middles of two or more of its lanes, along over twice its width.
 * An empty outer lane leaves its place open: it is then the preset's if that fits, and else the farthest out.
 */
export function findRoad(positions: Positions): Road | undefined {
  const devices = devicesOf(positions);
  const busiest = commonest(devices.map(([, y]) => y));
  const edges = Array.from({ length: LANES }, (_, lane) => busiest - LANE_WIDTH * (lane + 0.5));
  const { near, vehicles } = [PRESETS.freeway.minBaseDistance, ...edges]
    .map((edge) => ({ near: edge, vehicles: inLanes(devices, edge) }))
    .reduce((best, next) => (next.vehicles.length > best.vehicles.length ? next : best));
  const [length, breadth] = [0, 1].map((axis) => extentOf(vehicles, axis)).map(([low, high]) => high - low);
  if (2 * vehicles.length <= devices.length || breadth < LANE_WIDTH / 2 || length < 2 * WIDTH) return undefined;
  return { near, far: near + WIDTH, lines: Array.from({ length: LANES + 1 }, (_, k) => near + k * LANE_WIDTH) };
}
