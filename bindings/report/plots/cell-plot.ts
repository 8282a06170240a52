// A map of the cell, one column wide.
import type { Markish } from "@observablehq/plot";
import { formatsOf, valueName } from "../../problem/format.js";
import type { AnyInstance, Point, Positions } from "../../problem/instance.js";
import type { Problem } from "../../problem/problem.js";
import type { Result } from "../../problem/result.js";
import { BASE_STATION } from "../../scenario/geometry.js";
import { type Canvas, loadCanvas } from "./canvas.js";
import { cellLabels } from "./cell-labels.js";
import { type CellMarks, cellMarks, markOf } from "./cell-marks.js";
import { CELL_SYMBOLS, pairLook, REUSE_NAME } from "./cell-symbols.js";
import { WIDTHS } from "./chart.js";
import { type MapFrame, metresLabel, planFrame, roadFrames } from "./map-frames.js";
import { colourOf, ELSEWHERE, labelMarks, roadMarks, symbolMarks } from "./map-layers.js";
import { type Key, Page } from "./page.js";
import { LINE_HEIGHT, widthOf } from "./plot-text.js";
import { devicesOf, findRoad } from "./road.js";

/** In the units of a page. */
const SIZE = { left: 52, right: 16, top: 4, tick: 4, pad: 3 };
const KINDS = ["cellular", "receivers", "transmitters"] as const;
/** More lines from pairs to users than this would hide the devices. */
const MOST_REUSE_LINES = 60;

function legendOf(canvas: Canvas, marks: CellMarks, isAllocated: boolean, hasReuseLines: boolean): Key[] {
  const used = new Set([CELL_SYMBOLS.base, ...KINDS.flatMap((kind) => marks[kind].map(({ symbol }) => symbol))]);
  const keys = marks.legend
    .filter(({ symbol }) => used.has(symbol))
    .map((mark): Key => ({
      name: mark.symbol === CELL_SYMBOLS.alone && !isAllocated ? "cellular user" : mark.symbol.name,
      colour: colourOf(null),
      picture: (x) => symbolMarks(canvas, [mark], [[x, 0]]),
    }));
  return hasReuseLines ? [...keys, { name: REUSE_NAME, colour: colourOf(null), dash: pairLook(0).dash }] : keys;
}

function axisMarks({ Plot }: Canvas, { ticks, toPixels }: MapFrame): Markish[] {
  const [xs, ys] = ticks.map((along, axis) => along.map((metres) => toPixels([metres, metres])[axis]));
  const style = (axis: number) => ({
    ...{ label: null, tickSize: SIZE.tick, tickPadding: SIZE.pad, strokeWidth: 0.8, fontVariant: "normal" },
    text: (_: number, k: number) => metresLabel(ticks[axis][k]),
  });
  return [Plot.axisX(xs, style(0)), Plot.axisY(ys, style(1))];
}

function headingOf(problem: Problem, { method, status, value }: Result): string {
  const reached = value === null ? "" : `, ${valueName(problem)} ${formatsOf(problem).value(value)}`;
  return `${method ? `${method}: ` : ""}${status}${reached}`;
}

/** A map of the cell as SVG: its devices, and with a result, which pairs reuse each user's channel. */
export async function plotCell(
  problem: Problem,
  { transmitters, receivers, cellular = [] }: NonNullable<AnyInstance["positions"]>,
  result?: Result,
): Promise<string> {
  const allocation = result?.allocation ?? null;
  const canvas = await loadCanvas();
  const { Plot } = canvas;
  const page = new Page(canvas, WIDTHS.column);
  const positions: Positions = { transmitters, receivers, cellular };
  const marks = cellMarks(problem, allocation);
  const road = findRoad(positions);
  const places = [...devicesOf(positions), ...(marks.hasBase ? [BASE_STATION] : [])];
  const framesBeside = (left: number): MapFrame[] => {
    const width = page.width - left - SIZE.right;
    return road ? roadFrames(road, places, width) : [planFrame(places, width)];
  };
  // The left margin depends on the ticks, and those on the frames' size: a first guess settles the margin.
  const labelWidths = framesBeside(SIZE.left).flatMap(({ ticks }) => ticks[1].map((y) => widthOf(metresLabel(y))));
  const left = LINE_HEIGHT + Math.max(0, ...labelWidths) + SIZE.tick + 2 * SIZE.pad;
  const frames = framesBeside(left);
  // Along a road the lines would all lie on each other.
  const reuses = marks.hasBase && !road && marks.subLinks.length <= MOST_REUSE_LINES ? marks.subLinks : [];

  const deviceMarks = ({ size, toPixels, holds }: MapFrame): Markish[] => {
    const placed = (points: Point[]): Point[] => points.map((point) => (holds(point) ? toPixels(point) : ELSEWHERE));
    const [base] = placed([BASE_STATION]);
    const at = { base, transmitters: placed(transmitters), receivers: placed(receivers), cellular: placed(cellular) };
    const lines = (ends: { pair: number; to: Point }[], style: object): Markish =>
      Plot.link(ends, {
        ...{ x1: ({ pair }) => toPixels(transmitters[pair])[0], y1: ({ pair }) => toPixels(transmitters[pair])[1] },
        ...{ x2: ({ to }) => toPixels(to)[0], y2: ({ to }) => toPixels(to)[1] },
        ...{ stroke: ({ pair }) => colourOf(pair), clip: true, ...style },
      });
    const links = receivers.flatMap((to, pair) => (holds(to) || holds(transmitters[pair]) ? [{ pair, to }] : []));
    return [
      reuses.map(({ pair, channel }) =>
        lines([{ pair, to: cellular[channel] }], {
          strokeDasharray: pairLook(pair).dash,
          strokeWidth: 0.7,
          ariaLabel: () => "reuse",
        }),
      ),
      labelMarks(canvas, cellLabels(problem, allocation, at, size), reuses.length > 0),
      lines(links, { strokeWidth: 2 }),
      KINDS.map((kind) => symbolMarks(canvas, marks[kind], at[kind])),
      marks.hasBase ? symbolMarks(canvas, [markOf(CELL_SYMBOLS.base)], [base]) : null,
    ];
  };

  if (result) page.addHeading(headingOf(problem, result));
  page.addLegend(legendOf(canvas, marks, allocation !== null, reuses.length > 0));
  for (const frame of frames) {
    const [[width, height], isLast] = [frame.size, frame === frames.at(-1)];
    const bottom = SIZE.tick + SIZE.pad + LINE_HEIGHT * (isLast ? 2 : 1);
    const title = { lineAnchor: "middle", textAnchor: "middle" } as const;
    page.addRow([
      {
        ...{ width: page.width, height: SIZE.top + height + bottom },
        ...{ marginTop: SIZE.top, marginBottom: bottom, marginLeft: left, marginRight: SIZE.right },
        ...{ x: { domain: [0, width], axis: null }, y: { domain: [height, 0], axis: null } },
        marks: [
          road && roadMarks(canvas, road, frame),
          deviceMarks(frame),
          Plot.frame({ strokeWidth: 0.9 }),
          axisMarks(canvas, frame),
          Plot.text(["y (m)"], { ...title, frameAnchor: "left", rotate: -90, dx: LINE_HEIGHT / 2 + 1 - left }),
          isLast ? Plot.text(["x (m)"], { ...title, frameAnchor: "bottom", dy: bottom - LINE_HEIGHT / 2 - 2 }) : null,
        ],
      },
    ]);
  }
  const cut = frames.length > 1 ? `The road is cut into ${frames.length} stretches. ` : "";
  if (road) page.addNote(`${cut}The y axis is not to scale.`);
  return page.toString();
}
