// The scenario at each combination of the axes' values, and as each method sees it.
import { isRecord } from "../../input/lists.js";
import { oncePerField } from "../../input/plausible.js";
import { suggest } from "../../input/validate.js";
import { counted, InputError, show, type Warn } from "../../problem/errors.js";
import { isNormalised } from "../../problem/format.js";
import type { Objective } from "../../problem/instance.js";
import { withParameter } from "../../scenario/parameter.js";
import { parseScenario, type Settings } from "../../scenario/settings.js";
import { PARAMETERS } from "./axis.js";
import { MAX_POINTS, MAX_SCENARIO_VOLUME } from "./limits.js";
import type { ListedAxis } from "./schema.js";

/** One combination of the axes' values. */
export interface Point {
  /** For each axis, the index of its value. */
  indices: number[];
  /** The study's own scenario here, which the bound speaks of. */
  settings: Settings;
  /** For each series. Series that solve the same instance share one object, and with it their proofs. */
  settingsOf: Settings[];
}

/** JSON with sorted keys, so that equal values give equal text. */
export function canonical(value: unknown): string {
  const byKey = ([a]: [string, unknown], [b]: [string, unknown]): number => (a < b ? -1 : 1);
  return JSON.stringify(value, (_, item: unknown) =>
    isRecord(item) ? Object.fromEntries(Object.entries(item).sort(byKey)) : item,
  );
}

/** Sections merge key by key, but one that names its `model` stands whole. */
export function overridden(scenario: object, changes: object): Record<string, unknown> {
  const merged: Record<string, unknown> = { ...scenario };
  for (const [key, value] of Object.entries(changes) as [string, unknown][]) {
    const held = merged[key];
    if (value === undefined) continue;
    merged[key] = isRecord(held) && isRecord(value) && !("model" in value) ? overridden(held, value) : value;
  }
  return merged;
}

function checkParameters(axes: readonly ListedAxis[]): void {
  axes.forEach(({ parameter, values }, a) => {
    const refuse = (detail: string): never => {
      throw new InputError(`axes[${a}].parameter`, detail);
    };
    if (parameter === "seed") refuse("the drops already vary the seed; ask for more drops");
    // A later axis would undo an earlier one that lies at or under its path.
    const undone = axes.slice(0, a).find((earlier) => `${earlier.parameter}.`.startsWith(`${parameter}.`));
    if (undone) refuse(`${show(parameter)} would overwrite the earlier axis ${show(undone.parameter)}`);
    const blank = values.findIndex((value) => value === undefined || value === null);
    if (blank >= 0) throw new InputError(`axes[${a}].values[${blank}]`, "is empty");
  });
}

/** A name that lacks its section, or has the wrong one, is the usual slip. */
function suggestParameter(parameter: string): string {
  const lastOf = (path: string): string => path.slice(path.lastIndexOf(".") + 1).toLowerCase();
  const paths = [...PARAMETERS.keys()];
  const namesakes = paths.filter((path) => lastOf(path) === lastOf(parameter));
  return namesakes.length > 0 ? `did you mean ${namesakes.map(show).join(" or ")}?` : suggest(parameter, paths);
}

/** Puts a fault of the scenario down to the axis that caused it, if any did. */
function blame(error: InputError, axes: readonly ListedAxis[], indices: number[]): InputError {
  const related = (a: string, b: string): boolean => a.startsWith(b) || b.startsWith(a);
  const a = axes.findIndex(({ parameter }) => related(parameter, error.field));
  if (a < 0) return new InputError(`scenario.${error.field}`, error.detail);
  const { parameter } = axes[a];
  if (`${parameter}.`.startsWith(`${error.field}.`) && /^(unknown key|is not a parameter)/.test(error.detail)) {
    // A harvester's keys depend on its model.
    const why = PARAMETERS.has(parameter)
      ? `does not apply to this scenario; ${error.detail.replace(/^unknown key; /, "")}`
      : `is unknown; ${suggestParameter(parameter)}`;
    return new InputError(`axes[${a}].parameter`, `${show(parameter)} ${why}`);
  }
  return new InputError(`axes[${a}].values[${indices[a]}]: ${error.field}`, error.detail);
}

