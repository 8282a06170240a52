// What each axis and method of a study is in a figure: along x, a curve, or a panel. It needs no results.
import { suggest } from "../../input/validate.js";
import { InputError, show } from "../../problem/errors.js";
import type { Scale } from "../../report/plots/chart.js";
import { DASH_COUNT } from "../../report/plots/look.js";
import { inUnit, partsOf } from "../../report/plots/plot-units.js";
import type { Axis } from "../plan/axis.js";
import { inAskedUnit, inSuitableUnit } from "./axis-units.js";
import { DISTRIBUTIONS, isMean, type MeanName, MEANS, type Quantity } from "./quantities.js";
import type { FigureScale, StudyFigure } from "./schema.js";
import { askedUnit, readScale, readSize } from "./settings.js";

export interface Design {
  title?: string;
  axes: Axis[];
  series: readonly (string | { name: string })[];
  /** Every cell has a bandwidth of 1. */
  isNormalised?: boolean;
}

/** An axis, by its place among the study's, and the indices of its values that are shown. */
export interface Selection {
  axis: Axis;
  place: number;
  indices: number[];
}

export interface Layout {
  figure: StudyFigure;
  field: string;
  /** What a curve runs along. Absent for a distribution, and when the methods stand side by side. */
  along?: Selection;
  /** For a trade-off, the metric along x. */
  against?: MeanName;
  curves?: Selection;
  /** Each combination of their values is a panel. */
  rest: Selection[];
  series: number[];
  /** For each file, its name and its panels: an index of a value for each of `rest`. */
  files: { name: string; panels: number[][] }[];
  width?: number;
  height?: number;
}

/** In one file. The usual figures have a strip for the outage, and so hold one row. */
const MOST_PANELS = { chosen: 6, usual: 3 };
const FILE_NAME = /^[\p{L}\p{N}_][\p{L}\p{N}_.-]{0,59}$/u;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

function indexOfValue({ shown, cells, unit, siUnit = unit }: Axis, value: unknown): number {
  const [text, number] = [
    typeof value === "string" ? value : JSON.stringify(value),
    inUnit(value, unit) ?? inUnit(value, siUnit) ?? NaN,
  ];
  return shown.findIndex((each, k) =>
    typeof each === "string" ? each === text || cells[k] === text : Math.abs(each - number) <= 1e-6 * Math.abs(each),
  );
}

function pickValues(axis: Axis, wanted: unknown, field: string): number[] {
  if (wanted === undefined) return [...axis.shown.keys()];
  const values: unknown[] = Array.isArray(wanted) && indexOfValue(axis, wanted) < 0 ? wanted : [wanted];
  if (values.length === 0) throw new InputError(field, "is empty");
  const indices = values.map((value) => {
    const index = indexOfValue(axis, value);
    if (index >= 0) return index;
    const known = `${axis.shown.slice(0, 12).join(", ")}${axis.shown.length > 12 ? ", ..." : ""} ${axis.unit}`;
    throw new InputError(field, `${show(value)} is not among the axis's values: ${known.trimEnd()}`);
  });
  return [...new Set(indices)];
}

function placeOf(name: string, known: string[], what: string, field: string): number {
  if (known.includes(name)) return known.indexOf(name);
  throw new InputError(field, `${show(name)} is no ${what}; ${known.length ? suggest(name, known) : "it has none"}`);
}

function assignAxes(figure: StudyFigure, axes: Axis[], field: string) {
  const { x, cdf, at = {} } = figure;
  const parameters = axes.map(({ parameter }) => parameter);
  for (const key of Object.keys(at)) placeOf(key, parameters, "axis of this study", `${field}.at`);
  const picks = axes.map((axis, place): Selection => {
    return { axis, place, indices: pickValues(axis, at[axis.parameter], `${field}.at.${axis.parameter}`) };
  });
  const curves =
    figure.curves === undefined
      ? undefined
      : picks[placeOf(figure.curves, parameters, "axis of this study", `${field}.curves`)];
  if (curves && curves.indices.length > DASH_COUNT) {
    const count = `${curves.indices.length} values, and only ${DASH_COUNT} can be told apart`;
    throw new InputError(`${field}.curves`, `has ${count}; choose some with "at"`);
  }
  const varying = picks.find((pick) => pick !== curves && pick.indices.length > 1);
  const choices = [...parameters, "method", ...Object.keys(MEANS)];
  const named = x === undefined ? undefined : picks[placeOf(x, choices, "axis or metric of this study", `${field}.x`)];
  if (named && named === curves) throw new InputError(`${field}.curves`, `${show(x)} is already along x`);
  const along = named ?? (cdf || x === "method" ? undefined : varying);
  const against = !named && x !== undefined && isMean(x) ? x : undefined;
  return { along, against, curves, rest: picks.filter((pick) => pick !== along && pick !== curves) };
}

function filesOf(name: string, rest: Selection[], most: number): Layout["files"] {
  const panels = rest.reduce<number[][]>(
    (made, { indices }) => indices.flatMap((index) => made.map((panel) => [...panel, index])),
    [[]],
  );
  const count = Math.ceil(panels.length / most);
  const each = Math.ceil(panels.length / count);
  return Array.from({ length: count }, (_, k) => ({
    name: count === 1 ? name : `${name}-${k + 1}`,
    panels: panels.slice(k * each, (k + 1) * each),
  }));
}

