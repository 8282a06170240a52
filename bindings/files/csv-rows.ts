// A CSV file's rows as numbers, before anything is known of titles, headers or an index column.
import Papa from "papaparse";
import { InputError, show } from "../problem/errors.js";
import { MAX_CELLULAR, MAX_LINKS } from "../problem/limits.js";
import { COMPLEX_NUMBER } from "../input/gains.js";
import type { GainFile } from "../input/gain-file.js";
import { COMPLEX_GAIN } from "../input/schema.js";
import { splitUnit } from "../input/units.js";
import { COMMENT, findSeparator, SEPARATOR_LINE } from "./csv-dialect.js";

export interface Row {
  line: number;
  /** By column, up to the last filled one; NaN where a cell is blank, missing or text. */
  values: Float64Array;
  /** The first filled column. */
  start: number;
  /** The first two cells of text: one may be the row's label, and any other is a fault in a row of gains. */
  texts: { column: number; text: string }[];
  hasNumber: boolean;
}

const PLAIN_NUMBER = /^[+-]?\d+(\.\d+)?([eE][+-]?\d+)?$/;
const MISSING = /^(|-|nan|na|n\/a|#n\/a|null|none)$/i;
const LONGEST_NUMBER = 100;
/** Room beside the largest matrix, for its header and its index. */
const MAX_CELLS = MAX_LINKS + 4 * MAX_CELLULAR;

/** Reads cells as numbers, and holds the file to one decimal mark. */
class NumberReader {
  private mark?: string;

  constructor(private readonly options: GainFile) {
    this.mark = options.decimal;
  }

  /** NaN for a cell with no value, and undefined for text. */
  read(cell: string, place: () => string): number | undefined {
    if (this.mark === "." && PLAIN_NUMBER.test(cell)) return Number(cell);
    if (MISSING.test(cell)) return NaN;
    if (cell.length > LONGEST_NUMBER) return undefined;
    if (COMPLEX_NUMBER.test(cell)) throw new InputError(place(), `${show(cell)} ${COMPLEX_GAIN}`);
    const value = this.convert(cell.replace(",", "."));
    const mark = value !== undefined && /\d[.,]|[.,]\d/.test(cell) ? (cell.includes(",") ? "," : ".") : undefined;
    if (mark && mark !== (this.mark ??= mark)) {
      throw new InputError(place(), `${show(cell)} has "${mark}" where this file's decimal mark is "${this.mark}"`);
    }
    return value;
  }

  private convert(cell: string): number | undefined {
    if (PLAIN_NUMBER.test(cell)) return Number(cell);
    const parts = splitUnit(cell);
    const inDecibels = (this.options.unit ?? "linear") !== "linear" && parts?.unit.toLowerCase() === "db";
    return parts && (parts.unit === "" || inDecibels) ? parts.scaled(0) : undefined;
  }
}

function toRow(cells: string[], line: number, numbers: NumberReader, name: string): Row {
  const values = new Float64Array(cells.findLastIndex((cell) => cell !== "") + 1);
  const row: Row = { line, values, start: cells.findIndex((cell) => cell !== ""), texts: [], hasNumber: false };
  let column = 0;
  const place = (): string => `${name}, line ${line}, column ${column + 1}`;
  for (; column < values.length; column++) {
    const value = numbers.read(cells[column], place);
    values[column] = value ?? NaN;
    if (value === undefined && row.texts.length < 2) row.texts.push({ column, text: cells[column] });
    row.hasNumber ||= !Number.isNaN(values[column]);
  }
  return row;
}

/** The rows that hold something, without comments. */
export function readRows(text: string, name: string, options: GainFile): Row[] {
  const delimiter = findSeparator(text, name, options);
  const numbers = new NumberReader(options);
  const rows: Row[] = [];
  let [line, cursor, cellCount] = [1, 0, 0];
  Papa.parse<string[]>(text, {
    delimiter,
    newline: "\n",
    step({ data, errors, meta }) {
      const source = text.slice(cursor, meta.cursor);
      const place = `${name}, line ${line}`;
      if (errors.length > 0) throw new InputError(place, "a quotation mark is misplaced or never closed");
      let cells = data.map((cell) => cell.trim());
      if (delimiter === " ") cells = cells.filter((cell) => cell !== "");
      if (cells.some((cell) => cell !== "") && !COMMENT.test(source) && !SEPARATOR_LINE.test(source.trim())) {
        if ((cellCount += cells.length) > MAX_CELLS)
          throw new InputError(place, `passes the limit of ${MAX_LINKS} gains`);
        rows.push(toRow(cells, line, numbers, name));
      }
      line += source.split("\n").length - 1;
      cursor = meta.cursor;
    },
  });
  return rows;
}
