// Which results make up each curve of a figure, how each curve looks, and what the legend says of them.
import type { Chart } from "../../report/plots/chart.js";
import { BOUND_LOOK, DASH_COUNT, type Look, lookOf, lookOfValue, looksOfSeries } from "../../report/plots/look.js";
import type { Axis } from "../plan/axis.js";
import type { Findings } from "../statistics/findings.js";
import { withSuitableUnits } from "./axis-units.js";
import { type Layout, nameOfValue, renamed } from "./layout.js";

/** One curve of one panel. */
export interface Trace {
  series: number;
  /** Which of the values of the figure's `curves` it is for. */
  variant: number;
  /** The study's points that it runs through. */
  points: number[];
}

/** Why the bound may not hold for a curve. Each reason has its mark in the legend, and its note under the figure. */
const CAVEATS: { mark: string; note: string; holds(findings: Findings, trace: Trace): boolean }[] = [
  {
    mark: "*",
    note:
      "* Leaves pairs out where not all can be served. The bound is for serving all, and counts an infeasible drop " +
      "as zero, so this curve can lie above it.",
    holds: leavesPairsOut,
  },
  {
    mark: "†",
    note: "† Has a scenario of its own, for which the bound does not hold.",
    holds: ({ series }, trace) => series[trace.series].hasOwnScenario,
  },
];

export function valueText(axis: Axis, index: number, { figure }: Layout): string {
  if (typeof axis.shown[index] === "string") return nameOfValue(axis, index, figure.names);
  const text = withSuitableUnits({ values: axis.shown.map(Number), unit: axis.unit })[index];
  return renamed(`${axis.shown[index]} ${axis.unit}`.trimEnd(), figure.names, renamed(text, figure.names));
}

export function tracesOf({ axes }: Findings, { along, curves, rest, series }: Layout, panel: number[]): Trace[] {
  const stride = (place = 0): number => axes.slice(0, place).reduce((count, { shown }) => count * shown.length, 1);
  const corner = rest.reduce((point, { place }, r) => point + panel[r] * stride(place), 0);
  const shown = along?.axis.shown ?? [];
  const steps = along?.indices.toSorted((a, b) => (typeof shown[a] === "number" ? shown[a] - Number(shown[b]) : 0));
  return series.flatMap((s) =>
    (curves?.indices ?? [0]).map((value, variant) => ({
      series: s,
      variant,
      points: (steps ?? [0]).map((step) => corner + value * stride(curves?.place) + step * stride(along?.place)),
    })),
  );
}

export interface Styling extends Pick<Chart, "legends" | "notes"> {
  lookOf(trace: Trace): Look;
  nameOf(series: number): string;
}

/** Whether the series has left a pair out of some drop that it solved. */
function leavesPairsOut({ series, summary }: Findings, trace: Trace): boolean {
  const rows = trace.points.map((point) => summary[point * series.length + trace.series]);
  return series[trace.series].admit && rows.some(({ served, outage }) => (served ?? 1) < 1 - (outage ?? 0) - 1e-9);
}

/**
 * A method keeps its colour and marker, and the values of `curves` differ by their dash.
 * If only one method is shown, the values take colours and markers too.
 */
export function styleOf(findings: Findings, layout: Layout, traces: Trace[], hasBars: boolean): Styling {
  const { series } = findings;
  const { figure, curves, along, against } = layout;
  const shown = [...new Set(traces.map((trace) => trace.series))];
  const methods = shown.filter((s) => !series[s].isBound);
  const hasBound = methods.length < shown.length;
  const isByValue = curves !== undefined && methods.length === 1;
  const own = looksOfSeries(series);
  // A value keeps its look from figure to figure, unless its axis has more values than there are dashes.
  const valueOf = (variant: number): number =>
    curves && curves.axis.shown.length <= DASH_COUNT ? curves.indices[variant] : variant;
  const lookOfTrace = ({ series: s, variant }: Omit<Trace, "points">): Look => {
    const base = series[s].isBound ? BOUND_LOOK : isByValue ? lookOfValue(valueOf(variant)) : own[s];
    return curves ? { ...base, dash: lookOf(valueOf(variant)).dash } : base;
  };

  const caveatsOf = (s: number): typeof CAVEATS =>
    CAVEATS.filter(({ holds }) => hasBound && traces.some((trace) => trace.series === s && holds(findings, trace)));
  const boundName = figure.y === "outage" ? "proved infeasible" : "upper bound";
  const nameOf = (s: number): string =>
    renamed(series[s].name, figure.names, series[s].isBound ? boundName : undefined) +
    caveatsOf(s)
      .map(({ mark }) => mark)
      .join("");
  const methodKeys = shown.map((s) => {
    const look = series[s].isBound ? BOUND_LOOK : { ...own[s], ...(curves && { dash: "none" }) };
    return { name: nameOf(s), ...look, ...(hasBars && look.symbol && { dash: undefined }) };
  });
  const notes = [...new Set(shown.flatMap(caveatsOf))].map(({ mark, note }) => renamed(mark, figure.names, note));
  const areNamedOnX = hasBars && !along && !against;
  if (!curves) return { lookOf: lookOfTrace, nameOf, notes, legends: areNamedOnX ? [] : [{ keys: methodKeys }] };

  const valueKeys = curves.indices.map((index, variant) => ({
    name: valueText(curves.axis, index, layout),
    ...(isByValue ? lookOfValue(valueOf(variant)) : { colour: "black", dash: lookOf(valueOf(variant)).dash }),
  }));
  const title = isByValue && !areNamedOnX ? `${curves.axis.label} (${nameOf(methods[0])})` : curves.axis.label;
  const others = areNamedOnX ? [] : methodKeys.filter((_, k) => !isByValue || series[shown[k]].isBound);
  return { lookOf: lookOfTrace, nameOf, notes, legends: [{ keys: others }, { title, keys: valueKeys }] };
}
