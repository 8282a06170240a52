// The instance's structure. Units, ranges and the entries of long lists are checked as they are converted.
import * as v from "valibot";
import { DROP_AXES, INSTANCE_FORMAT, OBJECTIVES, RECEIVERS } from "../problem/instance.js";
import { MAX_CELLULAR } from "../problem/limits.js";
import { curveFile, gainFile, valuesFile } from "./gain-file.js";
import { gainShape } from "./gain-shape.js";
import { gainOrder, gainUnit } from "./gain-unit.js";
import { isList, isRecord, type List } from "./lists.js";
import { numberOf } from "./ratios.js";
import { choice, expected, notAmong, numberBetween, section, text } from "./validate.js";

/** An array or a typed array, taken unread. `items` tells the JSON Schema what its reader accepts. */
function listOf(items: v.GenericSchema, what: string): v.GenericSchema<List> {
  return Object.assign(v.custom<List>(isList, expected(what)), { items });
}

/**
 * One of two forms, told apart by `isFirst` so that a fault is reported inside the form that was meant.
 * Asked without an input, as the JSON Schema's generator does, it is their union.
 */
export function either<First extends v.GenericSchema, Second extends v.GenericSchema>(
  isFirst: (input: unknown) => boolean,
  first: First,
  second: Second,
): v.GenericSchema<v.InferInput<First | Second>, v.InferOutput<First | Second>> {
  const both = v.union([first, second], "is missing");
  return v.lazy((input) => (input === undefined ? both : isFirst(input) ? first : second));
}

export const quantity = v.union([v.number(), v.string()], expected("a number, or text with a unit"));

/** `noise` is one for the cell, though each device may have its own. */
export const cellNoise = v.union([v.number(), v.string()], (issue) =>
  isList(issue.input)
    ? "is one value for the cell, not a list; keep one here, and give each receiver's own as pairs.noise, or each user's as cellular.noise"
    : expected("a number, or text with a unit")(issue),
);
export const perDevice = either(isList, listOf(quantity, "a list"), quantity);
const optional = v.optional(perDevice);
const nullable = v.optional(
  either(
    isList,
    listOf(v.nullable(quantity), "a list"),
    v.nullable(v.union([quantity, v.nan()], expected("a number or null"))),
  ),
);

/** The keys of `pairs` and `cellular` that both an instance and a scenario may leave out. */
export const optionalPairKeys = {
  minLinkRate: optional,
  minHarvest: optional,
  weight: optional,
  minChannels: optional,
  maxChannels: nullable,
  split: nullable,
  noise: optional,
  antennaNoise: optional,
  minSinr: optional,
  maxOutage: nullable,
  circuitPower: optional,
  amplifierEfficiency: optional,
};
/** The keys of `pairs` that hold something else than a number for each pair. */
export const pairChoiceKeys = {
  powerLevels: optional,
  receiver: v.optional(either(Array.isArray, v.array(choice(RECEIVERS)), choice(RECEIVERS))),
};
export const optionalCellularKeys = {
  weight: optional,
  minPower: optional,
  noise: optional,
  minSinr: optional,
  maxOutage: nullable,
};
export const objective = v.optional(choice(OBJECTIVES));

function countFromOne(most: number, what: string): v.GenericSchema<number> {
  const message = expected(what);
  return v.pipe(v.number(message), v.integer(message), v.minValue(1, message), v.maxValue(most, message));
}
const SHARERS = 'a whole number from 1, or "any"';

/** The keys with which both an instance and a scenario say how the channels are shared. */
export const sharingKeys = {
  pairsPerChannel: v.optional(
    either(
      (input) => typeof input === "string" && Number.isNaN(numberOf(input)),
      choice(["any"], expected(SHARERS)),
      countFromOne(Number.MAX_SAFE_INTEGER, SHARERS),
    ),
  ),
  channelCount: v.optional(countFromOne(MAX_CELLULAR, `a whole number from 1 to ${MAX_CELLULAR}`)),
};

const labels = v.optional(either(isList, listOf(quantity, "a list"), text));

const tuples = (item: v.GenericSchema, what: string): v.GenericSchema<List> =>
  listOf(v.union([v.pipe(v.array(item), v.length(2)), item, v.null()]), `a list of ${what}`);
export const points = tuples(v.number(), "[x, y] points");

