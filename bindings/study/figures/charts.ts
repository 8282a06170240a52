// Turns a study's findings into the charts of one figure.
import type { Warn } from "../../problem/errors.js";
import type { Chart, Sample, Scale } from "../../report/plots/chart.js";
import { describeObjective, type Kind, type Unit, unitFor } from "../../report/plots/plot-units.js";
import type { Findings } from "../statistics/findings.js";
import { type Layout, scaleOfAxis } from "./layout.js";
import { outageNotes } from "./outage-note.js";
import { DISTRIBUTIONS, type Mean, MEANS, type Quantity } from "./quantities.js";
import type { FigureScale } from "./schema.js";
import { askedUnit, readScale } from "./settings.js";
import { styleOf, type Trace, tracesOf, valueText } from "./traces.js";

type Limit = "" | "Low" | "High";

/** A quantity as one scale shows it. */
interface Gauge {
  scale: Scale;
  /** An SI value of a series at a point, on that scale. NaN if the scale cannot show it. */
  place(value: number | null | undefined, point: number, series: number): number;
}

/** What a figure draws: its scales, and for each row of a panel, the samples of a trace. */
interface Drawing {
  x: Scale;
  rows: { scale: Scale; samplesOf(trace: Trace): Sample[] }[];
}

/** Quantities of one figure, read from the findings for its traces. */
class Reader {
  constructor(
    private readonly findings: Findings,
    private readonly layout: Layout,
    private readonly traces: Trace[],
    private readonly warn: Warn,
  ) {}

  private row(point: number, series: number): Partial<Record<`${Mean}${Limit}`, number | null>> {
    return this.findings.summary[point * this.findings.series.length + series];
  }

  mean(key: Mean, point: number, series: number, limit: Limit = ""): number | null {
    if (key !== "seconds") return this.row(point, series)[`${key}${limit}`] ?? null;
    // The bound mostly comes with another method's solve, and so has no time of its own.
    return limit || this.findings.series[series].isBound ? null : this.findings.meanSeconds(point, series);
  }

  /** `greatest` gives the largest SI value of a series at a point, from which the unit is chosen. */
  gauge(
    quantity: Quantity<unknown>,
    setting: "xAxis" | "yAxis" | "outage",
    greatest: (point: number, series: number) => number | null | undefined,
  ): Gauge {
    const { figure, field } = this.layout;
    const given: FigureScale = typeof figure[setting] === "object" ? figure[setting] : {};
    const cells = this.traces.flatMap(({ points, series }) => points.map((point) => [point, series] as const));
    const name = quantity.key === "split" ? this.findings.splitName : quantity.label;
    const describe = (point: number, series: number): { label: string; kind: Kind } =>
      quantity.kind === "objective"
        ? describeObjective(this.findings.objective(point, series), this.row(point, series))
        : { label: name, kind: quantity.kind };
    const { kind } = describe(...cells[0]);
    const alike = cells.filter((cell) => describe(...cell).kind === kind);
    if (alike.length < cells.length) {
      this.warn(`${field}: bit/s and bit/J cannot share a scale, so some values are left out; see "methods" and "at"`);
    }
    // Only a row with a sum rate can tell whether its objective is weighted.
    const telling = alike.filter((cell) => this.mean("sumRate", ...cell) !== null && this.mean("value", ...cell));
    const [label, ...otherLabels] = new Set(
      (telling.length > 0 ? telling : alike).map((cell) => describe(...cell).label),
    );
    const unit: Unit =
      askedUnit(given, kind, `${field}.${setting}`, this.findings.isNormalised) ??
      unitFor(
        kind,
        alike.map((cell) => greatest(...cell) ?? 0),
      );
    const usual = { label: otherLabels.length > 0 ? name : label, fromZero: setting === "outage" };
    const scale = readScale(given, usual, unit.name, `${field}.${setting}`);
    return {
      scale,
      place(value, point, series) {
        const placed = value === null || value === undefined ? NaN : unit.fromSi(value);
        return describe(point, series).kind === kind && Number.isFinite(placed) ? placed : NaN;
      },
    };
  }

  meanGauge(quantity: Quantity<Mean>, setting: "xAxis" | "yAxis" | "outage"): Gauge {
    return this.gauge(quantity, setting, (point, series) => this.mean(quantity.key, point, series));
  }
}

const shownOn = ({ logarithmic }: Scale, value: number): number => (logarithmic && value <= 0 ? NaN : value);

function distribution(reader: Reader, findings: Findings, layout: Layout, name: keyof typeof DISTRIBUTIONS): Drawing {
  const { figure, field } = layout;
  const cdfOf = (point: number, series: number) => findings.cdf(point, series, DISTRIBUTIONS[name].key);
  const x = reader.gauge(DISTRIBUTIONS[name], "xAxis", (point, series) => cdfOf(point, series)?.values.at(-1));
  const scale = readScale(figure.yAxis ?? {}, { label: "Empirical CDF", range: [0, 1] }, "", `${field}.yAxis`);
  const samplesOf = ({ points: [point], series }: Trace): Sample[] => {
    const { values = [], shares = [] } = cdfOf(point, series) ?? {};
    // What the scale cannot show, such as a zero in dBm, is in the share from which the curve rises.
    const steps = values.map((value, k) => ({ x: shownOn(x.scale, x.place(value, point, series)), y: shares[k] }));
    const first = steps.findIndex((step) => !Number.isNaN(step.x));
    if (first < 0) return [];
    return [{ x: steps[first].x, y: shownOn(scale, shares[first - 1] ?? 0) }, ...steps.slice(first)];
  };
  return { x: x.scale, rows: [{ scale, samplesOf }] };
}

