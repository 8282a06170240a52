import type { Markish, ScaleOptions } from "@observablehq/plot";
import { formatRate } from "../problem/format.js";
import { readQuantity } from "../input/units.js";
import type { Canvas } from "./canvas.js";
import { dotStyle, lineStyle, type Look, lookOf } from "./look.js";
import { Page } from "./page.js";
import { plotText } from "./plot-text.js";

type Estimate = [mean: number | null, low: number | null, high: number | null];

export interface Sample {
  x: number | string;
  /** bit/s */
  rate: Estimate;
  /** A share. */
  outage: Estimate;
}

export interface Panel {
  captions: string[];
  /** One for each series. */
  curves: Sample[][];
}

export interface Curves {
  title?: string;
  xLabel: string;
  rateLabel: string;
  logarithmic: boolean;
  series: { name: string; isBound: boolean }[];
  panels: Panel[];
}

/** In pixels: the frames, and the room around them. */
const SIZE = { lone: 340, shared: 270, rate: 250, outage: 100, left: 58, gutter: 10, right: 14, bottom: 44, line: 17 };
const INSET = 10;
/** Up to this many values each get a tick, if evenly spaced. */
const MOST_TICKS = 9;
/** Pixels between the error bars of neighbouring series. */
const DODGE = 9;
const BOUND_LOOK: Look = { colour: "black", dash: "none" };

/** A quantity as one row of panels shows it. */
interface Row {
  of: (sample: Sample) => Estimate;
  label: string;
  /** The value of 1 on the axis. */
  unit: number;
  top: number;
  height: number;
}

const plainNumber = (value: number): string => `${Number(value.toPrecision(6))}`.replace("-", "−");

function highest({ panels }: Curves, of: Row["of"]): number {
  const samples = panels.flatMap(({ curves }) => curves.flat());
  return samples.reduce((top, sample) => Math.max(top, of(sample)[2] ?? of(sample)[0] ?? 0), 0);
}

function rowsOf(figure: Curves): Row[] {
  const [rate, outage] = [(sample: Sample) => sample.rate, (sample: Sample) => sample.outage];
  const top = highest(figure, rate) || 1e6;
  const unit = formatRate(top).split(" ")[1];
  return [
    {
      of: rate,
      label: `${figure.rateLabel} (${unit})`,
      unit: readQuantity(`1 ${unit}`, "rate", ""),
      top,
      height: SIZE.rate,
    },
    { of: outage, label: "Outage (%)", unit: 0.01, top: highest(figure, outage), height: SIZE.outage },
  ];
}

/** Lines in confidence bands; or, where x has no order or only one value, markers on error bars, side by side. */
function curveMarks({ Plot }: Canvas, curve: Sample[], row: Row, look: Look, dx: number | undefined): Markish[][] {
  const [y, y1, y2] = [0, 1, 2].map((k) => (sample: Sample) => (row.of(sample)[k] ?? NaN) / row.unit);
  if (dx !== undefined) {
    const bar = Plot.ruleX(curve, { x: "x", y1, y2, dx, stroke: look.colour });
    return [[bar], [Plot.dot(curve, { x: "x", y, dx, ...dotStyle({ symbol: "plus", ...look }) })]];
  }
  const sorted = curve.toSorted((a, b) => Number(a.x) - Number(b.x));
  const band = look.symbol && Plot.areaY(sorted, { x: "x", y1, y2, fill: look.colour, fillOpacity: 0.11 });
  const markers = look.symbol && Plot.dot(sorted, { x: "x", y, ...dotStyle(look) });
  return [[band], [Plot.line(sorted, { x: "x", y, ...lineStyle(look) }), markers]];
}

/** At most five powers of ten, evenly spaced; or the two ends, if there are not two between them. */
function decadesBetween(least: number, most: number): number[] {
  const [first, last] = [Math.ceil(Math.log10(least)), Math.floor(Math.log10(most))];
  if (last <= first) return [least, most];
  const step = Math.ceil((last - first) / 4);
  return Array.from({ length: Math.floor((last - first) / step) + 1 }, (_, k) => Number(`1e${first + k * step}`));
}

