import type { Warn } from "../problem/errors.js";
import { loadCurves } from "./curves/load.js";
import { DeviceOrder } from "./gains/labels.js";
import { loadGains, type Origins } from "./gains/load.js";
import { Sources } from "./source.js";
import { loadValues } from "./values.js";

/** Replaces each `{ file }` in an instance by what the file holds, and returns where each field came from. */
export async function loadNamedFiles(document: Record<string, unknown>, path: string, warn?: Warn): Promise<Origins> {
  const sources = new Sources(path, warn);
  const order = new DeviceOrder(document, warn);
  const origins = await loadGains(document, sources, order, warn);
  for (const [field, file] of await loadValues(document, sources, order, warn)) origins.set(field, { file });
  for (const [field, file] of await loadCurves(document, sources)) origins.set(field, { file });
  return origins;
}
