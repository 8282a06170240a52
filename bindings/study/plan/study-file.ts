import { dirname, resolve } from "node:path";
import { inFile, readDocument } from "../../files/document.js";
import { loadGainFiles } from "../../files/instance.js";
import { isRecord } from "../../input/lists.js";
import type { Warn } from "../../problem/errors.js";
import { checkStudy } from "./plan.js";
import type { Study } from "./schema.js";

const recordsIn = (list: unknown): Record<string, unknown>[] => (Array.isArray(list) ? list.filter(isRecord) : []);

/** Wherever a study can hold a harvester. */
function harvestersOf({ scenario, methods, axes }: Record<string, unknown>): unknown[] {
  const scenarios = recordsIn([scenario, ...recordsIn(methods).map((method) => method.scenario)]);
  const varied = recordsIn(axes).flatMap(({ parameter, values }) => (parameter === "harvester" ? values : []));
  return [...scenarios.map(({ harvester }) => harvester), ...varied];
}

/**
 * Reads a JSON or YAML study, ready for `runStudy`. Paths in it are relative to the file: a harvester's curve is read
 * in, and `batch` becomes absolute. Throws an `InputError`.
 */
export async function readStudy(path: string, warn?: Warn): Promise<Study> {
  return studyIn(await readDocument(path, warn), path, warn);
}

/** The same, for the document that has been read from `path`. */
export async function studyIn(document: unknown, path: string, warn?: Warn): Promise<Study> {
  for (const harvester of isRecord(document) ? harvestersOf(document) : [])
    await loadGainFiles({ harvester }, path, warn);
  const study = inFile(path, () => checkStudy(document));
  return study.batch === undefined ? study : { ...study, batch: resolve(dirname(path), study.batch) };
}
