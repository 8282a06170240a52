// Replaces each gain that names a file by its values.
import { shaped } from "../../input/batch-stack.js";
import { areReal } from "../../input/complex.js";
import { type GainFile, gainFile } from "../../input/gain-file.js";
import { cellAxes, FOR_DROPS, isSwapped, type Shape } from "../../input/gain-grid.js";
import { foldedAxes, readShape } from "../../input/gain-shape.js";
import { asList, isGiven, isRecord, type List, shapeOf } from "../../input/lists.js";
import { doubt } from "../../input/plausible.js";
import { nameAmong } from "../../input/validate.js";
import { RULES } from "../../input/warning-rules.js";
import { InputError, show, type Warn } from "../../problem/errors.js";
import { DROP_AXES, GAIN_NAMES, type GainName } from "../../problem/instance.js";
import { MAX_CELLULAR, MAX_LINKS } from "../../problem/limits.js";
import { type NdArray, showShape, stacked, transposed } from "../formats/array.js";
import { listed } from "../formats/arrays.js";
import { askForColumn, isSeries, namesSeveralQuantities } from "../columns.js";
import { hintsOf, NEEDS_AMPLITUDE } from "./cells.js";
import { joinComplexColumns } from "./complex-columns.js";
import { type DeviceOrder, transposedTable } from "./labels.js";
import { chooseReadings, formOneCell } from "./readings.js";
import { hasReceiverCorner, hasReceiversFirst } from "./roles.js";
import type { Sheet } from "../formats/rows.js";
import type { Sources } from "../source.js";
import { type Guess, type Table, TableReader } from "./table.js";

/** By field: the file that it came from, and what to try if its shape is wrong. */
export type Origins = Map<string, { file: string; advice?: string }>;

/** |h|^2 for complex coefficients; real values keep their unit. */
function toReal(array: NdArray, options: GainFile, place: string): { values: NdArray; unit: GainFile["unit"] } {
  const { shape, data, imaginary } = options.transpose ? transposed(array) : array;
  const isAmplitude = options.unit === "amplitude";
  if (!imaginary || (!isAmplitude && areReal(data, imaginary))) return { values: { shape, data }, unit: options.unit };
  if (!isAmplitude) throw new InputError(place, NEEDS_AMPLITUDE);
  return { values: { shape, data: data.map((real, k) => real * real + imaginary[k] * imaginary[k]) }, unit: "linear" };
}

/** One cell's gain, as nested lists. Axes of length 1 beyond two are dropped. */
function toLists({ shape, data }: NdArray, name: GainName, place: string): List {
  const axes = cellAxes(shape, name);
  if (!axes) {
    const rule = name === "pairToPair" ? "pairs x pairs, or pairs x pairs x channels" : "a vector or a matrix";
    throw new InputError(place, `is ${showShape(shape)}, but one cell's gain is ${rule}; ${FOR_DROPS}`);
  }
  if (Math.max(...axes) > MAX_CELLULAR || data.length > MAX_LINKS) {
    const limits = `${MAX_CELLULAR} a side and ${MAX_LINKS} in all`;
    throw new InputError(place, `is ${showShape(shape)}, above the limit of ${limits}`);
  }
  return shaped(data, axes);
}

function shapeOfGiven(gain: unknown, name: GainName): Shape {
  const list = asList(isRecord(gain) ? gain.values : gain);
  const axes = isRecord(gain) && isGiven(gain.shape) ? readShape(gain.shape, `gains.${name}`) : shapeOf(list);
  const shape: Shape = axes.length > 1 ? [axes[0], axes[1]] : [1, axes[0]];
  return isRecord(gain) && isSwapped(name, gain.order) ? [shape[1], shape[0]] : shape;
}

const orderOf = ({ order }: GainFile): Pick<GainFile, "order"> => (order ? { order } : {});

interface TableFile {
  name: GainName;
  sheet: Sheet;
  options: GainFile;
}

