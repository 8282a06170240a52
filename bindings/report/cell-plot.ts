import { formatRate } from "../problem/format.js";
import type { Point, Positions } from "../problem/instance.js";
import type { Problem } from "../problem/problem.js";
import type { Result } from "../problem/result.js";
import { loadCanvas } from "./canvas.js";
import { dotStyle, lineStyle, type Look, lookOf } from "./look.js";
import { Page } from "./page.js";
import { plotText } from "./plot-text.js";

/** In pixels. */
const SIZE = { frame: 460, left: 58, right: 14, top: 8, bottom: 44, label: 120 };
/** More labels than this would cover the map. */
const MOST_LABELS = 60;
const GREY = "#666666";

const LOOKS = {
  base: { name: "base station", colour: "black", symbol: "star", filled: true },
  transmitter: { name: "transmitter", colour: GREY, symbol: "triangle", filled: true },
  receiver: { name: "receiver", colour: GREY, symbol: "square" },
  shared: { name: "user, channel reused", colour: GREY, symbol: "circle", filled: true },
  alone: { name: "user, not reused", colour: GREY, symbol: "circle" },
  reuse: { name: "pair to the user whose channel it reuses", colour: GREY, dash: "3 3" },
} satisfies Record<string, Look & { name: string }>;

/** A map of the cell as SVG: its devices, and a line from each pair to each user whose channel it reuses. */
export async function plotCell(
  problem: Problem,
  positions: Positions,
  { method, status, sumRate, allocation }: Result,
): Promise<string> {
  const canvas = await loadCanvas();
  const { Plot } = canvas;
  const { transmitters, receivers, cellular } = positions;
  const owners = cellular.map((_, j) => allocation?.owner[j] ?? null);
  const colourOf = (i: number | null): string => (i === null ? GREY : lookOf(i).colour);
  const [pairs, users] = [[...transmitters.keys()], [...cellular.keys()]];
  const reused = users.filter((j) => owners[j] !== null);
  const userColour = (j: number): string => colourOf(owners[j]);

  const at = (points: Point[]) => ({ x: (k: number) => points[k][0], y: (k: number) => points[k][1] });
  const dots = (indices: number[], points: Point[], look: Look, colour: (k: number) => string, r: number) =>
    Plot.dot(indices, { ...at(points), ...dotStyle(look), r, stroke: colour, fill: look.filled ? colour : "white" });
  const links = (indices: number[], from: (k: number) => Point, to: Point[], style: object) =>
    Plot.link(indices, { x1: (k) => from(k)[0], y1: (k) => from(k)[1], x2: at(to).x, y2: at(to).y, ...style });
  const labels = (indices: number[], points: Point[], name: (k: number) => string, style: object) =>
    indices.length > MOST_LABELS
      ? null
      : Plot.text(indices, { ...at(points), text: (k) => plotText(name(k), SIZE.label), ...style });
  const pairName = (i: number): string =>
    (problem.pairs.labels?.[i] ?? `pair ${i}`) + (allocation?.unserved?.includes(i) ? " (unserved)" : "");
  // A pair's name goes above the higher of its two devices.
  const tops = transmitters.map((point, i) => (point[1] > receivers[i][1] ? point : receivers[i]));

  const farthest = [...transmitters, ...receivers, ...cellular].reduce(
    (most, [x, y]) => Math.max(most, Math.abs(x), Math.abs(y)),
    1,
  );
  const scale = {
    domain: [-1.12 * farthest, 1.12 * farthest],
    ticks: 7,
    labelAnchor: "center",
    labelArrow: "none",
    tickSize: 4,
  } as const;
  const page = new Page(canvas, SIZE.left + SIZE.frame + SIZE.right);
  page.addHeading(`${method}: ${status}${sumRate === null ? "" : `, ${formatRate(sumRate)}`}`);
  page.addLegend(Object.values(LOOKS));
  page.addRow([
    {
      width: page.width,
      height: SIZE.top + SIZE.frame + SIZE.bottom,
      ...{ marginTop: SIZE.top, marginBottom: SIZE.bottom, marginLeft: SIZE.left, marginRight: SIZE.right },
      x: { ...scale, label: "x (m)", labelOffset: SIZE.bottom - 8 },
      y: { ...scale, label: "y (m)", labelOffset: SIZE.left - 8 },
      color: { type: "identity" },
      marks: [
        Plot.frame(),
        links(reused, (j) => transmitters[owners[j] ?? 0], cellular, {
          ...lineStyle(LOOKS.reuse),
          stroke: userColour,
          strokeWidth: 0.8,
        }),
        links(pairs, (i) => transmitters[i], receivers, { stroke: colourOf, strokeWidth: 2.2 }),
        dots(
          users.filter((j) => owners[j] === null),
          cellular,
          LOOKS.alone,
          userColour,
          3.6,
        ),
        dots(reused, cellular, LOOKS.shared, userColour, 3.6),
        dots(pairs, receivers, LOOKS.receiver, colourOf, 4.5),
        dots(pairs, transmitters, LOOKS.transmitter, colourOf, 5),
        dots([0], [[0, 0]], LOOKS.base, () => LOOKS.base.colour, 6),
        labels(users, cellular, (j) => problem.cellular.labels?.[j] ?? `${j}`, { dy: 11, fontSize: 10, fill: GREY }),
        labels(pairs, tops, pairName, { dy: -14, fontWeight: "bold", fontSize: 12 }),
      ],
    },
  ]);
  return page.toString();
}
