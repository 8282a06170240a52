import Papa from "papaparse";
import { terminalSafe } from "../../problem/terminal-safe.js";

/** More than any estimate deserves, and few enough to hide the last bits of a unit's conversion. */
const DIGITS = 12;

function cellOf(value: unknown): unknown {
  if (typeof value === "number") return Number(value.toPrecision(DIGITS));
  return typeof value === "string" ? terminalSafe(value) : value;
}

/** Column names are identifiers, so that MATLAB keeps them as they are. */
export function inSnakeCase(row: object): Record<string, unknown> {
  const snakeCase = (name: string): string => name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
  return Object.fromEntries(Object.entries(row).map(([name, value]) => [snakeCase(name), value]));
}

/** Rows with the same keys as CSV. Null is an empty cell, and text that a spreadsheet would run gets a leading '. */
export function csvText(rows: Record<string, unknown>[]): string {
  const table = { fields: Object.keys(rows[0]), data: rows.map((row) => Object.values(row).map(cellOf)) };
  return `${Papa.unparse(table, { newline: "\n", escapeFormulae: true })}\n`;
}
