import { createReadStream, readFileSync, statSync } from "node:fs";
import { SolverError } from "../core/solver-error.js";
import { InputError } from "../problem/errors.js";
import { MAX_FILE_BYTES } from "./limits.js";

const CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "a part of the path is not a folder",
  EISDIR: "is a folder, not a file",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EBUSY: "is open in another program",
  EROFS: "the disk is read-only",
  ELOOP: "is a symbolic link that leads to itself",
  ENAMETOOLONG: "the name is too long",
  ERR_INVALID_ARG_VALUE: "is not a valid path",
};

/** These are no fault of the path. */
const MACHINE_CAUSES: Record<string, string> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "would pass the largest file size that the system allows",
  EIO: "the disk reports a fault",
  ESTALE: "the network disk has lost the file",
  EMFILE: "too many files are open",
  ENFILE: "too many files are open",
  ENOMEM: "the system is out of memory",
};

/**
 * A failure of the file system, as a `SolverError` if the machine is at fault, and else as a fault in the path that the
 * user gave. `explain` may add to the cause. Other errors pass through.
 */
export function asFileError(error: unknown, name: string, explain = (cause: string) => cause): unknown {
  const code = (error as NodeJS.ErrnoException | undefined)?.code;
  if (code === undefined) return error;
  if (code in MACHINE_CAUSES) return new SolverError(`${name}: ${explain(MACHINE_CAUSES[code])}`, { cause: error });
  return new InputError(name, explain(CAUSES[code] ?? `cannot be used (${code})`));
}

/** What messages call the file at `path`. */
export function nameOf(path: string): string {
  return path === "-" ? "standard input" : path;
}

function checkLength(bytes: number, name: string): void {
  if (bytes > MAX_FILE_BYTES) throw new InputError(name, `is larger than the limit of ${MAX_FILE_BYTES / 1e6} MB`);
}

async function readStream(stream: AsyncIterable<Buffer>, name: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of stream) {
    checkLength((length += chunk.length), name);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks, length);
}

/** All of a file or a pipe, up to the size limit. `-` is standard input. */
export async function readBytes(path: string): Promise<Buffer> {
  const name = nameOf(path);
  try {
    if (path === "-") return await readStream(process.stdin, name);
    const stats = statSync(path);
    if (!stats.isFile()) return await readStream(createReadStream(path), name);
    checkLength(stats.size, name);
    return readFileSync(path);
  } catch (error) {
    throw asFileError(error, name);
  }
}
