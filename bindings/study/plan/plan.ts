import { varyingKeys } from "../../input/batch-values.js";
import { isList } from "../../input/lists.js";
import { readRange } from "../../input/range.js";
import { checkFormat, validateDocument } from "../../input/validate.js";
import { counted, InputError, show, type Warn } from "../../problem/errors.js";
import type { SolveOptions } from "../../problem/result.js";
import { checkFigures } from "../figures/layout.js";
import { type Axis, describeAxis } from "./axis.js";
import { MAX_DROPS, MAX_METHODS } from "./limits.js";
import { areNormalised, expand, overridden, type Point, splitNameOf } from "./points.js";
import { type ListedAxis, type Study, STUDY_FORMAT, type StudyAxis, type StudyMethod, studySchema } from "./schema.js";

/** The name under which the proved upper bound is reported. */
export const BOUND = "bound";

const DEFAULT_DROPS = 100;

/** The keys of a scenario that leave the gains alone. */
const DEMAND_KEYS = ["objective", "bandwidth", "noise", "pairsPerChannel", "harvester", "pairs", "cellular"] as const;

/** A user's allocator as a folder remembers it. */
export interface AllocatorStamp {
  name: string;
  /** Of all that it is known to depend on. */
  sha256: string;
}

/** A batch as a folder remembers it, which is enough to report without the file. */
export interface BatchStamp {
  /** Of its gains, and of the values that it has for each drop. */
  sha256: string;
  drops: number;
  /** Its size and its demands. */
  scenario: object;
  /** The fields that have a value for each drop, if any do. `scenario` has those of one drop. */
  varying?: string[];
}

/** Plain JSON, from which any thread or machine makes the same plan. */
export interface Recipe {
  study: unknown;
  allocators?: AllocatorStamp[];
  batch?: BatchStamp;
}

/** One curve: a method of ours with its `options`, an allocator with its `sha256`, or else the bound. */
export interface Series {
  name: string;
  options?: SolveOptions;
  sha256?: string;
}

/** A study, validated and expanded. */
export interface Plan extends Recipe {
  /** With the defaults filled in. */
  study: Omit<Study, "axes"> & Required<Pick<Study, "methods" | "bound" | "drops" | "seed">> & { axes: ListedAxis[] };
  allocators: AllocatorStamp[];
  axes: Axis[];
  /** The first axis varies fastest. */
  points: Point[];
  /** The methods, the allocators, the bound. Series s at point p has the slot p x series.length + s. */
  series: Series[];
}

