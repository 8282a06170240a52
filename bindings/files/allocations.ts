// A file of allocations or assignments: one, or one for each drop.
import { basename } from "node:path";
import { isStack } from "../input/batch-stack.js";
import { withDropsFirst } from "../input/drops-last.js";
import type { Stack } from "../input/batch-types.js";
import { isBlock, isList, isRecord, shapeOf, sizeOf } from "../input/lists.js";
import { plainText, readQuantity, splitUnit } from "../input/units.js";
import { ALLOCATION_FIELDS, ALLOCATION_KEYS } from "../problem/allocation.js";
import { counted, InputError, show, type Warn } from "../problem/errors.js";
import { showShape } from "./formats/array.js";
import { listed, readArray, readArrays } from "./formats/arrays.js";
import { nameOf, readBytes } from "./bytes.js";
import { isRowOfUnits, loosely } from "./columns.js";
import { narrowLines } from "./formats/csv-typing.js";
import { decodeText } from "./formats/decode.js";
import { parseJson } from "./formats/json.js";
import { LineReader } from "./formats/json-lines.js";
import { parseDocument } from "./formats/parse-document.js";

/** A list with an entry for each drop, or an allocation's keys with a row for each drop. */
export type AllocationFile = unknown[] | Record<string, unknown>;

/** A spreadsheet's error, such as #DIV/0! or #N/A, opens no comment: the rows after it would move up. */
const COMMENT_LINES = /^(#(?![A-Z/0]+[!?]|N\/A)|sep=).*\n/gm;

/** A result stands for its allocation. MATLAB writes a null back as []. */
function entryOf(item: unknown): unknown {
  if (!isRecord(item)) return item;
  if (!("allocation" in item)) return "status" in item && !("owner" in item || "power" in item) ? null : item;
  return isList(item.allocation) && item.allocation.length === 0 ? null : item.allocation;
}

/**
 * Whether an allocation's keys have an axis over the drops. `owner` and `power` may be matrices in one allocation, so
 * the other keys say it better.
 */
function hasDrops(shapeOfKey: (key: string) => readonly number[] | undefined): boolean {
  const shapes = ["cellularPower", "split", "owner", "power"].map(shapeOfKey);
  return (shapes.find((shape) => shape && sizeOf(shape) > 0)?.length ?? 0) > 1;
}

/** How to read a file where it leaves that open. */
export interface AllocationReading {
  /** What an array is that has no name, or another name than an allocation's keys. */
  bare: "owner" | "power";
  /** The shape of one entry's matrix, where a row of that shape is not meant as a drop's list. */
  matrix?: readonly number[];
  /** The drops that the entries are for, whose `dropAxis` an array may follow. */
  batch?: unknown;
  /** Hears that the drops were taken to be last, though they could be first. */
  onDoubt?: () => void;
  /** The array that is `bare`, among several. */
  variable?: string;
}

const isMatrix = (shape: readonly number[], { matrix }: AllocationReading): boolean => String(shape) === String(matrix);

/** Our own results have their drops first, whatever the batch's `dropAxis`. */
const isOutput = (has: (key: string) => boolean): boolean => ["sumRate", "upperBound"].every(has);

function fromDocument(document: unknown, reading: AllocationReading): AllocationFile {
  const owner = isRecord(document) && !("pairPower" in document) ? document.owner : document;
  if (isMatrix(shapeOf(owner), reading)) return [document];
  if (Array.isArray(document) && isBlock(document, shapeOf(document)) && sizeOf(shapeOf(document)) > 0) {
    return fromDocument({ [reading.bare]: document }, reading);
  }
  if (isRecord(document) && hasDrops((key) => (key in document ? shapeOf(document[key]) : undefined))) {
    return isOutput((key) => key in document) ? document : withDropsFirst(document, reading.batch, reading.onDoubt);
  }
  const isOneRow = !Array.isArray(document) || document.every((item) => typeof item !== "object" || item === null);
  return (isOneRow ? [document] : document).map(entryOf);
}

/** Gives the name `bare` to the array that was asked for, or else to the only one that can be meant. */
function withMainArray(
  arrays: Map<string, Stack>,
  path: string,
  { bare, variable }: AllocationReading,
): Map<string, Stack> {
  if (variable === undefined && (arrays.has("owner") || arrays.has("power"))) return arrays;
  const others = [...arrays.keys()].filter((name) => !(name in ALLOCATION_FIELDS));
  const name = variable?.replaceAll("/", ".") ?? (others.length === 1 ? others[0] : undefined);
  const main = name === undefined ? undefined : arrays.get(name);
  if (!main) {
    const held = listed(Array.from(arrays, ([each, { shape }]) => `${each} (${showShape(shape)})`)) || "none";
    const mend =
      variable === undefined && others.length > 1 ? `; choose one by writing ${basename(path)}:${others[0]}` : "";
    throw new InputError(
      path,
      `has no array named ${variable === undefined ? "owner or power" : show(variable)}; it has ${held}${mend}`,
    );
  }
  const kept = [...arrays].filter(([each]) => !["owner", "pairPower", "power"].includes(each));
  return new Map([...kept, [bare, main]]);
}

function fromArrays(held: Map<string, Stack>, path: string, reading: AllocationReading): AllocationFile {
  const arrays = withMainArray(held, path, reading);
  const isOne = !hasDrops((key) => arrays.get(key)?.shape);
  const found = ALLOCATION_KEYS.flatMap((key) => {
    const { shape = [], data } = arrays.get(key) ?? {};
    return data ? [[key, { shape: isOne ? [1, ...shape] : shape, data }]] : [];
  });
  const keys: Record<string, unknown> = Object.fromEntries(found);
  return isOne || isOutput((key) => arrays.has(key)) ? keys : withDropsFirst(keys, reading.batch, reading.onDoubt);
}

/** The places of the columns key_0, key_1, ..., or else of key_0_0, key_0_1, ..., and their shape. */
function columnsOf(key: string, names: Map<string, number>): { places: number[]; shape: number[] } {
  const series = (stem: string): number[] => {
    const places: number[] = [];
    for (let place; (place = names.get(`${stem}${places.length}`)) !== undefined;) places.push(place);
    return places;
  };
  const stem = loosely(key);
  const rows: number[][] = [];
  for (let row; (row = series(`${stem}${rows.length},`)).length === (rows[0]?.length ?? (row.length || -1));)
    rows.push(row);
  const places = rows.length > 0 ? rows.flat() : series(stem);
  return { places, shape: rows.length > 0 ? [rows.length, rows[0].length] : [places.length] };
}

/** "Power_1_11" is "power1,11", and so differs from "power_11_1". */
const columnName = (cell: string): string => loosely(cell.replace(/(?<=\d)[\s_]+(?=\d)/g, ","));

/** A table with the columns owner_0, owner_1, ... or power_0_0, ..., as `batch` writes one, or else a bare matrix. */
async function readTable(
  path: string,
  bare: AllocationReading["bare"],
): Promise<{ arrays: Map<string, Stack>; hasHeader: boolean }> {
  const { default: Papa } = await import("papaparse");
  const delimitersToGuess = [",", "\t", ";", "|", " "];
  const lines = decodeText(await readBytes(path), path).split("\n");
  const text = narrowLines(lines).join("\n").replace(COMMENT_LINES, "");
  const { data: table, errors } = Papa.parse<string[]>(text, { skipEmptyLines: "greedy", delimitersToGuess });
  if (errors.some(({ type }) => type === "Quotes")) throw new InputError(path, "has a quote that is not closed");
  const at = table.findIndex((row) => row.some((cell) => /^(owner0|power0(,0)?)$/.test(columnName(cell))));
  const names = at < 0 ? (table[0] ?? []).map((_, k) => `${bare}${k}`) : table[at].map(columnName);
  const rows = table.slice(at + 1);
  const under = rows[0]?.map((cell) => cell.trim().replace(/^-$/, "")) ?? [];
  const units = at >= 0 && under.some(Boolean) && isRowOfUnits(under) ? under : [];
  if (units.length > 0) rows.shift();
  if (rows.length === 0) throw new InputError(path, "holds no row of numbers");
  rows.forEach((row, r) => {
    if (row.length >= names.length && !row.slice(names.length).some((cell) => cell.trim())) return;
    throw new InputError(
      `${path}, row ${r + 1}`,
      `has ${counted(row.length, "cell")}, but the first has ${names.length}`,
    );
  });
  const hint = at < 0 ? "; a header must name the columns owner_0, owner_1, ..., pairPower_0, ..." : "";
  const arrays = new Map<string, Stack>();
  const placeOfName = new Map(names.map((name, place) => [name, place] as const).reverse());
  for (const key of ALLOCATION_KEYS) {
    const { places, shape } = columnsOf(key, placeOfName);
    const data = rows.flatMap((row, r) =>
      places.map((place) =>
        numberIn(row[place], key, units[place], `${path}, row ${r + 1}, column ${place + 1}`, hint),
      ),
    );
    if (places.length > 0) arrays.set(key, { shape: [rows.length, ...shape], data });
  }
  return { arrays, hasHeader: at >= 0 };
}

/** `heading` is what a row of units says of the cell's column. */
function numberIn(typed: string, key: string, heading = "", place: string, hint: string): number {
  const cell = plainText(typed);
  if (/^(nan)?$/i.test(cell)) return NaN;
  if (/^(true|false)$/i.test(cell)) return Number(/^t/i.test(cell));
  if (heading === "" && Number.isFinite(Number(cell))) return Number(cell);
  const parts = splitUnit(cell.replace(/^(-?\d+),(?=\d)/, "$1."));
  const unit = parts?.unit || heading.replace(/^[([]-?|[)\]]$/g, "");
  if (parts && Number.isFinite(parts.scaled(0))) {
    if (unit === "") return parts.scaled(0);
    if (key === "split" && unit === "%") return parts.scaled(-2);
  }
  if (parts && unit && /power$/i.test(key)) return readQuantity(`${parts.scaled(0)} ${unit}`, "power", place);
  throw new InputError(place, `expected a number, got ${show(cell + heading)}${hint}`);
}

/**
 * Reads results or bare allocations from JSON, YAML, JSON Lines, a table, or arrays. `file.mat:name` chooses the array
 * that is `bare`.
 */
export async function readAllocationFile(
  source: string,
  bare: AllocationReading["bare"] = "owner",
  warn?: Warn,
  context: Pick<AllocationReading, "matrix" | "batch"> = {},
): Promise<AllocationFile> {
  const [, path = source, variable] = /^(.*\.(?:npz|mat|h5|hdf5))(?::([^:]+))?$/is.exec(source) ?? [];
  const onDoubt = (): void =>
    warn?.(`${nameOf(path)}: its drops could be first or last, and are read as last, as dropAxis says`);
  const reading = { bare, variable, onDoubt, ...context };
  if (/\.(npz|mat|h5|hdf5)$/i.test(path)) return fromArrays(await readArrays(path), path, reading);
  if (/\.npy$/i.test(path)) {
    const { shape, data } = await readArray(path);
    return fromArrays(
      new Map([[bare, { shape: isMatrix(shape, reading) ? [1, ...shape] : shape, data }]]),
      path,
      reading,
    );
  }
  if (/\.(csv|tsv|txt)$/i.test(path)) {
    const { arrays, hasHeader } = await readTable(path, bare);
    return fromArrays(arrays, path, hasHeader ? { bare } : reading);
  }
  const reader = new LineReader(path);
  if (!(await reader.holdsLines()))
    return fromDocument(await parseDocument(await reader.bytes(), nameOf(path), warn), reading);
  const items: unknown[] = [];
  for await (const line of reader) items.push(parseJson(line, `${nameOf(path)}, entry ${items.length}`));
  return items.length === 1 && isRecord(items[0]) ? fromDocument(items[0], reading) : items.map(entryOf);
}

/** The reuse matrix of `power`: true where an entry is above 0. */
function reuseIn(power: unknown): unknown {
  if (isStack(power)) return { shape: power.shape, data: reuseIn(power.data) };
  if (isList(power)) return Array.from(power, reuseIn);
  return (typeof power === "string" ? readQuantity(power, "power", "power") : Number(power)) > 0;
}

const ownerOf = ({ owner, power }: Record<string, unknown>): unknown =>
  owner ?? (power === undefined ? power : reuseIn(power));

/** The assignments alone. */
export function ownersIn(file: AllocationFile): unknown {
  return Array.isArray(file)
    ? file.map((entry) => (isRecord(entry) ? (ownerOf(entry) ?? entry) : entry))
    : ownerOf(file);
}
