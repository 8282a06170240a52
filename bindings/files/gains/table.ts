// Finds the matrix in a table: below any title and header, and beside any index and columns of text.
import { COMPLEX_NUMBER } from "../../input/complex.js";
import type { GainFile } from "../../input/gain-file.js";
import { NO_LINK } from "../../input/gain-unit.js";
import { counted, InputError, show } from "../../problem/errors.js";
import { findColumn, ID_NAME, isRowOfUnits, summariesAtEnd, withUnit } from "../columns.js";
import { adviceOnFormula, cellsOf, isFormula, type Row, type Sheet, textAt } from "../formats/rows.js";
import { NEEDS_AMPLITUDE } from "./cells.js";

export interface Table {
  rows: Float64Array[];
  /** Each column that may name the rows. */
  rowLabels: string[][];
  columnLabels?: string[];
  /** The heading of the first column of labels. */
  corner?: string;
  /** The names of the columns that were read, each with its unit. */
  headings: string[];
  /** What the user should hear of this reading. */
  notes: string[];
  /** What to try if its shape is wrong. */
  advice?: string;
}

/** Whether whole numbers in the first row, and in the first column, are names, where the table does not settle it. */
export type Guess = Record<"header" | "index", boolean>;

interface Layout {
  header?: Row;
  /** A row under the header. */
  units?: string[];
  body: Row[];
}

