// The powers on each channel: its pairs' stacked upwards, and its user's downwards, each on its own scale.
import { type LinkAllocation, linksByChannel, type SubLink } from "../../bindings/problem/allocation.js";
import { deviceName, type Format, formatsOf } from "../../bindings/problem/format.js";
import type { Problem } from "../../bindings/problem/problem.js";
import { roundNumbers } from "../../bindings/report/plots/round-numbers.js";
import { byId, paint, svg } from "./dom.js";

/** In pixels. */
const SIZE = { left: 70, up: 84, down: 48, bottom: 32, tickSpace: 18, labelSpace: 26, digit: 6.5, line: 11 };
/** A cap such as 23 dBm is just under a round number, which should still get its tick. */
const TOP_TICK = 1.01;
const BASELINE = SIZE.up;
const MOST_NUMBERS = 4;

/** `height` is negative for the axis that points down. */
function powerAxis(title: string, most: number, height: number, right: number, format: Format): SVGElement[] {
  const marks = roundNumbers(0, TOP_TICK * most, (most * SIZE.tickSpace) / Math.abs(height)).flatMap((watts) => {
    const y = BASELINE - (height * watts) / most;
    const label = svg("text", { class: "tick", x: SIZE.left - 5, y }, watts === 0 ? "0" : format(watts));
    return watts === 0 && height < 0 ? [] : [svg("line", { x1: SIZE.left - 3, x2: right, y1: y, y2: y }), label];
  });
  return [...marks, svg("text", { transform: `translate(7 ${BASELINE - height / 2}) rotate(-90)` }, title)];
}

const totalOf = (links: SubLink[]): number => links.reduce((sum, { power }) => sum + power, 0);

/** The lines above a bar: its pairs' numbers in the order of its parts, or how many there are. */
function captionOf(links: SubLink[]): { text: string; pair: number | null }[] {
  if (links.length > MOST_NUMBERS) return [{ text: `×${links.length}`, pair: null }];
  return links.map(({ pair }) => ({ text: String(pair), pair }));
}

function stack(links: SubLink[], x: number, width: number, pixelsPerWatt: number): SVGElement[] {
  let y = BASELINE;
  const parts = links.map(({ pair, power }) => {
    const height = pixelsPerWatt * power;
    y -= height;
    return paint(svg("rect", { class: "pair", x: x - width / 2, width, y, height }), pair);
  });
  const numbers = captionOf(links).map(({ text, pair }, line) =>
    paint(svg("text", { class: "owner", x, y: y - SIZE.line * (line + 0.6) }, text), pair),
  );
  return [...parts, ...numbers];
}

export function showChannels(problem: Problem, { subLinks, cellularPower }: LinkAllocation): void {
  const holder = byId("channels", HTMLElement);
  const { channelCount } = problem;
  const hasUsers = problem.cellularCount > 0;
  const channels = linksByChannel(channelCount, subLinks);
  const captions = channels.map(captionOf);
  // Each bar is wide enough for its pairs' numbers; a wider chart scrolls.
  const widest = Math.max(String(problem.pairCount - 1).length, ...captions.flat().map(({ text }) => text.length));
  const least = 1.5 + SIZE.digit * widest;
  const above = 3 + SIZE.line * Math.max(1, ...captions.map(({ length }) => length));
  const slot = Math.max(least, (holder.clientWidth - SIZE.left - 2) / Math.max(1, channelCount));
  const [right, bottom] = [SIZE.left + slot * channelCount, BASELINE + (hasUsers ? SIZE.down : 0)];
  const [mostUp, mostDown] = [Math.max(0, ...channels.map(totalOf)) || 1, Math.max(0, ...cellularPower) || 1];
  const middleOf = (j: number): number => SIZE.left + slot * (j + 0.5);
  const format = formatsOf(problem).power;
  const sends = (device: "pair" | "cellular", index: number, watts: number): string =>
    `${deviceName(problem, device, index)} at ${format(watts)}`;

  const bars = channels.map((links, j) => {
    const reuse = links.map(({ pair, power }) => sends("pair", pair, power)).join(", ") || "not reused";
    const [width, down] = [0.8 * slot, hasUsers ? (SIZE.down * cellularPower[j]) / mostDown : 0];
    return svg(
      "g",
      { role: "img" },
      svg("title", {}, `${hasUsers ? sends("cellular", j, cellularPower[j]) : `channel ${j}`}; ${reuse}`),
      ...stack(links, middleOf(j), width, SIZE.up / mostUp),
      svg("rect", { class: "user", x: middleOf(j) - width / 2, width, y: BASELINE + 1, height: down }),
    );
  });
  const numbers = roundNumbers(0, channelCount - 1, Math.max(1, SIZE.labelSpace / slot)).map((j) =>
    svg("text", { x: middleOf(j), y: bottom + 10 }, String(j)),
  );
  const titleAt = { x: (SIZE.left + Math.min(right, holder.clientWidth)) / 2, y: bottom + 24 };
  const [width, height] = [right + 1, above + bottom + SIZE.bottom];
  holder.replaceChildren(
    svg(
      "svg",
      { width, height, viewBox: `0 ${-above} ${width} ${height}` },
      ...powerAxis("pairs' power", mostUp, SIZE.up, right, format),
      ...(hasUsers ? powerAxis("user's", mostDown, -SIZE.down, right, format) : []),
      ...bars,
      ...numbers,
      svg("text", titleAt, "channel, with its pairs above"),
    ),
  );
}
