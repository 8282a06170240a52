import { varyingKeys } from "../input/batch-values.js";
import { parseInstance } from "../input/instance.js";
import { asList, isGiven, isRecord } from "../input/lists.js";
import { checkFormat } from "../input/validate.js";
import { InputError, type Warn } from "../problem/errors.js";
import { type Instance, INSTANCE_FORMAT } from "../problem/instance.js";
import type { Problem } from "../problem/problem.js";
import { inFile, readDocument } from "./document.js";
import type { Origins } from "./gains/load.js";

/** The readers of arrays and tables are loaded only for an instance that names a file. */
async function loadFiles(document: unknown, path: string, warn?: Warn): Promise<Origins> {
  if (!isRecord(document)) return new Map();
  inFile(path, () => checkFormat(document, INSTANCE_FORMAT));
  const curves = Array.from(asList(document.harvester), (harvester) => isRecord(harvester) && harvester.points);
  const values = varyingKeys(document).map(({ given }) => given);
  const entries = [...Object.values(isRecord(document.gains) ? document.gains : {}), ...curves, ...values];
  if (!entries.some((entry) => isRecord(entry) && "file" in entry)) return new Map();
  return (await import("./named-files.js")).loadNamedFiles(document, path, warn);
}

/**
 * Replaces each `{ file }` in the document read from `path` by what the file holds, and checks nothing else.
 * With `dropAxis`, a gain becomes `{ values: { shape, data }, unit }`, real and with every axis that the file has.
 */
export async function loadGainFiles(document: unknown, path: string, warn?: Warn): Promise<unknown> {
  await loadFiles(document, path, warn);
  return document;
}

/** Names the files that a fault may lie in. */
function withOrigins({ field, detail }: InputError, origins: Origins): InputError {
  const own = origins.get(field.replace(/(\[\d+\])+$/, ""));
  const sizing = [...origins].filter(([other]) => detail.includes(`${other} has`));
  const notes = sizing.map(([other, { file }]) => `${other} is read from ${file}`);
  if (own?.advice && origins.has(field)) notes.push(own.advice);
  if (own && detail.includes("transposed")) notes.push('beside "file", set "transpose" to true');
  return new InputError(own ? `${field} (in ${own.file})` : field, [detail, ...notes].join("; "));
}

/** Reads and validates an instance file, with the files that it names. */
export async function loadInstance(path: string, warn?: Warn): Promise<{ instance: Instance; problem: Problem }> {
  return instanceIn(await readDocument(path, warn), path, warn);
}

/** The same, for the document that has been read from `path`. */
export async function instanceIn(document: unknown, path: string, warn?: Warn): ReturnType<typeof loadInstance> {
  const problemOf = (origins: Origins): Problem => {
    try {
      return parseInstance(document, warn);
    } catch (error) {
      throw error instanceof InputError ? withOrigins(error, origins) : error;
    }
  };
  inFile(path, () => {
    if (!isRecord(document) || !isGiven(document.dropAxis)) return;
    throw new InputError("dropAxis", "makes this a batch of cells; solve it with the batch command");
  });
  const origins = await loadFiles(document, path, warn);
  return { instance: document as Instance, problem: inFile(path, () => problemOf(origins)) };
}

/**
 * Reads a JSON or YAML instance, with the files that it names, ready for `solve`. Bad
 * input throws an `InputError`. `warn` is called about values that are valid but look like mistakes.
 */
export async function readInstance(path: string, warn?: Warn): Promise<Instance> {
  return (await loadInstance(path, warn)).instance;
}
