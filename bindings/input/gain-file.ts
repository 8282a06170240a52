// How an instance names a file. The options settle what the file itself leaves open.
import * as v from "valibot";
import { gainShape } from "./gain-shape.js";
import { gainOrder, gainUnit } from "./gain-unit.js";
import { choice, expected, flag, section, text } from "./validate.js";

const notAColumn = expected("a column's name or its position from 1");
const column = v.union([v.string(), v.number()], notAColumn);

const inFile = {
  file: text,
  variable: v.optional(text),
  sheet: v.optional(text),
  decimal: v.optional(choice([".", ","])),
};

const inArrayOrTable = {
  ...inFile,
  column: v.optional(v.union([column, v.array(column)], notAColumn)),
  header: v.optional(flag),
  index: v.optional(flag),
  transpose: v.optional(flag),
};

export const gainFile = section({ ...inArrayOrTable, unit: gainUnit, order: gainOrder, shape: gainShape });
export type GainFile = v.InferOutput<typeof gainFile>;

/** A value for each device, or for each drop. Its `unit` is one that the key takes in text, such as "dBm". */
export const valuesFile = section({ ...inArrayOrTable, unit: v.optional(text) });
export type ValuesFile = v.InferOutput<typeof valuesFile>;

function inputAndOutput<Item>(item: v.GenericSchema<Item>): v.GenericSchema<Item[]> {
  const message = expected("a list of two, for the input and the output");
  return v.pipe(v.array(item, message), v.length(2, message));
}

/** A harvester's measured curve. */
export const curveFile = section({
  ...inFile,
  columns: v.optional(inputAndOutput(column)),
  units: v.optional(inputAndOutput(text)),
  where: v.optional(
    v.record(
      v.string(),
      v.union([v.string(), v.number()], expected("a number or text")),
      expected("columns with their values, such as { frequency_MHz: 868 }"),
    ),
  ),
});
export type CurveFile = v.InferOutput<typeof curveFile>;
