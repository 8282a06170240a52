import { closest, distance } from "fastest-levenshtein";
import * as v from "valibot";
import { InputError, show } from "../problem/errors.js";
import { isList, isRecord } from "./lists.js";
import { numberOf } from "./ratios.js";

/** Longer than any name of ours; it bounds the cost of looking for the nearest one. */
const LONGEST_NAME = 64;
/** Each slip that is mended copies the lists that hold it. */
const MOST_SLIPS = 10_000;

/** "min" or "max", for a name that has just one of the two. */
function sideOf(name: string): string | undefined {
  const sides = ["min", "max"].filter((side) => name.includes(side));
  return sides.length === 1 ? sides[0] : undefined;
}

/** 'did you mean "x"?' when a known name is near, or else the names to choose from. A floor is never near a cap. */
export function suggest(name: string, known: readonly string[]): string {
  const typed = name.slice(0, LONGEST_NAME).toLowerCase();
  const lowered = known.map((each) => each.toLowerCase());
  const side = sideOf(typed);
  const alike = lowered.filter((each) => !side || (sideOf(each) ?? side) === side);
  const nearest = closest(typed, alike);
  return alike.length > 0 && distance(typed, nearest) <= Math.max(2, nearest.length / 3)
    ? `did you mean "${known[lowered.indexOf(nearest)]}"?`
    : `use one of ${known.join(", ")}`;
}

/** A message for a schema: "expected <what>, got <the value>". */
export function expected(what: string): (issue: v.BaseIssue<unknown>) => string {
  return (issue) => `expected ${what}, got ${show(issue.input)}`;
}

const isUnknownKey = (issue: v.BaseIssue<unknown>): boolean => issue.expected === "never";

/** An object with exactly these keys, which names the nearest one to a misspelt key. */
export function section<const Entries extends v.ObjectEntries>(
  entries: Entries,
): v.StrictObjectSchema<Entries, v.ErrorMessage<v.StrictObjectIssue>> {
  return v.strictObject(entries, (issue) => {
    if (isUnknownKey(issue)) return `unknown key; ${suggest(String(issue.input), Object.keys(entries))}`;
    return issue.expected === "Object" ? expected("an object")(issue) : "is missing";
  });
}

/** A message for a name that is not one of `names`. */
export function notAmong(names: readonly string[]): (issue: v.BaseIssue<unknown>) => string {
  return ({ input }) =>
    typeof input === "string"
      ? `unknown value ${show(input)}; ${suggest(input, names)}`
      : `expected one of ${names.join(", ")}, got ${show(input)}`;
}

/** The one of `names` that `typed` spells, in any case. */
export function nameAmong<Name extends string>(names: readonly Name[], typed: unknown): Name | undefined {
  if (typeof typed !== "string") return undefined;
  return names.find((name) => name === typed) ?? names.find((name) => name.toLowerCase() === typed.toLowerCase());
}

/** One of `names`, in any case. Its output, and the JSON Schema, have our own spelling. */
export function choice<const Name extends string>(
  names: readonly Name[],
  message = notAmong(names),
): v.GenericSchema<Name> {
  const exact = v.picklist(names, message);
  const respelt = v.pipe(
    v.unknown(),
    v.transform((typed) => nameAmong(names, typed) ?? typed),
    exact,
  ) as v.GenericSchema<Name>;
  return v.lazy((input) => (input === undefined ? exact : respelt));
}

export function numberBetween(least: number, most: number): v.GenericSchema<number> {
  const message = expected(most === Infinity ? `a number of ${least} or more` : `a number from ${least} to ${most}`);
  return v.pipe(v.number(message), v.minValue(least, message), v.maxValue(most, message));
}

export function wholeNumber(most: number): v.GenericSchema<number> {
  const message = expected(`a whole number from 0 to ${most}`);
  return v.pipe(v.number(message), v.integer(message), v.minValue(0, message), v.maxValue(most, message));
}

