import { type Instance, InputError } from "swipt-d2d";
import { parseDocument } from "../../bindings/files/parse-document.js";
import type { Warn } from "../../bindings/problem/errors.js";
import { Cell } from "./cell.js";
import { html } from "./dom.js";

/** Several times the largest cell that the page shows. */
const MAX_BYTES = 20e6;

/** Throws an InputError that names the file. */
export async function loadCell(file: File, exponent: number, warn: Warn): Promise<Cell> {
  if (file.size > MAX_BYTES)
    throw new InputError(file.name, `is larger than the playground's limit of ${MAX_BYTES / 1e6} MB`);
  const document = await parseDocument(new Uint8Array(await file.arrayBuffer()), file.name, warn);
  try {
    return new Cell(document as Instance, exponent, warn);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file.name}: ${error.field}`, error.detail) : error;
  }
}

/** JSON has no infinity, which is how a gain in dB says "no link"; instances take it as text. */
const keepInfinity = (_: string, value: unknown): unknown =>
  value === Infinity ? "Inf" : value === -Infinity ? "-Inf" : value;

export function saveCell(cell: Cell): void {
  const text = `${JSON.stringify(cell.instance(), keepInfinity)}\n`;
  const href = URL.createObjectURL(new Blob([text], { type: "application/json" }));
  html("a", { href, download: "cell.json" }).click();
  URL.revokeObjectURL(href);
}
