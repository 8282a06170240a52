// Puts each label of a map beside its marker, where it covers no marker and no other label. Lengths are in pixels.
import type { Point } from "../../problem/instance.js";

export interface Box {
  centre: Point;
  width: number;
  height: number;
}

export interface Label {
  /** It goes beside one of these. */
  markers: Box[];
  width: number;
  height: number;
  /** How far from its marker it may stand. */
  reach: number;
}

const GAP = 1;
const STEP = 6;
/** Above, below, to the sides, then the corners. */
const DIRECTIONS = [0, 4, 2, 6, 1, 7, 3, 5].map((eighth): Point => {
  const angle = (eighth * Math.PI) / 4;
  return [Math.round(Math.sin(angle)), -Math.round(Math.cos(angle))];
});

export interface Place extends Box {
  /** A line from the label to its marker, if they stand apart. */
  leader?: [Point, Point];
}

export const boxAround = (centre: Point, [width, height]: Point): Box => ({ centre, width, height });

function overlap(a: Box, b: Box): boolean {
  return (
    2 * Math.abs(a.centre[0] - b.centre[0]) < a.width + b.width &&
    2 * Math.abs(a.centre[1] - b.centre[1]) < a.height + b.height
  );
}

function* placesFor({ markers, width, height, reach }: Label): Generator<Place> {
  for (let gap = GAP; gap <= GAP + reach; gap += STEP) {
    for (const [dx, dy] of DIRECTIONS) {
      for (const { centre, ...marker } of markers) {
        const [across, down] = [(marker.width + width) / 2 + gap, (marker.height + height) / 2 + gap];
        const from = (right: number, lower: number): Point => [centre[0] + dx * right, centre[1] + dy * lower];
        // A marker does not fill its box's corners.
        const inward = Math.hypot(dx, dy);
        const leader: Place["leader"] = [
          from(across - width / 2, down - height / 2),
          from(marker.width / 2 / inward, marker.height / 2 / inward),
        ];
        yield { centre: from(across, down), width, height, leader: gap > GAP ? leader : undefined };
      }
    }
  }
}

/** The place of each label, or undefined where there is no room inside the frame. Earlier labels choose first. */
export function placeLabels(labels: Label[], markers: Box[], [width, height]: Point): (Place | undefined)[] {
  const taken = [...markers];
  const isInside = ({ centre: [x, y], ...box }: Box): boolean =>
    Math.min(x, width - x) >= box.width / 2 && Math.min(y, height - y) >= box.height / 2;
  return labels.map((label) => {
    for (const place of placesFor(label)) {
      if (!isInside(place) || taken.some((box) => overlap(box, place))) continue;
      taken.push(place);
      return place;
    }
    return undefined;
  });
}
