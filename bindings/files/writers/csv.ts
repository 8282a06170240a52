import Papa from "papaparse";
import { sizeOf } from "../../input/lists.js";
import { terminalSafe } from "../../problem/terminal-safe.js";
import type { OutputArray } from "../formats/array.js";

function cellOf(value: number | string): number | string | null {
  if (typeof value === "string") return terminalSafe(value);
  return Number.isNaN(value) ? null : value;
}

/** Such as `split_2` for each device, and `power_2_0` for each pair and channel. */
function namesOf(name: string, [length, ...inner]: number[]): string[] {
  return length === undefined ? [name] : Array.from({ length }, (_, k) => namesOf(`${name}_${k}`, inner)).flat();
}

/** CSV with a row for each drop, and a column for each number. Numbers keep every digit. */
export function* tableLines(columns: Record<string, OutputArray>): Generator<string> {
  const lineOf = (cells: unknown[]): string => `${Papa.unparse([cells], { escapeFormulae: true })}\n`;
  const names = Object.entries(columns).flatMap(([name, { shape }]) => namesOf(name, shape.slice(1)));
  yield lineOf(["index", ...names]);
  for (let index = 0; index < columns.sumRate.shape[0]; index++) {
    const cells: unknown[] = [index];
    for (const { shape, data } of Object.values(columns)) {
      const width = sizeOf(shape.slice(1));
      for (let k = 0; k < width; k++) cells.push(cellOf(data[index * width + k]));
    }
    yield lineOf(cells);
  }
}