const harvesterModel = v.variant(
  "model",
  [
    section({ model: choice(["linear"]), efficiency: quantity }),
    section({ model: choice(["saturating"]), efficiency: quantity, sensitivity: quantity, saturation: quantity }),
    section({
      model: choice(["logistic"]),
      saturation: quantity,
      steepness: either((input) => typeof input === "string", text, numberBetween(1e-15, 1e45)),
      midpoint: quantity,
    }),
    section({
      model: choice(["table"]),
      points: either(isRecord, curveFile, tuples(quantity, "[input, output] points")),
    }),
  ],
  (issue) =>
    issue.expected === "Object"
      ? expected('an object such as { "model": "linear", "efficiency": 0.8 }')(issue)
      : notAmong(["linear", "saturating", "logistic", "table"])(issue),
);
export type CheckedHarvester = v.InferOutput<typeof harvesterModel>;
export const harvesters = either(Array.isArray, v.array(harvesterModel), harvesterModel);

/** An entry, a row of them, or a row of lists over the channels. */
const rowOf = (entry: v.GenericSchema): v.GenericSchema => v.union([entry, v.array(v.union([entry, v.array(entry)]))]);
const gainEntry = v.nullable(quantity);
const gainValues = either(isList, listOf(rowOf(gainEntry), "a list"), gainEntry);
const complexValues = section({ re: gainValues, im: gainValues });
const complexEntry = section({ re: v.number(), im: v.number() });
const anyEntry = v.union([gainEntry, complexEntry]);
const declaredValues = either(isRecord, complexValues, either(isList, listOf(rowOf(anyEntry), "a list"), gainEntry));

const COMPLEX_KEYS = ["re", "real", "Re", "Real"];
const isDeclared = (input: unknown): boolean => isRecord(input) && !COMPLEX_KEYS.some((key) => key in input);
export const COMPLEX_GAIN =
  'is a complex channel coefficient h; declare "unit": "amplitude" beside its values or file, and |h|^2 is used';

const gain = either(
  isDeclared,
  either(
    (input) => isRecord(input) && "file" in input,
    gainFile,
    section({ values: declaredValues, unit: gainUnit, order: gainOrder, shape: gainShape }),
  ),
  either(isRecord, v.never(COMPLEX_GAIN), gainValues),
);
export type CheckedGain = v.InferOutput<typeof gain>;

const entryOfDrop = v.nullable(quantity);
/** What a key may be beside its own form: a file, or values for each drop. */
export const forEachDrop = v.union([valuesFile, v.array(v.union([entryOfDrop, v.array(entryOfDrop)]))]);
const UNREAD_FILE = 'names a file; load it with readInstance or readBatch from "swipt-d2d/node"';

/** Files and a batch's axis are resolved before an instance is validated, so only the JSON Schema takes them. */
function mayVary<Schema extends v.GenericSchema>(schema: Schema): Schema {
  if ("wrapped" in schema) return v.optional(mayVary(schema.wrapped as v.GenericSchema)) as unknown as Schema;
  const published = v.union([schema, forEachDrop]);
  return v.lazy((input) =>
    input === undefined ? published : isRecord(input) && "file" in input ? v.never(UNREAD_FILE) : schema,
  ) as unknown as Schema;
}
const eachMayVary = <Entries extends Record<string, v.GenericSchema>>(entries: Entries): Entries =>
  Object.fromEntries(Object.entries(entries).map(([key, schema]) => [key, mayVary(schema)])) as Entries;

export const instanceSchema = section({
  format: v.optional(v.literal(INSTANCE_FORMAT)),
  $schema: v.optional(text),
  description: v.optional(text),
  confirmed: v.optional(v.array(text, expected('a list such as ["pairs.maxPower: 40 W"]'))),
  dropAxis: v.optional(choice(DROP_AXES)),
  objective,
  ...sharingKeys,
  ...eachMayVary({ bandwidth: quantity, noise: cellNoise }),
  harvester: v.optional(harvesters),
  pairs: section({
    ...eachMayVary({ maxPower: perDevice, minRate: optional, ...optionalPairKeys, ...pairChoiceKeys }),
    labels,
  }),
  cellular: v.optional(
    section({ ...eachMayVary({ maxPower: perDevice, minRate: perDevice, ...optionalCellularKeys }), labels }),
  ),
  gains: section({
    pair: v.optional(gain),
    cellular: v.optional(gain),
    pairToBase: v.optional(gain),
    cellularToPair: v.optional(gain),
    pairToPair: v.optional(gain),
  }),
  positions: v.optional(section({ transmitters: points, receivers: points, cellular: v.optional(points) })),
});
export type CheckedInstance = v.InferOutput<typeof instanceSchema>;
