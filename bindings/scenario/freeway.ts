// A straight road past the base station, with vehicles Poisson in each lane.
import type { Point, Positions } from "../problem/instance.js";
import { type Layout, place } from "./geometry.js";
import type { Stream } from "./random.js";

export const LANES = 6;
export const LANE_WIDTH = 4;
/** The mean time between two vehicles of a lane, in seconds. */
const HEADWAY = 2.5;

type Road = Pick<Layout, "radius" | "minBaseDistance">;

/** The road is as long as its near edge runs inside the cell. */
const halfLength = ({ radius, minBaseDistance }: Road): number => Math.sqrt(radius ** 2 - minBaseDistance ** 2);

export const meanVehicles = (road: Road, speed: number): number => (LANES * 2 * halfLength(road)) / (HEADWAY * speed);

/** The quantile `share` of a Poisson count, given that it is `least` or more. */
function poissonQuantile(mean: number, least: number, share: number): number {
  const most = Math.ceil(Math.max(mean, least) + 10 * Math.sqrt(mean) + 10);
  const logWeights = [0];
  for (let count = least + 1; count <= most; count++)
    logWeights.push(logWeights[count - least - 1] + Math.log(mean / count));
  const peak = logWeights[Math.max(0, Math.floor(mean) - least)];
  const weights = logWeights.map((logWeight) => Math.exp(logWeight - peak));
  let left = share * weights.reduce((sum, weight) => sum + weight);
  for (let k = 0; k < weights.length; k++) {
    left -= weights[k];
    if (left <= 0) return least + k;
  }
  return most;
}

/** Removes the vehicle nearest to `from`, and gives it. */
function takeNearest(vehicles: Point[], [x, y]: Point): Point {
  let [nearest, least] = [0, Infinity];
  vehicles.forEach((vehicle, k) => {
    const squared = (vehicle[0] - x) ** 2 + (vehicle[1] - y) ** 2;
    if (squared < least) [nearest, least] = [k, squared];
  });
  return vehicles.splice(nearest, 1)[0];
}

/**
 * Given their number, Poisson vehicles are independent and uniform, so the first few are a random choice among them.
 * Each receiver is the nearest free vehicle, and the users are drawn from the rest. A faster road loses its last vehicles.
 */
export function placeVehicles(layout: Layout, speed: number, random: Stream): Positions {
  const { pairCount, cellularCount, minBaseDistance, given } = layout;
  const onRoad =
    (stream: Stream) =>
    (k: number): Point => [
      halfLength(layout) * (2 * stream.uniform(2 * k) - 1),
      minBaseDistance + LANE_WIDTH * (Math.floor(LANES * stream.uniform(2 * k + 1)) + 0.5),
    ];
  const count = poissonQuantile(meanVehicles(layout, speed), 2 * pairCount + cellularCount, random.child(1).uniform(0));
  const transmitters = place(pairCount, given.transmitters, onRoad(random.child(0)));
  const free = place(count - pairCount, [], onRoad(random.child(2)));
  const nearest = transmitters.map((from) => takeNearest(free, from));
  return {
    transmitters,
    receivers: place(pairCount, given.receivers, (i) => nearest[i]),
    cellular: place(cellularCount, given.cellular, (j) => free[j]),
  };
}
