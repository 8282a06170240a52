// Lays a chart out on a page of a journal's width.
import type { Markish, ScaleOptions } from "@observablehq/plot";
import type { Canvas } from "./canvas.js";
import { type Chart, type Sample, WIDTHS } from "./chart.js";
import { barMarks, type Frame, lineMarks, stepMarks } from "./curve-marks.js";
import { Page } from "./page.js";
import { FONT_SIZE, LINE_HEIGHT, plotLines, widthOf } from "./plot-text.js";
import { type Ruler, rulerFor } from "./ticks.js";

/** In the units of a page. The inset keeps a marker at the end of a scale off the frame. */
const SIZE = { tick: 4, inset: 8, pad: 5, between: 9, gutter: 12, right: 9, narrowest: 215, lowest: 40, tallest: 250 };
/** A main frame's height over its width, and a lower strip's height over the main frame's. */
const SHAPE = { main: 0.68, strip: 0.4 };
const MOST_COLUMNS = 3;
const SLANTED = { tickRotate: -45, textAnchor: "end", dy: 0 } as const;
const GRID = { stroke: "#e2e2e2", strokeWidth: 0.7, strokeOpacity: 1 };

const greatest = (numbers: number[]): number => numbers.reduce((a, b) => Math.max(a, b), 0);

function samplesOf({ panels }: Chart, row?: number): Sample[] {
  const curves = panels.flatMap(({ rows }) => (row === undefined ? rows.flat() : rows[row]));
  return curves.flatMap(({ samples }) => samples);
}

/** As many as fit, but no more than fill the rows evenly: four panels are two by two. */
function columnCount(panels: number, width: number): number {
  const fitting = Math.max(1, Math.min(MOST_COLUMNS, Math.floor(width / SIZE.narrowest)));
  return Math.ceil(panels / Math.ceil(panels / fitting));
}

/** What depends on the width of the frames. */
function horizontalLayout(chart: Chart, pageWidth: number, columns: number, left: number, right: number) {
  const xs = samplesOf(chart).map(({ x }) => x);
  const width = (pageWidth - left - (columns - 1) * SIZE.gutter) / columns - right;
  const ruler = rulerFor(chart.x, xs, width - (chart.x.names ? 0 : 2 * SIZE.inset), "x");
  const label = plotLines(chart.x.label, width, 2);
  const captions = chart.panels.map(({ captions: parts }) =>
    (widthOf(parts.join("; ")) <= width ? [parts.join("; ")] : parts).flatMap((part) => plotLines(part, width, 2)),
  );
  const top = SIZE.pad + LINE_HEIGHT * greatest(captions.map(({ length }) => length));
  const heights = ruler.labels.map((text) =>
    ruler.slanted ? Math.SQRT1_2 * (widthOf(text) + LINE_HEIGHT) : LINE_HEIGHT * text.split("\n").length,
  );
  const bottom = SIZE.pad + greatest(heights) + LINE_HEIGHT * label.length + 3;
  // A label at the very end of the scale reaches out of the frame by half its width, less the inset.
  const overhang = chart.x.names ? 0 : widthOf(ruler.labels.at(-1) ?? "") / 2 - SIZE.inset + 1;
  return { width, ruler, label, captions, top, bottom, overhang };
}

/** What depends on the height of the frames. */
function verticalLayout(chart: Chart, mainHeight: number) {
  const rows = chart.rows.map((scale, r) => {
    const height = r === 0 ? mainHeight : SHAPE.strip * mainHeight;
    const ys = samplesOf(chart, r).flatMap(({ y, low = y, high = y }) => [y, scale.logarithmic ? y : low, high]);
    const ruler = rulerFor(scale, ys, height - SIZE.inset, "y");
    return { height, ruler, label: plotLines(scale.label, height + SIZE.between, 3) };
  });
  const labelWidth = 2 + LINE_HEIGHT * greatest(rows.map(({ label }) => label.length));
  const left = labelWidth + greatest(rows.flatMap(({ ruler }) => ruler.labels.map(widthOf))) + 2 * SIZE.pad;
  return { rows, labelWidth, left };
}

function scaleOf({ logarithmic, domain }: Ruler): ScaleOptions {
  return { type: logarithmic ? "log" : "linear", domain, axis: null };
}

