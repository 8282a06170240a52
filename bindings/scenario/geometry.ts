import type { Point, Positions } from "../problem/instance.js";
import type { Stream } from "./random.js";

export interface Layout {
  pairCount: number;
  cellularCount: number;
  radius: number;
  minBaseDistance: number;
  pairDistance: { min: number; max: number };
  /** In m/s. With it, the devices are vehicles on a road. */
  speed?: number;
  /** Devices placed by hand. */
  given: Record<keyof Positions, ArrayLike<Point | null>>;
}

export const BASE_STATION: Point = [0, 0];

function around(centre: Point, distance: number, angle: number): Point {
  return [centre[0] + distance * Math.cos(angle), centre[1] + distance * Math.sin(angle)];
}

export function place(count: number, given: ArrayLike<Point | null>, draw: (k: number) => Point): Point[] {
  const points: Point[] = [];
  for (let k = 0; k < count; k++) {
    const point = k < given.length ? given[k] : null;
    points.push(point ? [point[0], point[1]] : draw(k));
  }
  return points;
}

/** Transmitters and users are uniform over the cell's area; a receiver lies in any direction from its transmitter. */
export function placeDevices(
  { pairCount, cellularCount, radius, minBaseDistance, pairDistance, given }: Layout,
  random: Stream,
): Positions {
  const hole = minBaseDistance > 0 ? (minBaseDistance / radius) ** 2 : 0;
  const inDisc = (stream: Stream) => (k: number) =>
    around(BASE_STATION, radius * Math.sqrt(hole + (1 - hole) * stream.uniform(2 * k)), stream.angle(2 * k + 1));
  const transmitters = place(pairCount, given.transmitters, inDisc(random.child(0)));
  const offsets = random.child(1);
  const receivers = place(pairCount, given.receivers, (i) => {
    const distance = pairDistance.min + (pairDistance.max - pairDistance.min) * offsets.uniform(2 * i);
    return around(transmitters[i], distance, offsets.angle(2 * i + 1));
  });
  return { transmitters, receivers, cellular: place(cellularCount, given.cellular, inDisc(random.child(2))) };
}
