// The labels of a map of the cell. Lengths are in pixels.
import type { Point, Positions } from "../../problem/instance.js";
import type { Problem } from "../../problem/problem.js";
import type { Allocation } from "../../problem/allocation.js";
import { cellMarks, markOf, sizeOf } from "./cell-marks.js";
import { CELL_SYMBOLS } from "./cell-symbols.js";
import { type Box, boxAround, type Place, placeLabels } from "./label-placement.js";
import { FONT_SIZE, plotText, widthOf } from "./plot-text.js";

export interface CellLabel extends Pick<Place, "centre" | "leader"> {
  text: string;
  size: Point;
  /** Null for a user. */
  pair: number | null;
}

/** In print, 10 is just over 6 pt. */
export const LABEL_FONT = { pair: 12, user: 10, owner: 10 };

/** More labels of one kind than this would cover the map. */
const MOST_LABELS = 60;
const MOST_CHANNELS = 4;
/** With more pairs than this, a pair goes by its number alone. */
const FEW_PAIRS = 10;
const WIDEST = 120;
/** A pair's name matters more than a user's, and so may stand further off, on a leader. */
const PAIR_REACH = 24;
/** For bold letters, and for fonts wider than Helvetica. */
const SLACK = 1.2;

/** A pair's own link is kept clear at this many points. */
const LINK_POINTS = 7;

function alongLink(from: Point, to: Point): Box[] {
  return Array.from({ length: LINK_POINTS }, (_, k) => {
    const [x, y] = [0, 1].map((axis) => from[axis] + ((to[axis] - from[axis]) * (k + 1)) / (LINK_POINTS + 1));
    return boxAround([x, y], [2, 2]);
  });
}

/** The names of the devices in a frame, given their places in it. A name with no room beside its device is left out. */
export function cellLabels(
  problem: Problem,
  allocation: Allocation | null,
  at: Positions & { base: Point },
  frame: Point,
): CellLabel[] {
  const marks = cellMarks(problem, allocation);
  const [transmitters, receivers, users] = (["transmitters", "receivers", "cellular"] as const).map((kind) =>
    at[kind].map((point, k) => boxAround(point, sizeOf(marks[kind][k]))),
  );
  const isInFrame = ({ centre }: Box): boolean => centre.every((value, axis) => value >= 0 && value <= frame[axis]);

  const wanted = (kind: "pair" | "user", markersOf: Box[][], nameOf: (k: number) => string) => {
    const shown = [...markersOf.keys()].filter((k) => markersOf[k].some(isInFrame));
    return (shown.length > MOST_LABELS ? [] : shown).map((k) => {
      const text = nameOf(k);
      const width = (SLACK * widthOf(text) * LABEL_FONT[kind]) / FONT_SIZE;
      const [pair, reach] = kind === "pair" ? [k, PAIR_REACH] : [null, 0];
      return { text, pair, markers: markersOf[k], width, height: LABEL_FONT[kind] + 1, reach };
    });
  };
  const pairName = (i: number): string => {
    const label = problem.pairs.labels?.[i];
    const name = label
      ? `${i} ${plotText(label, WIDEST)}`
      : marks.hasBase && problem.pairCount <= FEW_PAIRS
        ? `pair ${i}`
        : `${i}`;
    if (allocation?.unserved?.includes(i)) return `${name} (unserved)`;
    if (marks.hasBase || problem.channelCount === 1) return name;
    // With no users to draw lines to, the label names the channels.
    const channels = marks.subLinks.flatMap(({ pair, channel }) => (pair === i ? [channel] : []));
    if (channels.length === 0) return name;
    return channels.length > MOST_CHANNELS
      ? `${name} on ${channels.length} channels`
      : `${name} on ch. ${channels.join(", ")}`;
  };
  const labels = [
    ...wanted(
      "pair",
      receivers.map((receiver, i) => [receiver, transmitters[i]]),
      pairName,
    ),
    ...wanted(
      "user",
      users.map((user) => [user]),
      (j) => plotText(problem.cellular.labels?.[j] ?? `u${j}`, WIDEST),
    ),
  ];
  const base = marks.hasBase ? [boxAround(at.base, sizeOf(markOf(CELL_SYMBOLS.base)))] : [];
  const markers = [...base, ...transmitters, ...receivers, ...users];
  const links = at.transmitters.flatMap((from, i) => alongLink(from, at.receivers[i]));
  return placeLabels(labels, [...markers, ...links].filter(isInFrame), frame).flatMap((place, k) => {
    if (!place) return [];
    const { centre, leader, width, height } = place;
    return [{ text: labels[k].text, pair: labels[k].pair, centre, leader, size: [width, height] }];
  });
}
