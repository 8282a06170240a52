import { asFileError } from "../files/bytes.js";
import { jsonPieces } from "../report/json.js";
import { terminalSafe } from "../report/text.js";

/** Characters gathered for one write. */
const BATCH = 1 << 16;

const isClosedPipe = (error: NodeJS.ErrnoException): boolean =>
  error.code === "EPIPE" || error.code === "ERR_STREAM_DESTROYED";

/** Resolves to false once the reader has gone, as `head` does. */
function write(text: string): Promise<boolean> {
  return new Promise((resolve, reject) => {
    process.stdout.write(text, (error) => {
      if (!error || isClosedPipe(error)) resolve(!error);
      else reject(asFileError(error, "standard output"));
    });
  });
}

/** Sends text to standard output at its reader's pace, or to a file, atomically. */
async function emit(pieces: Iterable<string>, file?: string): Promise<void> {
  if (file !== undefined && file !== "-") return (await import("../files/write.js")).writeAtomically(file, pieces);
  let batch = "";
  for (const piece of pieces) {
    batch += piece;
    if (batch.length < BATCH) continue;
    if (!(await write(batch))) return;
    batch = "";
  }
  await write(batch);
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
  if (process.stderr.listenerCount("error") === 0) process.stderr.on("error", () => {});
  return process.stderr;
}

/** One line on standard error. */
export function tell(kind: "warning" | "error", message: string): void {
  errorStream().write(`${kind}: ${terminalSafe(message)}\n`);
}

export function warn(message: string): void {
  tell("warning", message);
}
