import { jsonPieces } from "../report/json.js";
import { terminalSafe } from "../problem/terminal-safe.js";
import { withoutThrowing, writeOut } from "./standard-output.js";

/** Characters gathered for one write. */
const BATCH = 1 << 16;

/** Sends text to standard output at its reader's pace, or to a file, atomically. */
export async function emit(pieces: Iterable<string>, file?: string): Promise<void> {
  if (file !== undefined && file !== "-") return (await import("./save.js")).save(file, pieces);
  let batch = "";
  for (const piece of pieces) {
    batch += piece;
    if (batch.length < BATCH) continue;
    if (!(await writeOut(batch))) return;
    batch = "";
  }
  await writeOut(batch);
}

export function printJson(value: unknown, file?: string): Promise<void> {
  return emit(jsonPieces(value), file);
}

export function printLines(lines: string[], file?: string): Promise<void> {
  return emit(
    lines.map((line) => `${line}\n`),
    file,
  );
}

/** Standard error, on which a failed write is ignored: there is nowhere left to report it. */
export function errorStream(): NodeJS.WriteStream {
  return withoutThrowing(process.stderr);
}

/** Whether standard error is a terminal on which a line of progress can be drawn again. */
export function showsProgress(): boolean {
  return errorStream().isTTY && process.env.TERM !== "dumb";
}

/** One line on standard error. */
export function tell(kind: "note" | "warning" | "error", message: string): void {
  errorStream().write(`${kind}: ${terminalSafe(message)}\n`);
}

export function warn(message: string): void {
  tell("warning", message);
}