/** Where the means of a figure lie along x. */
function abscissa(reader: Reader, layout: Layout): { scale: Scale; at(trace: Trace, step: number): number } {
  const { figure, field, along, against } = layout;
  if (against) {
    const { scale, place } = reader.meanGauge(MEANS[against], "xAxis");
    const at = ({ points, series }: Trace, step: number): number =>
      shownOn(scale, place(reader.mean(MEANS[against].key, points[step], series), points[step], series));
    return { scale, at };
  }
  if (!along) return { scale: { label: figure.xAxis?.label ?? "", names: [] }, at: ({ series }) => series };
  const scale = scaleOfAxis(along, figure, field);
  const values = scale.values?.toSorted((a, b) => a - b);
  return { scale, at: (_, step) => values?.[step] ?? step };
}

function means(reader: Reader, layout: Layout, name: keyof typeof MEANS): Drawing {
  const { outage, bands = true } = layout.figure;
  const x = abscissa(reader, layout);
  const rowOf = (quantity: Quantity<Mean>, setting: "yAxis" | "outage"): Drawing["rows"][number] => {
    const { scale, place } = reader.meanGauge(quantity, setting);
    const samplesOf = (trace: Trace): Sample[] =>
      trace.points.map((point, step) => {
        const [y, low, high] = (["", "Low", "High"] as const).map((limit) =>
          place(reader.mean(quantity.key, point, trace.series, limit), point, trace.series),
        );
        return { x: x.at(trace, step), y: shownOn(scale, y), ...(bands && { low, high }) };
      });
    const hasBars = x.scale.names !== undefined && !scale.label.includes("(dB");
    return { scale: { ...scale, fromZero: scale.fromZero || hasBars }, samplesOf };
  };
  return { x: x.scale, rows: [rowOf(MEANS[name], "yAxis"), ...(outage ? [rowOf(MEANS.outage, "outage")] : [])] };
}

/** One chart for each of the figure's files. */
export function chartsOf(findings: Findings, layout: Layout, warn: Warn): Chart[] {
  const { figure, field, files, rest, width, height } = layout;
  const everyTrace = files.flatMap(({ panels }) => panels.flatMap((panel) => tracesOf(findings, layout, panel)));
  const drawingOf = (traces: Trace[], tell: Warn): Drawing => {
    const reader = new Reader(findings, layout, traces, tell);
    return figure.cdf ? distribution(reader, findings, layout, figure.cdf) : means(reader, layout, figure.y ?? "rate");
  };
  const [main] = drawingOf(everyTrace, warn).rows;

  // The bound knows only the objective. A method that has nothing to show stays, as that is a result.
  const hasSamples = (trace: Trace): boolean => main.samplesOf(trace).some(({ x, y }) => Number.isFinite(x + y));
  const drawn = new Set(everyTrace.filter(hasSamples).map(({ series }) => series));
  const series = layout.series.filter((s) => drawn.has(s) || !findings.series[s].isBound);
  if (drawn.size === 0) warn(`${field}: has nothing to show; no drop was solved, or the records do not hold it`);

  return files.map(({ panels }): Chart => {
    // Each file has scales of its own, and so units of its own.
    const { x, rows } = drawingOf(
      panels.flatMap((panel) => tracesOf(findings, layout, panel)),
      () => {},
    );
    const isByMethod = x.names?.length === 0;
    const traces = panels.map((panel) => tracesOf(findings, { ...layout, series }, panel));
    const { legends, notes = [], lookOf, nameOf } = styleOf(findings, layout, traces.flat(), x.names !== undefined);
    const placed = (sample: Sample): Sample => (isByMethod ? { ...sample, x: series.indexOf(sample.x) } : sample);
    const captionsOf = (panel: number[], p: number): string[] =>
      rest.map(({ axis }, r) => {
        const letter = r === 0 && panels.length > 1 ? `(${"abcdef"[p]}) ` : "";
        return `${letter}${axis.label}: ${valueText(axis, panel[r], layout)}`;
      });
    return {
      ...{ title: figure.title, fontSize: figure.fontSize, width, height, legends },
      notes: [...notes, ...outageNotes(findings, layout, traces.flat())],
      x: isByMethod ? { ...x, names: series.map(nameOf) } : x,
      rows: rows.map(({ scale }) => scale),
      steps: figure.cdf !== undefined,
      panels: panels.map((panel, p) => ({
        captions: figure.captions === false ? [] : captionsOf(panel, p),
        rows: rows.map(({ samplesOf }) =>
          traces[p].map((trace) => ({ look: lookOf(trace), samples: samplesOf(trace).map(placed) })),
        ),
      })),
    };
  });
}
