// Replaces each weight, limit, noise or bandwidth that names a file by its values.
import { shaped } from "../input/batch-stack.js";
import { type VaryingKey, varyingKeys, withValues } from "../input/batch-values.js";
import { areReal } from "../input/complex.js";
import { type ValuesFile, valuesFile } from "../input/gain-file.js";
import { isGiven } from "../input/lists.js";
import { InputError, type Warn } from "../problem/errors.js";
import { type NdArray, stacked, transposed } from "./formats/array.js";
import type { Sheet, TableHints } from "./formats/rows.js";
import type { DeviceOrder } from "./gains/labels.js";
import { isOutOfOrder } from "./gains/roles.js";
import { TableReader } from "./gains/table.js";
import type { Sources } from "./source.js";

const hintsOf = ({ index, column }: ValuesFile): TableHints => ({ hasColumns: index || column !== undefined });

interface Reading {
  order: DeviceOrder;
  isBatch: boolean;
  warn?: Warn;
}

function readTable(
  sheet: Sheet,
  options: ValuesFile,
  { section }: VaryingKey,
  { order, isBatch, warn }: Reading,
): NdArray {
  const table = new TableReader(sheet, { ...options, unit: undefined }, false, "give each cell a number").read();
  // Unlike gains, weights and counts may well be 1, 2, 3.
  const [labels] = table.rowLabels;
  if (labels?.every((label) => /^\d+$/.test(label)) && !table.columnLabels && options.index === undefined) {
    table.notes.push('its first column is read as numbering; if it holds values, set "index" to false');
  }
  if (table.columnLabels?.[0] === "1" && options.header === undefined) {
    table.notes.push('its first row is read as numbering; if it holds values, set "header" to false');
  }
  if (
    isBatch &&
    table.columnLabels &&
    isOutOfOrder(table.columnLabels) &&
    !order.names(table.columnLabels) &&
    !options.column
  ) {
    table.notes.push(
      'its columns are numbered in another order, but keep their places; to move them, list them as "column"',
    );
  }
  for (const note of table.notes) warn?.(`${sheet.place}: ${note}`);
  return stacked(
    section ? order.arrange(table, section === "pairs" ? "pair" : "cellular", sheet.place, isBatch) : table.rows,
  );
}

/** Plain lists, with null for NaN. A single number stands alone, and so serves all devices. */
function toValues({ shape, data, imaginary }: NdArray, unit: string | undefined, place: string): unknown {
  if (imaginary && !areReal(data, imaginary))
    throw new InputError(place, "holds complex numbers, which only a gain takes");
  const entries = Array.from(data, (value) => (Number.isNaN(value) ? null : unit ? `${value} ${unit}` : value));
  return entries.length === 1 ? entries[0] : shaped(entries, shape);
}

/** Returns the file of each field that names one. */
export async function loadValues(
  document: Record<string, unknown>,
  sources: Sources,
  order: DeviceOrder,
  warn?: Warn,
): Promise<Map<string, string>> {
  const files = new Map<string, string>();
  const reading = { order, isBatch: isGiven(document.dropAxis), warn };
  for (const entry of varyingKeys(document)) {
    const options = sources.entry(valuesFile, entry.given, entry.field);
    if (!options) continue;
    const source = await sources.open(options, entry.key, hintsOf(options));
    const array = "array" in source ? source.array : readTable(source, options, entry, reading);
    const values = toValues(options.transpose ? transposed(array) : array, options.unit, source.place);
    Object.assign(document, withValues(document, { [entry.field]: values }));
    files.set(entry.field, options.file);
  }
  return files;
}