/** A copy as JSON would give it, but for what JSON would silently change. */
export function plainCopy<T>(value: T, field: string): T {
  const plain = (_: string, item: unknown): unknown => {
    if (typeof item === "number" && !Number.isFinite(item)) throw new InputError(field, `cannot hold ${item}`);
    return isList(item) && !Array.isArray(item) ? Array.from(item) : item;
  };
  return JSON.parse(JSON.stringify(value, plain)) as T;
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

/** Refuses keys of a scenario that the study sets itself: the seed, and over a batch all that would draw gains. */
function checkOwnKeys({ scenario = {}, axes, batch }: Plan["study"], methods: StudyMethod[]): void {
  const keysOf = (given: object, field: string): string[][] =>
    Object.entries(given).flatMap(([key, value]) => (value === undefined ? [] : [[key, `${field}.${key}`]]));
  const keys = [
    ...keysOf(scenario, "scenario"),
    ...methods.flatMap(({ scenario: changes = {} }, s) => keysOf(changes, `methods[${s}].scenario`)),
  ];
  const seed = keys.find(([key]) => key === "seed");
  if (seed) throw new InputError(seed[1], 'each drop has its own; set "seed" at the top of the study');
  if (batch === undefined) return;
  keys.push(...axes.map(({ parameter }, a) => [parameter.split(".")[0], `axes[${a}].parameter`]));
  const drawn = keys.find(([key]) => ![...DEMAND_KEYS, "format", "$schema"].includes(key));
  if (drawn) throw new InputError(drawn[1], `the batch fixes the gains; a study can change ${DEMAND_KEYS.join(", ")}`);
}

/** Refuses a change to a key that the batch gives for each drop. */
function checkVaryingKeys({ scenario, axes }: Plan["study"], methods: StudyMethod[], varying: string[] = []): void {
  const keysOf = (changes: object = {}, place: string): string[][] =>
    varyingKeys({ ...changes }).flatMap(({ field, given }) =>
      given === undefined ? [] : [[field, `${place}.${field}`]],
    );
  const changed = [
    ...keysOf(scenario, "scenario"),
    ...methods.flatMap((method, s) => keysOf(method.scenario, `methods[${s}].scenario`)),
    ...axes.map(({ parameter }, a) => [parameter, `axes[${a}].parameter`]),
  ];
  for (const [key, place] of changed) {
    const field = varying.find((each) => `${each}.`.startsWith(`${key}.`));
    if (field) throw new InputError(place, `the batch gives ${field} for each drop, so the study cannot change it`);
  }
}

/** Checks a study's form, but not yet its scenario at each point. */
export function checkStudy(input: unknown): Study {
  checkFormat(input, STUDY_FORMAT);
  return validateDocument(studySchema, input, "study") as Study;
}

/** Writes out a range, which may also stand in a list as in MATLAB: `[0, 5:5:20]`. */
function listed(values: StudyAxis["values"], field: string): unknown[] {
  if (typeof values === "string") return readRange(values, field);
  const isRange = (value: unknown): value is string => typeof value === "string" && /[:：]/.test(value);
  return values.flatMap((value, k) => (isRange(value) ? readRange(value, `${field}[${k}]`) : [value]));
}

function withDefaults(given: Study, batch?: BatchStamp): Plan["study"] {
  const { methods = ["dual"], bound = true, seed = 1 } = given;
  const { drops = Math.min(batch?.drops ?? DEFAULT_DROPS, MAX_DROPS) } = given;
  if ((given.batch === undefined) !== (batch === undefined)) {
    throw new InputError("batch", batch ? "is missing, though the drops came from one" : "has not been read");
  }
  if (batch && drops > batch.drops) {
    throw new InputError("drops", `${drops} is more than the batch's ${counted(batch.drops, "drop")}`);
  }
  const axes = (given.axes ?? []).map((axis, a) => ({
    ...axis,
    values: listed(axis.values, `axes[${a}].values`),
  }));
  return { format: STUDY_FORMAT, ...given, $schema: undefined, axes, methods, bound, drops, seed };
}

/** Validates a study at every point, without drawing anything. Throws an `InputError`. */
export function planStudy({ study: input, allocators = [], batch }: Recipe, warn?: Warn): Plan {
  const study = withDefaults(checkStudy(input), batch);
  const methods = study.methods.map((entry): StudyMethod => (typeof entry === "string" ? { method: entry } : entry));
  checkOwnKeys(study, methods);
  checkVaryingKeys(study, methods, batch?.varying);
  const stamps = allocators.map(({ name, sha256 }) => ({ name, sha256 }));
  const series: Series[] = methods.map(({ method, label = method, gap, timeLimit, admit, starts, order, eta }) => {
    const options = Object.entries({ method, gap, timeLimit, admit, starts, order, eta }).filter(
      ([, value]) => value !== undefined,
    );
    return { name: label, options: Object.fromEntries(options) };
  });
  series.push(...stamps);
  checkNames(series.map(({ name }) => name));
  if (study.bound) series.push({ name: BOUND });

  const overrides = series.map((_, s) => methods.at(s)?.scenario);
  const points = expand(overridden(batch?.scenario ?? {}, study.scenario ?? {}), study.axes, overrides, warn);
  const plain = plainCopy(study, "study");
  const isNormalised = areNormalised(points);
  const axes = plain.axes.map((axis, a) => describeAxis(axis, splitNameOf(points), `axes[${a}]`, isNormalised));
  checkFigures(plain.figures, { axes, series, isNormalised });
  return { study: plain, allocators: stamps, batch, axes, points, series };
}

export function recipeOf({ allocators, batch, study }: Plan): Recipe {
  return { allocators, batch, study };
}

/** Studies with different seeds share no drop. */
export function seedOf({ study }: Plan, drop: number): number {
  return study.seed * MAX_DROPS + drop;
}

/** Such as "pairs.minHarvest = 2 mW", for messages. */
export function nameOfPoint({ axes, points }: Plan, point: number): string {
  const { indices } = points[point];
  return axes.map(({ parameter, shown, unit }, a) => `${parameter} = ${shown[indices[a]]} ${unit}`.trim()).join(", ");
}