function xScale(xs: Sample["x"][], logarithmic: boolean, width: number): ScaleOptions {
  if (typeof xs[0] === "string" || xs.length === 1) {
    const tickFormat = (x: Sample["x"]): string =>
      typeof x === "string" ? plotText(x, width / xs.length) : plainNumber(x);
    return { type: "point", domain: xs, tickFormat };
  }
  const sorted = xs.map(Number).sort((a, b) => a - b);
  const places = logarithmic ? sorted.map(Math.log) : sorted;
  const span = places[places.length - 1] - places[0];
  const isSpread = places.every((place, k) => k === 0 || place - places[k - 1] >= span / MOST_TICKS);
  const domain = [sorted[0], sorted[sorted.length - 1]];
  const scale: ScaleOptions = { type: logarithmic ? "log" : "linear", domain, inset: INSET };
  const ticks = isSpread ? sorted : logarithmic ? decadesBetween(domain[0], domain[1]) : 6;
  return { ...scale, ticks, tickFormat: plainNumber };
}

/** A figure as SVG: for each panel, the rates above the outages. */
export function plotCurves(canvas: Canvas, figure: Curves): string {
  const { Plot } = canvas;
  const { panels, series } = figure;
  const frame = panels.length === 1 ? SIZE.lone : SIZE.shared;
  const leftOf = (p: number): number => (p === 0 ? SIZE.left : SIZE.gutter);
  const page = new Page(
    canvas,
    panels.reduce((width, _, p) => width + leftOf(p) + frame + SIZE.right, 0),
  );
  const x = xScale(
    panels[0].curves[0].map((sample) => sample.x),
    figure.logarithmic,
    frame,
  );
  const isDiscrete = x.type === "point";
  const looks = series.map(({ isBound }, s): Look => (isBound ? BOUND_LOOK : lookOf(s)));
  const dodge = (s: number): number | undefined => (isDiscrete ? DODGE * (s - (series.length - 1) / 2) : undefined);

  if (figure.title) page.addHeading(figure.title);
  page.addLegend(
    series.map(({ name }, s) => ({
      name,
      ...(isDiscrete ? { symbol: "plus", ...looks[s], dash: undefined } : looks[s]),
    })),
  );
  rowsOf(figure).forEach((row, r) => {
    const isTop = r === 0;
    const plots = panels.map(({ captions, curves }, p) => {
      const marginTop = 8 + (isTop ? SIZE.line * captions.length : 0);
      const marginBottom = isTop ? 6 : SIZE.bottom;
      const layers = curves.map((curve, s) => curveMarks(canvas, curve, row, looks[s], dodge(s)));
      const caption = (text: string, k: number): Markish =>
        Plot.text([plotText(text, frame)], { frameAnchor: "top", dy: SIZE.line * (k - captions.length) });
      const label = { labelAnchor: "center", labelArrow: "none", tickSize: 4, grid: true } as const;
      const unlabelled = { label: null, tickFormat: () => "" };
      return {
        width: leftOf(p) + frame + SIZE.right,
        height: marginTop + row.height + marginBottom,
        ...{ marginTop, marginBottom, marginLeft: leftOf(p), marginRight: SIZE.right },
        x: {
          ...x,
          ...label,
          label: plotText(figure.xLabel, frame),
          labelOffset: SIZE.bottom - 8,
          ...(isTop && unlabelled),
        },
        y: {
          ...label,
          domain: [0, row.top / row.unit],
          nice: true,
          insetBottom: 5,
          insetTop: 5,
          ticks: isTop ? 6 : 4,
          tickFormat: plainNumber,
          label: row.label,
          labelOffset: SIZE.left - 8,
          ...(p > 0 && unlabelled),
        },
        // The bound is the last series, and is drawn first, under the methods that come close to it.
        marks: [
          layers.map(([band]) => band),
          layers.map(([, line]) => line).reverse(),
          Plot.frame(),
          isTop ? captions.map(caption) : null,
        ],
      };
    });
    page.addRow(plots);
  });
  return page.toString();
}