/** A spreadsheet's error value or formula, or a number with a stray character. */
const SPOILT_NUMBER = /^(#[A-Z]|=|[(+-]?\d\S*$)/;

const hasLabel = (row: Row): boolean => row.texts[0]?.column === row.start && !COMPLEX_NUMBER.test(row.texts[0].text);
const leftEdge = (rows: Row[]): number => rows.reduce((least, row) => Math.min(least, row.start), Infinity);

/** 0, 1, 2, ... or 1, 2, 3, ... */
function isCounting(values: number[]): boolean {
  return (values[0] === 0 || values[0] === 1) && values.every((value, k) => value === values[0] + k);
}

function mayBeIds(values: number[]): boolean {
  return values.every((value) => Number.isInteger(value) && value >= 0) && new Set(values).size === values.length;
}

/** A title or a header in words. A row of gains with one bad cell is not. */
function isHeading(row: Row, next: Row | undefined, last: Row): boolean {
  // In a single column, a spoilt first value would otherwise pass for a header.
  if (last.values.length === 1 && SPOILT_NUMBER.test(row.texts[0]?.text ?? "")) return false;
  if (row.texts.some(({ text }) => COMPLEX_NUMBER.test(text) || isFormula(text))) return false;
  if (!row.hasNumber) return row.texts.length > 0 || hasLabel(last);
  if (!hasLabel(row)) return false;
  const [wordy, otherWidth] = [row.texts.length > 1, row.values.length !== last.values.length];
  return hasLabel(last) ? otherWidth && (wordy || next?.hasNumber === false) : wordy || otherWidth;
}

/** The rows without those of statistics at their end, and what to say of those. */
function withoutSummaries(rows: Row[]): { rows: Row[]; notes: string[] } {
  const labelOf = (row: Row): string => (hasLabel(row) ? row.texts[0].text : "");
  const kept = rows.slice(0, rows.length - summariesAtEnd(rows.map(labelOf)));
  if (kept.filter((row) => row.hasNumber).length < 2) return { rows, notes: [] };
  const note = (row: Row): string =>
    `line ${row.line}, ${show(labelOf(row))}, is a summary of the rows, and is skipped`;
  return { rows: kept, notes: rows.slice(kept.length).map(note) };
}

export class TableReader {
  /** With `square`, cells on the diagonal may be empty. */
  constructor(
    private readonly sheet: Sheet,
    private readonly options: GainFile,
    private readonly square = false,
    private readonly forEmptyCell = `write ${NO_LINK[options.unit ?? "linear"]} for no link`,
  ) {}

  /** Without a guess, whole numbers are gains unless they plainly count, and "0, 1" is refused. */
  read(guess?: Guess): Table {
    const { place, comment } = this.sheet;
    const { rows, notes } = withoutSummaries(this.sheet.rows);
    const { header, units = [], body } = this.splitOffHeader(rows, guess);
    if (body.length === 0) throw new InputError(place, "holds a header and no gains");
    const edge = leftEdge(body);
    const width = body.reduce((widest, row) => Math.max(widest, row.values.length), 0);
    const chosen = this.options.column === undefined ? undefined : [this.options.column].flat();

    let names = header ? cellsOf(header) : comment?.length === width ? comment : [];
    // A wider row is a title, unless columns are asked for: then the last ones are empty.
    if (chosen) names = names.slice(0, width);
    const isText = (column: number): boolean =>
      body.every((row) => !Number.isFinite(row.values[column])) &&
      body.some((row) => textAt(row, column) !== undefined) &&
      body.every((row) => !SPOILT_NUMBER.test(textAt(row, column) ?? ""));
    const first = body.map((row) => row.values[edge]);
    // R and pandas leave out the name of the index, or leave it blank.
    const unnamed = header !== undefined && (header.start > edge || names.length < width);
    const isNamedAsId = unnamed || (names.length === width && ID_NAME.test(names[edge]));
    const isIndex = (): boolean => {
      if (body.every(hasLabel) || (header !== undefined && header.start > edge && mayBeIds(first))) return true;
      if (chosen) return isNamedAsId && mayBeIds(first);
      const hinted = header !== undefined && (unnamed || body.length > 1);
      return this.isNumbering("index", first, { hinted, mayBeIds: header !== undefined }, place, guess);
    };
    const indexed = this.options.index ?? (width - edge > 1 && isIndex());
    if (names.length === width - 1 && isText(width - 1)) names = [...names, ""];
    if (indexed && header?.start === edge && names.length === width - 1) names = ["", ...names];
    if (names.length !== width) names = [];

    const all = Array.from({ length: width - edge }, (_, k) => edge + k);
    const labelColumns = all.filter((c) => (indexed && c === edge) || (names.length > 0 && isText(c)));
    const isLabel = new Set(labelColumns);
    const headings = names.map((name, column) => withUnit(name, units[column]));
    const columns =
      chosen?.map((wanted) => findColumn(wanted, headings, width, place)) ?? all.filter((c) => !isLabel.has(c));
    // A table's only column, or its columns of mean and deviation, are the gains themselves.
    const gainCount = columns.length - (chosen ? 0 : summariesAtEnd(columns.map((column) => names[column] ?? "")));
    for (const column of gainCount > 1 ? columns.splice(gainCount) : []) {
      notes.push(`the column ${show(names[column])} is a summary of the others, and is skipped`);
    }
    if (columns.length === 0) throw new InputError(place, "has no column of gains");
    const guessedIds = indexed && guess?.index && !chosen && !isNamedAsId && mayBeIds(first) && !isCounting(first);
    if (guessedIds) notes.push("its first column is read as the rows' names, as only that fits the cell");
    return {
      rows: body.map((row, r) => this.gainsOf(row, columns, this.square ? r : -1, body)),
      rowLabels: labelColumns.map((column) => body.map((row) => textAt(row, column) ?? String(row.values[column]))),
      columnLabels: names.length > 0 ? columns.map((column) => names[column]) : undefined,
      corner: names[labelColumns[0]],
      headings: columns.map((column) => headings[column] ?? ""),
      notes,
    };
  }

  /** Counting that reaches 2 is no list of gains. "0, 1" could be either, and so could other whole numbers. */
  private isNumbering(
    option: keyof Guess,
    values: number[],
    signs: { hinted: boolean; mayBeIds: boolean },
    place: string,
    guess?: Guess,
  ): boolean {
    const counts = isCounting(values);
    if (counts && (signs.hinted || values[values.length - 1] >= 2)) return true;
    if (guess) return guess[option] && ((counts && values[0] === 0) || (signs.mayBeIds && mayBeIds(values)));
    if (!counts || values.length === 1) return false;
    throw new InputError(place, `0, 1 may be gains or numbering; beside "file", set "${option}" to true or false`);
  }

  /** Whether the first row of numbers names the columns, as the first row that pandas writes does. */
  private isNumericHeader([first, ...others]: Row[], guess?: Guess): boolean {
    if (others.length === 0) return false;
    const left = leftEdge(others);
    const hasCorner = first.start > left || (hasLabel(first) && !others.some(hasLabel));
    const indexed = others.every(hasLabel) || isCounting(others.map((row) => row.values[left]));
    const numbers = [...first.values.subarray(first.start + (hasLabel(first) ? 1 : 0))];
    // An empty corner is no gain, unless it lies on the diagonal of a square matrix.
    const hasIds = others.every(hasLabel) || mayBeIds(others.map((row) => row.values[left]));
    if (first.start > left && !this.square && hasIds && mayBeIds(numbers)) return true;
    const signs = { hinted: indexed && hasCorner, mayBeIds: hasCorner };
    return this.isNumbering("header", numbers, signs, `${this.sheet.place}, line ${first.line}`, guess);
  }

  private splitOffHeader(rows: Row[], guess?: Guess): Layout {
    const { place } = this.sheet;
    const last = rows.findLast((row) => row.hasNumber);
    if (!last) {
      for (const { line, texts } of rows) {
        for (const { column, text } of texts) {
          const advice = adviceOnFormula(text, line, column);
          if (advice) throw new InputError(`${place}, line ${line}, column ${column + 1}`, advice);
        }
      }
      const sample = rows.at(-1)?.texts.at(-1)?.text ?? "";
      if (COMPLEX_NUMBER.test(sample)) throw new InputError(place, NEEDS_AMPLITUDE);
      const mend = /\d ?db$/i.test(sample) ? '; for values in dB, declare "unit": "dB"' : "";
      throw new InputError(place, `holds no numbers${sample && `, only text such as ${show(sample)}`}${mend}`);
    }
    const top = rows.findIndex((row, r) => row === last || !isHeading(row, rows[r + 1], last));
    const body = rows.slice(top);
    const hasUnits = rows[top - 2]?.values.length === last.values.length && isRowOfUnits(cellsOf(rows[top - 1]));
    const [names, units] = hasUnits ? [rows[top - 2], cellsOf(rows[top - 1])] : [rows[top - 1]];
    const words = names?.values.length >= last.values.length - 1 ? names : undefined;
    const spansTable = words?.values.length === last.values.length;
    const { header } = this.options;
    const numeric =
      header === undefined
        ? this.isNumericHeader(body, guess && { ...guess, header: guess.header && !spansTable })
        : header && !spansTable;
    return numeric ? { header: body[0], body: body.slice(1) } : { header: words, units, body };
  }

  private gainsOf(row: Row, columns: number[], diagonal: number, body: Row[]): Float64Array {
    const gains = new Float64Array(columns.length);
    for (let k = 0; k < columns.length; k++) {
      const value = row.values[columns[k]] ?? NaN;
      if (Number.isNaN(value) && (k !== diagonal || textAt(row, columns[k]) !== undefined)) {
        const place = `${this.sheet.place}, line ${row.line}, column ${columns[k] + 1}`;
        throw new InputError(place, this.whyNoNumber(row, columns, k, body));
      }
      gains[k] = value;
    }
    return gains;
  }

  private whyNoNumber(row: Row, columns: number[], k: number, body: Row[]): string {
    const text = textAt(row, columns[k]);
    if (text !== undefined) {
      if (COMPLEX_NUMBER.test(text)) return NEEDS_AMPLITUDE;
      const mend = "text belongs above the gains or in a column of its own";
      return adviceOnFormula(text, row.line, columns[k]) ?? `expected a number, got ${show(text)}; ${mend}`;
    }
    const full = body.find(({ values }) => values.length > columns[columns.length - 1]);
    if (columns[k] >= row.values.length && full && this.options.column === undefined) {
      return `the row has ${counted(k, "value")}, but line ${full.line} has ${columns.length}`;
    }
    return `has no value; ${this.forEmptyCell}`;
  }
}
