// A file of many drops: JSON Lines, a list of instances, one instance with `dropAxis`, or that packed in arrays.
import { statSync } from "node:fs";
import type { Instances } from "../input/batch-types.js";
import { isGiven, isRecord } from "../input/lists.js";
import { InputError, type Warn } from "../problem/errors.js";
import { nameOf } from "./bytes.js";
import { loadGainFiles } from "./instance.js";
import { parseJson } from "./formats/json.js";
import { LineReader } from "./formats/json-lines.js";
import { parseDocument } from "./formats/parse-document.js";

export interface BatchFile {
  instances: Instances;
  /** For JSON Lines in a file: how many drops it holds, judged by the length of those read so far. */
  estimate?(): number | null;
  close(): void;
}

/** A drop whose files cannot be read stands in the batch as its error. */
async function withFiles(read: () => unknown, path: string, warn?: Warn): Promise<unknown> {
  try {
    return await loadGainFiles(read(), path, warn);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

function streamed(reader: LineReader, path: string, warn?: Warn): BatchFile {
  const size = path === "-" ? 0 : (statSync(path, { throwIfNoEntry: false })?.size ?? 0);
  let count = 0;
  async function* instances(): AsyncGenerator<unknown> {
    for await (const line of reader) {
      count++;
      // Only a line that names a file is parsed here; the workers parse the others.
      yield line.includes('"file"') ? await withFiles(() => parseJson(line, "instance"), path, warn) : line;
    }
    if (count === 0) throw new InputError(nameOf(path), "is empty");
  }
  return {
    instances: instances() as Instances,
    estimate: () => (size > 0 && count > 0 ? Math.round((count * size) / reader.bytesRead) : null),
    close: () => reader.close(),
  };
}

export async function openBatch(path: string, warn?: Warn): Promise<BatchFile> {
  const close = (): void => {};
  if (/\.(npz|mat)$/i.test(path)) {
    const packed: unknown = await (await import("./packed-batch.js")).readPackedBatch(path);
    return { instances: packed as Instances, close };
  }
  const reader = new LineReader(path);
  if (await reader.holdsLines()) return streamed(reader, path, warn);
  const document = await parseDocument(await reader.bytes(), nameOf(path), warn);
  return { instances: await instancesIn(document, path, warn), close };
}

/** The drops of the document that has been read from `path`, with the files that they name. */
export async function instancesIn(document: unknown, path: string, warn?: Warn): Promise<Instances> {
  if (!Array.isArray(document)) {
    const loaded = await loadGainFiles(document, path, warn);
    return (isRecord(loaded) && isGiven(loaded.dropAxis) ? loaded : [loaded]) as Instances;
  }
  const instances: unknown[] = [];
  for (const item of document) instances.push(await withFiles(() => item, path, warn));
  return instances as Instances;
}

/**
 * Reads many drops, with the files that they name, ready for `solveBatch`. The file holds an instance with `dropAxis`,
 * a list of instances, JSON Lines, or the arrays that `generate --drops` writes. JSON Lines are read as they are
 * solved, and so can be used only once. Bad input throws an `InputError`.
 */
export async function readBatch(path: string, warn?: Warn): Promise<Instances> {
  return (await openBatch(path, warn)).instances;
}
