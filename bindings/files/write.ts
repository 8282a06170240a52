import { mkdirSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import writeFileAtomic from "write-file-atomic";
import { asFileError } from "./bytes.js";

/** Writes a file whole or not at all, and makes its folder. Text too long for one string can come in pieces. */
export function writeAtomically(path: string, text: string | Iterable<string>): void {
  const data = typeof text === "string" ? text : Buffer.concat(Array.from(text, (piece) => Buffer.from(piece)));
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe must be written to, never replaced.
    if (existing && !existing.isFile()) return writeFileSync(path, data);
    mkdirSync(dirname(path), { recursive: true });
    writeFileAtomic.sync(path, data);
  } catch (error) {
    throw asFileError(error, path);
  }
}