/** One reading of a table, turned the right way round. Columns of unlike quantities are refused as one matrix. */
function readTable({ name, sheet, options }: TableFile, order: DeviceOrder, isBatch: boolean, guess?: Guess): Table {
  const reader = new TableReader(sheet, options, name === "pairToPair" && !isBatch);
  const table = joinComplexColumns(reader.read(guess), options.unit, sheet.place);
  const { rows, notes, columnLabels: names = [] } = table;
  const isMatrix = !isBatch && rows.length > 1 && rows[0].length > 1;
  if (options.column === undefined && !isSeries(names) && !order.names(names)) {
    if (namesSeveralQuantities(table.headings)) throw new InputError(sheet.place, askForColumn(names));
    table.advice = askForColumn(names);
    if (isMatrix && (name === "pair" || name === "pairToBase")) {
      notes.push(`its columns ${listed(names)} are read as channels; if one holds the gains, name it as "column"`);
    }
  }
  const named = isMatrix ? hasReceiversFirst(table, name) : undefined;
  const swaps = !isBatch && isSwapped(name, options.order);
  if (swaps || options.transpose !== undefined || (named !== undefined && options.order)) {
    const turns = swaps !== (options.transpose ?? false);
    if (named === !turns) {
      notes.push(
        `its labels say that its rows are ${named ? "receivers" : "transmitters"}, but "order" or "transpose" says otherwise, and was followed`,
      );
    }
    return turns ? transposedTable(table) : table;
  }
  if (named === undefined && isMatrix && name === "pairToPair" && !options.order && hasReceiverCorner(table)) {
    notes.push(
      `its rows are read as transmitters, though ${show(table.corner)} heads them; set "order" to "receiver-first" or "transmitter-first"`,
    );
  }
  if (!(named ?? (isMatrix && order.isTransposed(table, name)))) return table;
  notes.push("its labels show that it is transposed, and it was read that way");
  return transposedTable(table);
}

/** The table of a gain that has a `shape`. Its labels name no devices. */
function readFlatTable(sheet: Sheet, options: GainFile, warn?: Warn): { array: NdArray; names: string[] } {
  const { rows, headings, notes } = joinComplexColumns(
    new TableReader(sheet, options).read(),
    options.unit,
    sheet.place,
  );
  for (const note of notes) warn?.(`${sheet.place}: ${note}`);
  return { array: stacked(rows), names: headings };
}

/** With `dropAxis`, a gain's values are an `NdArray` with all its axes; otherwise they are nested lists. */
export async function loadGains(
  document: Record<string, unknown>,
  sources: Sources,
  order: DeviceOrder,
  warn?: Warn,
): Promise<Origins> {
  const origins: Origins = new Map();
  const { gains } = document;
  if (!isRecord(gains)) return origins;
  const isBatch = isGiven(document.dropAxis);
  const dropAxis = isBatch ? (nameAmong(DROP_AXES, document.dropAxis) ?? "first") : undefined;
  const tableFiles: TableFile[] = [];
  for (const name of GAIN_NAMES) {
    const options = sources.entry(gainFile, gains[name], `gains.${name}`);
    if (!options) continue;
    const source = await sources.open(options, name, hintsOf(options));
    origins.set(`gains.${name}`, { file: options.file });
    if (!("array" in source) && !options.shape) {
      tableFiles.push({ name, sheet: source, options });
      continue;
    }
    const { array, names } =
      "array" in source ? { array: source.array, names: [source.name] } : readFlatTable(source, options, warn);
    doubt(RULES.gainNames, names, source.place, warn);
    const { values, unit } = toReal(array, options, source.place);
    const field = `${source.place}: gains.${name}`;
    if (options.shape) values.shape = foldedAxes(values.shape, readShape(options.shape, field), field, dropAxis);
    gains[name] = { values: isBatch ? values : toLists(values, name, source.place), unit, ...orderOf(options) };
  }

  const given = GAIN_NAMES.filter((name) => isGiven(gains[name])).map((name) => [
    name,
    shapeOfGiven(gains[name], name),
  ]);
  const tables = chooseReadings(
    tableFiles.map((file) => [file.name, (guess) => readTable(file, order, isBatch, guess)]),
    (shapes) => isBatch || formOneCell({ ...Object.fromEntries(given), ...shapes }, document.channelCount ?? 1),
  );
  for (const { name, sheet, options } of tableFiles) {
    const table = tables[name] as Table;
    for (const note of table.notes) warn?.(`${sheet.place}: ${note}`);
    doubt(RULES.gainNames, table.headings, sheet.place, warn);
    const rows = order.arrange(table, name, sheet.place, isBatch);
    gains[name] = { values: isBatch ? stacked(rows) : rows, unit: options.unit, ...(isBatch && orderOf(options)) };
    origins.set(`gains.${name}`, { file: options.file, advice: table.advice });
  }
  return origins;
}
