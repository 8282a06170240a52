import * as v from "valibot";
import { MAX_CELLULAR, MAX_STARTS } from "../problem/limits.js";
import { isList } from "./lists.js";
import { ALL_METHODS, LINK_ORDERS, type SolveOptions } from "../problem/result.js";
import { choice, countUpTo, expected, flag, numberBetween, section, validate, wholeNumber } from "./validate.js";

type OnProgress = NonNullable<SolveOptions["onProgress"]>;

/** The options of the baselines for links, which a study's methods take too. */
export const linkOptions = {
  starts: v.optional(countUpTo(MAX_STARTS)),
  order: v.optional(choice(LINK_ORDERS)),
  eta: v.optional(numberBetween(0, 1)),
};

const optionsSchema = section({
  method: v.optional(choice(ALL_METHODS)),
  timeLimit: v.optional(numberBetween(0, Infinity)),
  gap: v.optional(numberBetween(0, 1)),
  admit: v.optional(flag),
  release: v.optional(flag),
  bound: v.optional(flag),
  trace: v.optional(flag),
  counts: v.optional(
    v.pipe(
      v.unknown(),
      v.transform((counts) => (isList(counts) ? Array.from(counts) : counts)),
      v.array(wholeNumber(MAX_CELLULAR), expected("a list with a count of channels for each pair")),
    ),
  ),
  seed: v.optional(wholeNumber(Number.MAX_SAFE_INTEGER)),
  ...linkOptions,
  // These two are read against the cell, when the solve begins.
  owner: v.optional(v.custom<NonNullable<SolveOptions["owner"]>>(() => true)),
  start: v.optional(v.custom<SolveOptions["start"]>(() => true)),
  onProgress: v.optional(v.custom<OnProgress>((value) => typeof value === "function", expected("a function"))),
});

/** Validates `solve`'s options, each by itself. It fills in no defaults. */
export function parseOptions(input: unknown): SolveOptions {
  return input === undefined ? {} : validate(optionsSchema, input, "options");
}
