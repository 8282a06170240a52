// The ends and the ticks of a chart's scale.
import { powerOfTen } from "../../input/power-of-ten.js";
import type { Scale } from "./chart.js";
import { LINE_HEIGHT, plotLines, plotText, widthOf } from "./plot-text.js";
import { roundNumbers, roundStep, SLACK, wholeNumbers } from "./round-numbers.js";
import { evenLabels, numberLabel, powerLabel } from "./tick-labels.js";

export interface Ruler {
  logarithmic: boolean;
  domain: [number, number];
  ticks: number[];
  /** For each tick; a line break parts the lines of a long name. */
  labels: string[];
  /** Ticks without a label. */
  minor: number[];
  /** Whether the labels are too long to stand level. */
  slanted?: boolean;
}

/** The least distance between ticks, along x and along y. */
const SPACING = { x: 44, y: 25 };
/** Between the labels of neighbouring ticks. */
const LABEL_GAP = 8;
/** A linear scale reaches down to zero when its data come within this share of their greatest. */
const NEAR_ZERO = 0.3;
const MOST_NAME_LINES = 3;
const LONGEST_SLANTED = 100;

function linearRuler(scale: Scale, least: number, most: number, count: number): Ruler {
  const [from, to] = scale.range ?? [null, null];
  if (!scale.values && least > 0 && (scale.fromZero || least < NEAR_ZERO * most)) least = 0;
  [least, most] = [from ?? least, to ?? most];
  if (most - least <= 1e-6 * Math.abs(most)) {
    const room = Math.abs(from ?? to ?? most) / 10 || 1;
    if (to !== null) least = to - room;
    else [least, most] = [from ?? (least && least - room), least + room];
  }
  const isCounted = scale.values?.every(Number.isInteger) && most - least >= 1;
  const step = Math.max(roundStep((most - least) / count), isCounted ? 1 : 0);
  if (!scale.values) {
    [least, most] = [from ?? step * Math.floor(least / step + SLACK), to ?? step * Math.ceil(most / step - SLACK)];
  }
  const ticks = roundNumbers(least, most, step);
  return { logarithmic: false, domain: [least, most], ticks, labels: evenLabels(ticks), minor: [] };
}

function logRuler(scale: Scale, least: number, most: number, count: number): Ruler {
  const [from, to] = scale.range ?? [null, null];
  if (!scale.values) {
    [least, most] = [Math.floor(Math.log10(least) + SLACK), Math.ceil(Math.log10(most) - SLACK)].map(powerOfTen);
  }
  [least, most] = [from ?? least, to ?? most];
  if (most <= least) [least, most] = to === null ? [least, 10 * least] : [to / 10, to];
  const [first, last] = [Math.log10(least), Math.log10(most)];
  const domain: Ruler["domain"] = [least, most];
  const multiples = (factors: number[]): number[] =>
    wholeNumbers(first - 1, last)
      .flatMap((exponent) => factors.map((factor) => Number(`${factor}e${exponent}`)))
      .filter((tick) => tick >= least * (1 - SLACK) && tick <= most * (1 + SLACK));
  const decades = wholeNumbers(first, last);
  const stride = Math.ceil((last - first) / count);
  const minor = multiples(stride > 1 ? [1] : [2, 3, 4, 5, 6, 7, 8, 9]);
  if (decades.length < 2) {
    const ticks = multiples([1, 2, 5]).length > 1 ? multiples([1, 2, 5]) : domain;
    return { logarithmic: true, domain, ticks, labels: ticks.map(numberLabel), minor };
  }
  const shown = decades.filter((exponent) => exponent % stride === 0);
  const labels = shown.map(powerLabel);
  return { logarithmic: true, domain, ticks: shown.map(powerOfTen), labels, minor };
}

/** Whether the labels of a horizontal ruler of this length keep clear of each other. */
function hasRoom({ logarithmic, domain, ticks, labels }: Ruler, length: number): boolean {
  const place = logarithmic ? Math.log : (value: number) => value;
  const perUnit = length / (place(domain[1]) - place(domain[0]));
  const needed = (k: number): number => (widthOf(labels[k]) + widthOf(labels[k - 1])) / 2 + LABEL_GAP;
  return ticks.every((tick, k) => k === 0 || perUnit * (place(tick) - place(ticks[k - 1])) >= needed(k));
}

function namesRuler(names: string[], length: number): Ruler {
  const stride = Math.ceil((names.length * 1.3 * LINE_HEIGHT) / length);
  const ticks = [...names.keys()].filter((k) => k % stride === 0);
  const room = (stride * length) / names.length - 2;
  const level = ticks.map((k) => plotLines(names[k], room, MOST_NAME_LINES).join("\n"));
  const slanted = room < LONGEST_SLANTED && level.some((label) => label.includes("…"));
  const labels = slanted ? ticks.map((k) => plotText(names[k], LONGEST_SLANTED)) : level;
  return { logarithmic: false, domain: [-0.5, names.length - 0.5], ticks, labels, minor: [], slanted };
}

/** A ruler of this length for the data, of which those that the scale cannot show are passed over. */
export function rulerFor(scale: Scale, data: number[], length: number, direction: "x" | "y"): Ruler {
  if (scale.names) return namesRuler(scale.names, length);
  const shown = (scale.values ?? data).filter((value) => Number.isFinite(value) && (!scale.logarithmic || value > 0));
  if (shown.length === 0) shown.push(scale.logarithmic ? 1 : 0);
  const [least, most] = [Math.min, Math.max].map((pick) => shown.reduce((a, b) => pick(a, b)));
  const withSteps = (count: number): Ruler => (scale.logarithmic ? logRuler : linearRuler)(scale, least, most, count);
  let count = Math.max(length > 2 * SPACING.y ? 4 : 2, Math.min(8, Math.floor(length / SPACING[direction])));
  while (direction === "x" && count > 2 && !hasRoom(withSteps(count), length)) count--;
  const ruler = withSteps(count);
  if (!scale.values) return ruler;
  const ticks = shown.filter((value) => value >= ruler.domain[0] && value <= ruler.domain[1]).sort((a, b) => a - b);
  const atValues = {
    ...ruler,
    ticks,
    labels: ruler.logarithmic ? ticks.map(numberLabel) : evenLabels(ticks),
    minor: [],
  };
  // In a much wider range they would leave most of the scale bare.
  const covers = ruler.logarithmic || 2 * (ticks[ticks.length - 1] - ticks[0]) >= ruler.domain[1] - ruler.domain[0];
  return ticks.length > 1 && covers && hasRoom(atValues, length) ? atValues : ruler;
}