/** Grid lines, and ticks that point into the frame, with their labels where wanted. */
function rulerMarks({ Plot }: Canvas, { x, y }: Frame, hasGridX: boolean, labelled: { x: boolean; y: boolean }) {
  const ticks = (ruler: Ruler, isLabelled: boolean) => ({
    ...{
      label: null,
      tickSize: -SIZE.tick,
      tickPadding: SIZE.tick + SIZE.pad,
      strokeWidth: 0.8,
      fontVariant: "normal",
    },
    text: isLabelled ? (_: number, k: number) => ruler.labels[k] : null,
  });
  const minor = { label: null, tickSize: -SIZE.tick / 2, strokeWidth: 0.6, text: null };
  return [
    hasGridX ? Plot.gridX(x.ticks, GRID) : null,
    Plot.gridY(y.ticks, GRID),
    Plot.axisX(x.ticks, { ...ticks(x, labelled.x), lineHeight: LINE_HEIGHT / FONT_SIZE, ...(x.slanted && SLANTED) }),
    Plot.axisY(y.ticks, ticks(y, labelled.y)),
    x.minor.length > 0 ? Plot.axisX(x.minor, minor) : null,
    y.minor.length > 0 ? Plot.axisY(y.minor, minor) : null,
  ];
}

/** A chart as SVG: its title and legends, its panels on shared scales, and its notes. */
export function plotChart(canvas: Canvas, chart: Chart): string {
  const { Plot } = canvas;
  const { panels, notes = [] } = chart;
  const printedWidth = chart.width ?? (panels.length > 1 ? WIDTHS.page : WIDTHS.column);
  const page = new Page(canvas, printedWidth, chart.fontSize);
  if (chart.title) page.addHeading(chart.title);
  for (const { keys, title } of chart.legends) page.addLegend(keys, title);

  const columns = columnCount(panels.length, page.width);
  const strips = chart.rows.length - 1;
  const mainHeight = ({ width, top, bottom }: ReturnType<typeof horizontalLayout>): number => {
    if (chart.height === undefined) return Math.min(Math.max(SHAPE.main * width, 0.8 * SIZE.tallest), SIZE.tallest);
    const room = notes.reduce(
      (rest, note) => rest - page.heightOfNote(note),
      chart.height / page.pointsPerUnit - page.height,
    );
    const frames = room / Math.ceil(panels.length / columns) - top - bottom - strips * SIZE.between;
    return Math.max(SIZE.lowest, frames / (1 + strips * SHAPE.strip));
  };
  // The margins depend on the ticks, and those on the frames' size: a first guess settles the margins.
  const guess = horizontalLayout(chart, page.width, columns, 3 * LINE_HEIGHT, SIZE.right);
  const [{ left }, right] = [verticalLayout(chart, mainHeight(guess)), Math.max(SIZE.right, guess.overhang)];
  const across = horizontalLayout(chart, page.width, columns, left, right);
  const { rows, labelWidth } = verticalLayout(chart, mainHeight(across));

  const curveMarks = chart.x.names ? barMarks : chart.steps ? stepMarks : lineMarks;
  const lines = (texts: string[], place: (offset: number) => object): Markish[] =>
    texts.map((text, k) =>
      Plot.text([text], { lineAnchor: "middle", ...place(LINE_HEIGHT * (k + 0.5 - texts.length)) }),
    );
  const plotOf = (p: number, r: number) => {
    const [isLeft, isTop, isBottom] = [p % columns === 0, r === 0, r === strips];
    const { height, ruler, label } = rows[r];
    const frame = { x: across.ruler, y: ruler };
    const marginLeft = isLeft ? left : SIZE.gutter;
    const [marginTop, marginBottom] = [isTop ? across.top : SIZE.between, isBottom ? across.bottom : 0];
    const sideways = { frameAnchor: "left", textAnchor: "middle", rotate: -90 };
    const standsOnZero = chart.x.names && ruler.domain[0] === 0;
    return {
      width: marginLeft + across.width + right,
      height: marginTop + height + marginBottom,
      ...{ marginTop, marginBottom, marginLeft, marginRight: right },
      x: { ...scaleOf(frame.x), inset: chart.x.names ? 0 : SIZE.inset },
      y: { ...scaleOf(frame.y), insetTop: SIZE.inset, insetBottom: standsOnZero ? 0 : SIZE.inset },
      marks: [
        rulerMarks(canvas, frame, !chart.x.names, { x: isBottom, y: isLeft }),
        curveMarks(canvas, panels[p].rows[r], frame),
        Plot.frame({ strokeWidth: 0.9 }),
        lines(isTop ? across.captions[p] : [], (offset) => ({ frameAnchor: "top", dy: offset - 2 })),
        lines(isBottom ? across.label : [], (offset) => ({ frameAnchor: "bottom", dy: marginBottom + offset - 2 })),
        lines(isLeft ? label : [], (offset) => ({ ...sideways, dx: labelWidth - left + offset })),
      ],
    };
  };
  for (let first = 0; first < panels.length; first += columns) {
    const shown = [...panels.keys()].slice(first, first + columns);
    rows.forEach((_, r) => page.addRow(shown.map((p) => plotOf(p, r))));
  }
  for (const note of notes) page.addNote(note);
  return page.toString();
}
