import * as v from "valibot";
import { isRecord } from "../../input/lists.js";
import { linkOptions } from "../../input/options.js";
import { type Method, ALL_METHODS, type SolveOptions } from "../../problem/result.js";
import { either } from "../../input/schema.js";
import { choice, countUpTo, expected, flag, numberBetween, section, text, wholeNumber } from "../../input/validate.js";
import { type Scenario, scenarioSchema } from "../../scenario/schema.js";
import { figuresSchema, type StudyFigure } from "../figures/schema.js";
import { MAX_AXES, MAX_DROPS, MAX_METHODS, MAX_POINTS, MAX_SEED, MAX_TEXT_LENGTH } from "./limits.js";

export const STUDY_FORMAT = "swipt-d2d/study@1";

/** A parameter that a study varies, with its values. */
export interface StudyAxis {
  /** A scenario's parameter by its dotted path, such as `pairs.minHarvest`. */
  parameter: string;
  /** A list, or a range such as `0.5:0.5:4 mW`. */
  values: readonly unknown[] | string;
  /** The parameter's name in plots, without its unit. */
  label?: string;
  /** The scale of this axis, where a plot has it along x. Default `linear`. */
  scale?: "linear" | "log";
}

/** A method of a study, with its options. */
export interface StudyMethod extends Pick<SolveOptions, "starts" | "order" | "eta"> {
  /** The built-in method to run. */
  method: Method;
  /** Its name in records, tables and plots. Default: the method's own. */
  label?: string;
  /** The relative gap that counts as optimal. Default 0.001. */
  gap?: number;
  /** Seconds for each solve. Results that reach it depend on the machine, and cannot be reproduced. */
  timeLimit?: number;
  /** Serve as many pairs as can be served, when not all can. Default false. */
  admit?: boolean;
  /**
   * Keys of the scenario that differ for this method, such as its `objective`. They override the axes too. Sections
   * merge key by key, but a section that names its `model` replaces the study's.
   */
  scenario?: Omit<Scenario, "seed">;
}

/** A Monte Carlo study: every method solves the same random drops at every combination of the axes' values. */
export interface Study {
  /** The file format's version. */
  format?: typeof STUDY_FORMAT;
  /** The path of the JSON Schema, for editors. */
  $schema?: string;
  /** Printed above the default figures. */
  title?: string;
  /** How the drops are drawn. Default: the `paper` preset. */
  scenario?: Omit<Scenario, "seed">;
  /**
   * The path of an instance with `dropAxis`, whose gains are the drops. `scenario` and the axes can change its other
   * keys. It is held in memory. The study's folder stores a hash of the gains, and refuses other gains.
   */
  batch?: string;
  /** What to vary. Each combination of their values is a point; without any, the study has one point. */
  axes?: readonly StudyAxis[];
  /** The methods to compare, by name or with options. Default `["dual"]`. */
  methods?: readonly (Method | StudyMethod)[];
  /**
   * Report the proved upper bound beside the methods. It costs a `dual` solve unless a listed method proves a bound.
   * Default true.
   */
  bound?: boolean;
  /** Keep each allocation in the records. Default false. */
  allocations?: boolean;
  /** The number of drops at each point. Default 100, or all of a batch. */
  drops?: number;
  /** Drop d has the scenario seed `seed` x 10,000,000 + d, which also seeds a method's own draws. Default 1. */
  seed?: number;
  /** The figures to draw. Default: the mean rate and the outage against the first axis. */
  figures?: readonly StudyFigure[];
}

function listOf<Item extends v.GenericSchema>(
  item: Item,
  least: number,
  most: number,
): v.GenericSchema<v.InferInput<Item>[], v.InferOutput<Item>[]> {
  const message = ({ received }: v.BaseIssue<unknown>): string =>
    `expected ${least} to ${most} entries, got ${received}`;
  return v.pipe(v.array(item, expected("a list")), v.minLength(least, message), v.maxLength(most, message));
}

/** An axis with any range written out. */
export type ListedAxis = StudyAxis & { values: readonly unknown[] };

export const shortText = v.pipe(
  text,
  v.minLength(1, "is empty"),
  v.maxLength(MAX_TEXT_LENGTH, `is longer than the limit of ${MAX_TEXT_LENGTH} characters`),
);

const axis = section({
  parameter: shortText,
  values: either((input) => typeof input === "string", text, listOf(v.unknown(), 1, MAX_POINTS)),
  label: v.optional(shortText),
  scale: v.optional(choice(["linear", "log"])),
});

const methodWithOptions = section({
  method: choice(ALL_METHODS),
  label: v.optional(shortText),
  gap: v.optional(numberBetween(0, 1)),
  timeLimit: v.optional(numberBetween(0, 1e9)),
  admit: v.optional(flag),
  ...linkOptions,
  scenario: v.optional(scenarioSchema),
});

export const studySchema = section({
  format: v.optional(v.literal(STUDY_FORMAT)),
  $schema: v.optional(text),
  title: v.optional(shortText),
  scenario: v.optional(scenarioSchema),
  batch: v.optional(v.pipe(text, v.minLength(1, "is empty; name a file"))),
  axes: v.optional(listOf(axis, 0, MAX_AXES)),
  methods: v.optional(listOf(either(isRecord, methodWithOptions, choice(ALL_METHODS)), 0, MAX_METHODS)),
  bound: v.optional(flag),
  allocations: v.optional(flag),
  drops: v.optional(countUpTo(MAX_DROPS)),
  seed: v.optional(wholeNumber(MAX_SEED)),
  figures: v.optional(figuresSchema),
});
