import Papa from "papaparse";
import type { Columns } from "../../async/columns.js";
import { terminalSafe } from "../../report/text.js";

function cellOf(value: number | string): number | string | null {
  if (typeof value === "string") return terminalSafe(value);
  return Number.isNaN(value) ? null : value;
}

/** CSV with a row for each drop, and a column such as `split_2` for each device. Numbers keep every digit. */
export function* tableLines(columns: Columns): Generator<string> {
  const lineOf = (cells: unknown[]): string => `${Papa.unparse([cells], { escapeFormulae: true })}\n`;
  const names = Object.entries(columns).flatMap(([name, { shape }]) =>
    shape.length === 1 ? [name] : Array.from({ length: shape[1] }, (_, k) => `${name}_${k}`),
  );
  yield lineOf(["index", ...names]);
  for (let index = 0; index < columns.sumRate.shape[0]; index++) {
    const cells: unknown[] = [index];
    for (const { shape, data } of Object.values(columns)) {
      const width = shape[1] ?? 1;
      for (let k = 0; k < width; k++) cells.push(cellOf(data[index * width + k]));
    }
    yield lineOf(cells);
  }
}
