// Finds the matrix in a CSV file: below any title and header, and right of any index column.
import { counted, InputError, show } from "../problem/errors.js";
import { NO_LINK } from "../input/gains.js";
import type { GainFile } from "../input/gain-file.js";
import { readRows, type Row } from "./csv-rows.js";

/** A spreadsheet's error value, or a number with a stray character. */
const SPOILT_NUMBER = /^(#[A-Z]|[(+-]?\d\S*$)/;

const hasLabel = (row: Row): boolean => row.texts[0]?.column === row.start;

/** 0, 1, 2, ... or 1, 2, 3, ... */
function isCounting(values: ArrayLike<number>): boolean {
  return (values[0] === 0 || values[0] === 1) && Array.from(values).every((value, k) => value === values[0] + k);
}

/** Counting that reaches 2 is no list of gains. "0, 1" could be either, so it needs a hint or the user's word. */
function isNumbering(values: ArrayLike<number>, hinted: boolean, option: "header" | "index", place: string): boolean {
  if (!isCounting(values)) return false;
  if (hinted || values[values.length - 1] >= 2) return true;
  if (values.length === 1) return false;
  throw new InputError(place, `0, 1 may be gains or numbering; beside "file", set "${option}" to true or false`);
}

/** A title or a header in words. A row of gains with one bad cell is not. */
function isHeading(row: Row, next: Row | undefined, last: Row): boolean {
  // In a single column, a spoilt first value would otherwise pass for a header.
  if (last.values.length === 1 && SPOILT_NUMBER.test(row.texts[0]?.text ?? "")) return false;
  if (!row.hasNumber) return row.texts.length > 0 || hasLabel(last);
  if (!hasLabel(row)) return false;
  const [wordy, otherWidth] = [row.texts.length > 1, row.values.length !== last.values.length];
  return hasLabel(last) ? otherWidth && (wordy || next?.hasNumber === false) : wordy || otherWidth;
}

/** Whether the first row of numbers names the columns, as the first row that pandas writes does. */
function isNumericHeader([first, ...others]: Row[], name: string): boolean {
  if (others.length === 0) return false;
  const left = others.reduce((least, row) => Math.min(least, row.start), Infinity);
  const emptyCorner = first.start > left;
  const indexed = others.every(hasLabel) || isCounting(others.map((row) => row.values[left]));
  const numbers = first.values.subarray(first.start + (hasLabel(first) ? 1 : 0));
  const hinted = indexed && (emptyCorner || (hasLabel(first) && !others.some(hasLabel)));
  return isNumbering(numbers, hinted, "header", `${name}, line ${first.line}`);
}

function splitOffHeader(rows: Row[], name: string, { header }: GainFile): { header?: Row; body: Row[] } {
  const last = rows.findLast((row) => row.hasNumber);
  if (!last) {
    const sample = rows.at(-1)?.texts.at(-1)?.text ?? "";
    const mend = /db$/i.test(sample) ? '; for values in dB, declare "unit": "dB"' : "";
    throw new InputError(name, `holds no numbers${sample && `, only text such as ${show(sample)}`}${mend}`);
  }
  const top = rows.findIndex((row, r) => row === last || !isHeading(row, rows[r + 1], last));
  const body = rows.slice(top);
  const words = rows[top - 1]?.values.length >= last.values.length - 1 ? rows[top - 1] : undefined;
  const spansTable = words?.values.length === last.values.length;
  const numeric = header === undefined ? isNumericHeader(body, name) : header && !spansTable;
  return numeric ? { header: body[0], body: body.slice(1) } : { header: words, body };
}

/** The gains, by rows. With `square`, cells on the diagonal may be empty. */
export function parseCsv(text: string, name: string, options: GainFile, square = false): Float64Array[] {
  const { header, body } = splitOffHeader(readRows(text, name, options), name, options);
  if (body.length === 0) throw new InputError(name, "holds a header and no gains");
  const edge = body.reduce((least, row) => Math.min(least, row.start), Infinity);
  const widest = body.reduce((wide, row) => (row.values.length > wide.values.length ? row : wide));
  const right = widest.values.length;
  const firstColumn = body.map((row) => row.values[edge]);
  const hinted = header !== undefined && (header.start > edge || header.values.length < right || body.length > 1);
  const indexed =
    options.index ?? (right - edge > 1 && (body.every(hasLabel) || isNumbering(firstColumn, hinted, "index", name)));
  const left = edge + (indexed ? 1 : 0);

  return body.map(({ line, values, texts }, r) => {
    const fail = (column: number, detail: string): InputError =>
      new InputError(`${name}, line ${line}, column ${column + 1}`, detail);
    const isIgnored = (column: number): boolean => square && column - left === r;
    const word = texts.find(({ column }) => column >= left);
    if (word) {
      throw fail(
        word.column,
        `expected a number, got ${show(word.text)}; text belongs above the gains or left of them`,
      );
    }
    const gains = new Float64Array(right - left);
    for (let column = left; column < right; column++) {
      if (isIgnored(column)) continue;
      if (column >= values.length) {
        const count = counted(Math.max(0, values.length - left), "value");
        throw fail(column, `the row has ${count}, but line ${widest.line} has ${right - left}`);
      }
      if (Number.isNaN(values[column]))
        throw fail(column, `has no value; write ${NO_LINK[options.unit ?? "linear"]} for no link`);
      gains[column - left] = values[column];
    }
    return gains;
  });
}
