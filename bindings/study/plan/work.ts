// What an entry depends on. Two plans share the work whose keys are equal, whatever they call it and wherever it lies.
import { createHash } from "node:crypto";
import type { Settings } from "../../scenario/settings.js";
import type { Plan } from "./plan.js";
import { canonical } from "./points.js";

/** Keys are never stored, so they may change from one version to the next. */
export interface Work {
  /** For each point, the key of its drops' instances. */
  points: string[];
  /** For each slot, the key of the instances and of what solves them. */
  slots: string[];
}

export function workOf({ study, batch, points, series }: Plan): Work {
  const keys = new Map<Settings, string>();
  const keyOf = (settings: Settings): string => {
    const drawn = (): string => canonical([study.seed, batch?.sha256, settings]);
    const key = keys.get(settings) ?? createHash("sha256").update(drawn()).digest("base64");
    keys.set(settings, key);
    return key;
  };
  const solvers = series.map(({ options, sha256 }) => canonical({ options, sha256 }));
  return {
    points: points.map(({ settings }) => keyOf(settings)),
    slots: points.flatMap(({ settingsOf }) => settingsOf.map((settings, s) => keyOf(settings) + solvers[s])),
  };
}

export const includesAll = (keys: string[], wanted: string[]): boolean => {
  const held = new Set(keys);
  return wanted.every((key) => held.has(key));
};

/** Whether the records of one plan are, as they stand, records of the other. */
export function haveSameRecords(first: Plan, second: Plan): boolean {
  const layoutOf = (plan: Plan): string => JSON.stringify([plan.series.map(({ name }) => name), workOf(plan).slots]);
  return layoutOf(first) === layoutOf(second);
}

/** What keeps two plans from sharing any point, if anything does. Otherwise one can grow into the other. */
export function whyUnrelated(first: Plan, second: Plan): string | undefined {
  if (first.study.seed !== second.study.seed) return "another seed";
  if (first.batch?.sha256 !== second.batch?.sha256) return "other gains";
  const points = new Set(workOf(first).points);
  if (workOf(second).points.some((key) => points.has(key))) return undefined;
  const axesOf = ({ axes }: Plan): string => JSON.stringify(axes.map(({ parameter, cells }) => [parameter, cells]));
  return axesOf(first) === axesOf(second) ? "another scenario" : "other axes, and no point in common";
}

/** What makes two plans' work differ, if anything does. Labels, order, spelling and the number of drops do not. */
export function differenceBetween(first: Plan, second: Plan): string | undefined {
  const [one, other] = [workOf(first), workOf(second)];
  const differ = (a: string[], b: string[]): boolean => !includesAll(a, b) || !includesAll(b, a);
  if (differ(one.points, other.points)) return whyUnrelated(first, second) ?? "other axes";
  if (!differ(one.slots, other.slots)) return undefined;
  const isEdited = first.allocators.some(({ name, sha256 }) =>
    second.allocators.some((stamp) => stamp.name === name && stamp.sha256 !== sha256),
  );
  return isEdited ? "another version of an allocator" : "other methods";
}