export function countUpTo(most: number): v.GenericSchema<number> {
  const message = expected(`a whole number from 1 to ${most}`);
  return v.pipe(v.number(message), v.integer(message), v.minValue(1, message), v.maxValue(most, message));
}

export const flag = v.boolean(expected("true or false"));
export const text = v.string(expected("text"));

function fieldOf(issue: v.BaseIssue<unknown>): string {
  const steps = (issue.path ?? []).map(({ key }) => {
    if (typeof key === "number") return `[${key}]`;
    return /^[\w$-]{1,64}$/.test(String(key)) ? `.${String(key)}` : `[${show(key)}]`;
  });
  return steps.join("").replace(/^\./, "");
}

/** A copy of `holder` with `value` at the end of the path. An undefined one takes the key out. */
function withValue(holder: unknown, [key, ...rest]: unknown[], value: unknown): unknown {
  const copy = (Array.isArray(holder) ? holder.slice() : Object.assign({}, holder)) as Record<string, unknown>;
  const name = String(key);
  copy[name] = rest.length > 0 ? withValue(copy[name], rest, value) : value;
  if (copy[name] === undefined) Reflect.deleteProperty(copy, name);
  return copy;
}

/** The input without a slip that has one meaning: a key that is left empty, or a number in quotes. */
function withoutSlip(input: unknown, { type, input: given, path }: v.BaseIssue<unknown>): unknown {
  const keys = path?.map(({ key }) => key) ?? [];
  if (given === null && path?.at(-1)?.type === "object") return withValue(input, keys, undefined);
  const number = type === "number" && typeof given === "string" ? numberOf(given) : NaN;
  return Number.isNaN(number) ? input : withValue(input, keys, number);
}

function refusalOf(issues: v.BaseIssue<unknown>[], subject: string): InputError {
  // A misspelt key is also a missing one; the misspelling is the cause.
  const issue = issues.find(isUnknownKey) ?? issues[0];
  const holder = issue.path?.at(-1);
  if (holder?.type === "object" && isList(holder.input)) {
    return new InputError(fieldOf(issue).replace(/\.[^.]*$/, ""), "expected an object, got a list");
  }
  return new InputError(fieldOf(issue) || subject, issue.input === undefined ? "is missing" : issue.message);
}

function parse<Schema extends v.GenericSchema>(
  schema: Schema,
  input: unknown,
  subject: string,
): v.SafeParseResult<Schema> {
  if (!isRecord(input)) throw new InputError(subject, `expected an object, got ${show(input)}`);
  return v.safeParse(schema, input, { abortPipeEarly: true });
}

/** Checks an object against a schema. Throws an `InputError` that names the field, or else `subject`. */
export function validate<Schema extends v.GenericSchema>(
  schema: Schema,
  input: unknown,
  subject: string,
): v.InferOutput<Schema> {
  const result = parse(schema, input, subject);
  if (result.success) return result.output;
  throw refusalOf(result.issues, subject);
}

/** As `validate`, for what people type: a key left empty counts as left out, and a number may be in quotes. Use its output. */
export function validateDocument<Schema extends v.GenericSchema>(
  schema: Schema,
  input: unknown,
  subject: string,
): v.InferOutput<Schema> {
  const result = parse(schema, input, subject);
  if (result.success) return result.output;
  const mended = result.issues.length > MOST_SLIPS ? input : result.issues.reduce<unknown>(withoutSlip, input);
  if (mended === input) throw refusalOf(result.issues, subject);
  return validateDocument(schema, mended, subject);
}

/** Checks a document's `format`, if it has one, before anything else: a later version may have other keys. */
export function checkFormat(input: unknown, format: string): void {
  if (!isRecord(input) || (input.format ?? format) === format) return;
  const [kind, version] = format.split("@");
  const [givenKind, givenVersion] = typeof input.format === "string" ? input.format.split("@") : [];
  throw new InputError(
    "format",
    givenKind === kind && Number(givenVersion) > Number(version)
      ? `${show(input.format)} is newer than this version reads ("${format}"); upgrade swipt-d2d`
      : `expected "${format}", got ${show(input.format)}`,
  );
}