/** An axis along x. Text, or a single value, has no order to draw a line through. */
export function scaleOfAxis(
  { axis, indices }: Selection,
  { xAxis = {}, names = {} }: StudyFigure,
  field: string,
): Scale {
  const shown = indices.map((index) => axis.shown[index]);
  const numbers = shown.filter((value) => typeof value === "number");
  const named = [xAxis.unit, ...(xAxis.range ?? []).map((end) => partsOf(end)?.unit)];
  const asksForSi = named.some((name) => name && name !== axis.unit);
  const typed = { values: numbers, unit: (asksForSi && axis.siUnit) || axis.unit };
  const { values, unit } =
    xAxis.unit === undefined ? inSuitableUnit(typed) : inAskedUnit(typed, xAxis.unit, `${field}.xAxis.unit`);
  const usual: Scale =
    values.length > 1
      ? { label: axis.label, values, logarithmic: axis.logarithmic && !unit.startsWith("dB") }
      : { label: axis.label, names: indices.map((index) => nameOfValue(axis, index, names, values[0])) };
  // A bare end is in the unit that the user wrote, whichever is shown.
  const range = xAxis.range?.map((end) =>
    partsOf(end)?.unit === "" ? `${end} ${xAxis.unit ?? typed.unit}`.trimEnd() : end,
  );
  return readScale({ ...xAxis, range }, usual, unit, `${field}.xAxis`);
}

export const renamed = (name: string, names: StudyFigure["names"] = {}, usual = name): string =>
  Object.hasOwn(names, name) ? names[name] : usual;

/** A section goes by its model, but `names` may also give it as JSON. */
export function nameOfValue(
  { shown, cells }: Axis,
  index: number,
  names: StudyFigure["names"],
  usual = shown[index],
): string {
  const text = String(usual);
  return renamed(
    String(shown[index]),
    names,
    typeof cells[index] === "string" ? renamed(cells[index], names, text) : text,
  );
}

function checkScales({ figure, field, along, against }: Layout, isNormalised = false): void {
  /** Refuses now what drawing would refuse after the solving. An objective's value may be of either kind until then. */
  const checkScale = (given: FigureScale = {}, { kind }: Pick<Quantity<unknown>, "kind">, place: string): void => {
    const isEfficiency = [given.unit, ...(given.range ?? [])].some((typed) => String(typed).includes("/J"));
    const known = kind !== "objective" ? kind : isEfficiency ? "efficiency" : "rate";
    readScale(given, { label: "" }, askedUnit(given, known, place, isNormalised)?.name ?? "", place);
  };
  const { y, cdf, xAxis, yAxis, outage } = figure;
  checkScale(yAxis, y ? MEANS[y] : { kind: "number" }, `${field}.yAxis`);
  if (typeof outage === "object") checkScale(outage, MEANS.outage, `${field}.outage`);
  if (cdf) checkScale(xAxis, DISTRIBUTIONS[cdf], `${field}.xAxis`);
  else if (against) checkScale(xAxis, MEANS[against], `${field}.xAxis`);
  else if (along) scaleOfAxis(along, figure, field);
  else readScale(xAxis ?? {}, { label: "", names: [] }, "", `${field}.xAxis`);
}

function layOut(
  figure: StudyFigure,
  { axes, series, isNormalised }: Design,
  field: string,
  mostPanels: number,
): Layout {
  const { y, cdf, methods, fontSize } = figure;
  if (!y === !cdf) {
    throw new InputError(
      field,
      `${y ? "takes only one of" : "needs"} "y", such as sum_rate, or "cdf", such as pair_rates`,
    );
  }
  const misplaced = (["x", "outage", "bands"] as const).find((key) => cdf && figure[key]);
  if (misplaced) throw new InputError(`${field}.${misplaced}`, 'is for a figure with "y", and this one has "cdf"');
  const roles = assignAxes(figure, axes, field);
  const { name = (cdf ? `cdf-${cdf}` : roles.against ? `${y}-${roles.against}` : `${y}`).replaceAll("_", "-") } =
    figure;
  if (!FILE_NAME.test(name) || WINDOWS_DEVICE.test(name) || /\.(svg|pdf)$/i.test(name)) {
    const rule = 'up to 60 letters, digits, "-" and "_", without a folder or an ending';
    throw new InputError(`${field}.name`, `${show(name)} cannot name a figure's files; use ${rule}`);
  }
  const labels = series.map((each) => (typeof each === "string" ? each : each.name));
  const shown = methods?.map((label, m) => placeOf(label, labels, "method of this study", `${field}.methods[${m}]`));
  const layout = {
    ...{ figure, field, ...roles },
    series: [...new Set(shown ?? labels.keys())],
    files: filesOf(name, roles.rest, mostPanels),
    width: readSize(figure.width, `${field}.width`, fontSize),
    height: readSize(figure.height, `${field}.height`, fontSize),
  };
  readSize(figure.width ?? "column", `${field}.width`, fontSize);
  checkScales(layout, isNormalised);
  return layout;
}

/** What a study draws if it chooses no figures. */
function usualFigures({ title, axes }: Design): StudyFigure[] {
  return (["rate", "solved_rate"] as const).map((y) => ({ y, x: axes[0]?.parameter, title, outage: true }));
}

/** Throws an `InputError` for a figure that the study cannot give. */
export function layOutFigures(figures: readonly StudyFigure[] | undefined, design: Design): Layout[] {
  const mostPanels = figures ? MOST_PANELS.chosen : MOST_PANELS.usual;
  const layouts = (figures ?? usualFigures(design)).map((each, f) => layOut(each, design, `figures[${f}]`, mostPanels));
  // Some file systems do not tell capitals from small letters.
  const taken = new Map<string, string>();
  for (const { files, field } of layouts) {
    for (const { name } of files) {
      const other = taken.get(name.toLowerCase());
      if (other) throw new InputError(field, `would overwrite ${name}.svg of ${other}; give it a "name" of its own`);
      taken.set(name.toLowerCase(), field);
    }
  }
  return layouts;
}

export function checkFigures(figures: readonly StudyFigure[] | undefined, design: Design): void {
  layOutFigures(figures, design);
}
