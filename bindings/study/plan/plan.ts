import { counted, InputError, show, type Warn } from "../../problem/errors.js";
import { isList } from "../../input/lists.js";
import type { SolveOptions } from "../../problem/result.js";
import { checkFormat, validate } from "../../input/validate.js";
import { drawInstance, type GeneratedInstance } from "../../scenario/generate.js";
import { withParameter } from "../../scenario/parameter.js";
import { parseScenario, type Settings } from "../../scenario/settings.js";
import { type Axis, describeAxis } from "./axis.js";
import { MAX_DROPS, MAX_METHODS, MAX_POINTS, MAX_SCENARIO_VOLUME } from "./limits.js";
import { type Study, STUDY_FORMAT, type StudyAxis, studySchema } from "./schema.js";

/** The name under which the proved upper bound is reported. */
export const BOUND = "bound";

const DEFAULT_DROPS = 100;

/** A user's allocator as a folder remembers it. */
export interface AllocatorStamp {
  name: string;
  /** Of its module's source. */
  sha256: string;
}

/** One combination of the axes' values. */
export interface Point {
  /** For each axis, the index of its value. */
  indices: number[];
  settings: Settings;
}

/** A study, validated and expanded. */
export interface Plan {
  /** Plain JSON with the defaults filled in, from which any thread or machine makes the same plan. */
  study: Study & Required<Pick<Study, "methods" | "bound" | "drops" | "seed">>;
  allocators: AllocatorStamp[];
  axes: Axis[];
  /** The first axis varies fastest. */
  points: Point[];
  methods: { name: string; options: SolveOptions }[];
  /** The names of a point's results, in order: the methods, the allocators, the bound. */
  series: string[];
}

/** A copy as JSON would give it, but for what JSON would silently change. */
function plainCopy<T>(value: T, field: string): T {
  const plain = (_: string, item: unknown): unknown => {
    if (typeof item === "number" && !Number.isFinite(item)) throw new InputError(field, `cannot hold ${item}`);
    return isList(item) && !Array.isArray(item) ? Array.from(item) : item;
  };
  return JSON.parse(JSON.stringify(value, plain)) as T;
}

function checkParameters(axes: readonly StudyAxis[]): void {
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

function pointAt({ scenario = {}, axes }: Study, indices: number[], warn?: Warn): Point {
  try {
    const varied = axes.reduce<object>(
      (held, { parameter, values }, a) => withParameter(held, parameter, values[indices[a]]),
      scenario,
    );
    const settings = parseScenario(varied, warn);
    if (settings.layout.pairCount === 0) throw new InputError("pairCount", "a rate per pair needs at least 1 pair");
    return { indices, settings };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const related = (a: string, b: string): boolean => a.startsWith(b) || b.startsWith(a);
    const a = axes.findIndex(({ parameter }) => related(parameter, error.field));
    throw new InputError(
      a < 0 ? `scenario.${error.field}` : `axes[${a}].values[${indices[a]}]: ${error.field}`,
      error.detail,
    );
  }
}

function expand(study: Study, warn?: Warn): Point[] {
  const count = study.axes.reduce((product, { values }) => product * values.length, 1);
  if (count > MAX_POINTS) throw new InputError("axes", `${count} points are more than the limit of ${MAX_POINTS}`);
  const said = new Set<string>();
  const warnOnce: Warn = (message) => {
    if (!said.has(message)) warn?.(message);
    said.add(message);
  };
  const indicesOf = (point: number): number[] =>
    study.axes.map(({ values }) => {
      const index = point % values.length;
      point = Math.floor(point / values.length);
      return index;
    });
  const first = pointAt(study, indicesOf(0), warnOnce);
  if (count * JSON.stringify(first.settings).length > MAX_SCENARIO_VOLUME) {
    throw new InputError("scenario", `is too long to hold at ${counted(count, "point")}; split the study`);
  }
  return Array.from({ length: count }, (_, point) =>
    point === 0 ? first : pointAt(study, indicesOf(point), warnOnce),
  );
}

function checkNames(names: string[]): void {
  if (names.length === 0) throw new InputError("methods", "is empty; name at least one method");
  if (names.length > MAX_METHODS) {
    throw new InputError("methods", `${names.length} methods and allocators are more than the limit of ${MAX_METHODS}`);
  }
  if (names.includes(BOUND)) throw new InputError("methods", `the name "${BOUND}" is kept for the upper bound`);
  const repeat = names.find((name, k) => names.indexOf(name) < k);
  if (repeat) throw new InputError("methods", `${show(repeat)} is listed twice; give one a "label" of its own`);
}

/** Validates a study at every point, without drawing anything. Throws an `InputError`. */
export function planStudy(input: unknown, allocators: AllocatorStamp[] = [], warn?: Warn): Plan {
  checkFormat(input, STUDY_FORMAT);
  const checked = validate(studySchema, input, "study");
  if (checked.scenario?.seed !== undefined) {
    throw new InputError("scenario.seed", 'each drop has its own; set "seed" at the top of the study');
  }
  const { title, scenario, axes, methods: listed = ["dual"], bound = true, drops = DEFAULT_DROPS, seed = 1 } = checked;
  const study = { format: STUDY_FORMAT, title, scenario, axes, methods: listed, bound, drops, seed } as Plan["study"];
  checkParameters(axes);
  const points = expand(study, warn);
  const methods = study.methods.map((entry) => {
    const { method, label = method, gap, timeLimit, admit } = typeof entry === "string" ? { method: entry } : entry;
    const options = Object.entries({ method, gap, timeLimit, admit }).filter(([, value]) => value !== undefined);
    return { name: label, options: Object.fromEntries(options) as SolveOptions };
  });
  const names = [...methods, ...allocators].map(({ name }) => name);
  checkNames(names);
  const plain = plainCopy(study, "study");
  return {
    study: plain,
    allocators,
    axes: plain.axes.map((axis, a) => describeAxis(axis, `axes[${a}]`)),
    points,
    methods,
    series: bound ? [...names, BOUND] : names,
  };
}

/** What makes two plans' records differ, if anything does. Titles, spelling and the number of drops do not. */
export function differenceBetween(first: Plan, second: Plan): string | undefined {
  const aspects: Record<string, (plan: Plan) => unknown> = {
    "another seed": ({ study }) => study.seed,
    "other methods": ({ methods, series }) => [methods, series],
    "another version of an allocator": ({ allocators }) => allocators.map(({ sha256 }) => sha256),
    "other axes": ({ axes }) => axes.map(({ parameter, cells }) => [parameter, cells]),
    "another scenario": ({ points }) => points.map(({ settings }) => settings),
  };
  return Object.entries(aspects).find(([, of]) => JSON.stringify(of(first)) !== JSON.stringify(of(second)))?.[0];
}

/** Studies with different seeds share no drop. */
export function seedOf({ study }: Plan, drop: number): number {
  return study.seed * MAX_DROPS + drop;
}

export function drawDrop(plan: Plan, drop: number, point: number): GeneratedInstance {
  const { layout, propagation, demands } = plan.points[point].settings;
  return drawInstance({ seed: seedOf(plan, drop), layout, propagation, demands });
}