function blaming<T>(read: () => T, rename: (error: InputError) => InputError): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? rename(error) : error;
  }
}

const scenarios = new WeakMap<Settings, object>();

/** The scenario, in its user's units, that these settings of a point were read from. */
export const scenarioBehind = (settings: Settings): object => scenarios.get(settings) as object;

function settingsFrom(scenario: object, warn?: Warn): Settings {
  const settings = parseScenario(scenario, warn);
  if (settings.layout.pairCount === 0) throw new InputError("pairCount", "a rate per pair needs at least 1 pair");
  scenarios.set(settings, scenario);
  return settings;
}

/** `overrides` has each series' changes to the scenario, if any. */
export function expand(
  scenario: object,
  axes: readonly ListedAxis[],
  overrides: readonly (object | undefined)[],
  warn?: Warn,
): Point[] {
  checkParameters(axes);
  const count = axes.reduce((product, { values }) => product * values.length, 1);
  if (count > MAX_POINTS) throw new InputError("axes", `${count} points are more than the limit of ${MAX_POINTS}`);
  const warnOnce = oncePerField(warn);

  return Array.from({ length: count }, (_, point): Point => {
    const indices = axes.map(({ values }) => {
      const index = point % values.length;
      point = Math.floor(point / values.length);
      return index;
    });
    const onAxis = (error: InputError): InputError => blame(error, axes, indices);
    const vary = (held: object, { parameter, values }: ListedAxis, a: number): object =>
      withParameter(held, parameter, values[indices[a]]);
    const varied = blaming(() => axes.reduce(vary, scenario), onAxis);
    const settings = blaming(() => settingsFrom(varied, warnOnce), onAxis);
    const distinct = new Map([[canonical(settings), settings]]);
    const settingsOf = overrides.map((changes, s) => {
      if (!changes) return settings;
      const own = blaming(
        () => settingsFrom(overridden(varied, changes), warnOnce),
        ({ field, detail }) => new InputError(`methods[${s}].scenario.${field}`, detail),
      );
      const text = canonical(own);
      if (!distinct.has(text)) distinct.set(text, own);
      return distinct.get(text) ?? own;
    });
    if (count * [...distinct.keys()].join("").length > MAX_SCENARIO_VOLUME) {
      throw new InputError("scenario", `is too long to hold at ${counted(count, "point")}; split the study`);
    }
    return { indices, settings, settingsOf };
  });
}

export const objectiveOf = ({ demands }: Settings): Objective => demands.objective ?? "sum-rate";

/** Whether every cell of a study with these points is in normalised units. */
export const areNormalised = (points: Point[]): boolean =>
  points.every(({ settingsOf }) => settingsOf.every(({ demands }) => isNormalised(demands)));

/** What `split` is called in a study with these points. */
export function splitNameOf(points: Point[]): string {
  const receiversOf = ({ demands }: Settings) => demands.pairs.receiver ?? "power-splitting";
  const receivers = new Set(points.flatMap(({ settingsOf }) => settingsOf.flatMap(receiversOf)));
  if (!receivers.has("time-switching")) return "Power-splitting ratio";
  return receivers.size === 1 ? "Time-switching ratio" : "Decoder's share";
}

/** Whether the value is the pairs' plain sum rate, so that a bound on one is a bound on the other. */
export function boundsSumRate(settings: Settings): boolean {
  const { pairs, cellular } = settings.demands;
  const isAll = (wanted: number, given: number | number[] = wanted): boolean =>
    typeof given === "number" ? given === wanted : given.every((weight) => weight === wanted);
  return objectiveOf(settings) === "sum-rate" && isAll(1, pairs.weight) && isAll(0, cellular?.weight);
}
