// Making `process.stdout` loads Node's streams and sockets, which costs more than a solve. So files and pipes are
// written directly, and the stream is left for terminals and for pipes that are full and do not block.
import { fstatSync, writeSync } from "node:fs";
import { asFileError } from "../files/bytes.js";

const DESCRIPTOR = 1;

const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

/** A failed write reaches its own callback, if it has one; without a listener it would also be thrown. */
export function withoutThrowing(stream: NodeJS.WriteStream): NodeJS.WriteStream {
  if (stream.listenerCount("error") === 0) stream.on("error", () => {});
  return stream;
}

export function outputStream(): NodeJS.WriteStream {
  return withoutThrowing(process.stdout);
}

/** Returns the bytes that are left for the stream. */
function writeDirectly(bytes: Buffer): Buffer {
  // Without bigint, Node 20's next realpath sees this pipe's type and stops following links, which breaks linked packages.
  if (fstatSync(DESCRIPTOR, { bigint: true }).isCharacterDevice()) return bytes;
  let rest = bytes;
  try {
    while (rest.length > 0) rest = rest.subarray(writeSync(DESCRIPTOR, rest));
  } catch (error) {
    if (codeOf(error) !== "EAGAIN") throw error;
  }
  return rest;
}

function writeToStream(bytes: Buffer): Promise<void> {
  return new Promise((resolve, reject) => outputStream().write(bytes, (error) => (error ? reject(error) : resolve())));
}

/** Resolves to false once the reader has gone, as `head` does. */
export async function writeOut(text: string): Promise<boolean> {
  try {
    const rest = writeDirectly(Buffer.from(text));
    if (rest.length > 0) await writeToStream(rest);
    return true;
  } catch (error) {
    if (["EPIPE", "EOF", "ERR_STREAM_DESTROYED"].includes(codeOf(error) ?? "")) return false;
    throw asFileError(error, "standard output");
  }
}
