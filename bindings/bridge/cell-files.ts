// Calls that read and write instances, batches and scenarios.
import { stringify } from "yaml";
import { instancesIn, readBatch } from "../files/batch.js";
import { readDocument } from "../files/document.js";
import { extensionAmong } from "../files/extension.js";
import { parseJson } from "../files/formats/json.js";
import { instanceIn } from "../files/instance.js";
import { packBatch } from "../files/packed-batch.js";
import { writeAtomically } from "../files/write.js";
import { ARRAY_WRITERS } from "../files/writers/index.js";
import { isStack, toStack } from "../input/batch-stack.js";
import type { Instances } from "../input/batch-types.js";
import { varyingKeys, withValues } from "../input/batch-values.js";
import { parseInstance } from "../input/instance.js";
import { isBlock, isGiven, isList, isRecord, shapeOf } from "../input/lists.js";
import { InputError, show, type Warn } from "../problem/errors.js";
import { jsonPieces } from "../report/json.js";
import type { Call } from "./call.js";
import { replaceParts, Tensor, withLists } from "./tensor.js";

/** Lists of numbers become a tensor. Those with text, such as "-60 dB", stay as they are. */
function asTensor(part: object): unknown {
  if (isStack(part)) {
    const data = Float64Array.from(part.data as ArrayLike<number>);
    if (part.imag) return new Tensor(part.shape, data, Float64Array.from(part.imag)).toLists();
    return new Tensor(part.shape, data);
  }
  if (!isList(part)) return undefined;
  if (isBlock(part, shapeOf(part))) return asTensor(toStack(part, "gains"));
  return replaceParts(part, (inner) => (ArrayBuffer.isView(inner) ? Array.from(inner as Float64Array) : undefined));
}

/** As `generate` gives a cell: its gains and positions are tensors, and a linear gain has no wrapper. */
function forClient(cell: unknown): unknown {
  if (!isRecord(cell)) return cell;
  for (const group of [cell.gains, cell.positions].filter(isRecord)) {
    for (const [name, entry] of Object.entries(replaceParts(group, asTensor) as object)) {
      const { values, unit = "linear", ...others } = isRecord(entry) ? entry : { values: undefined };
      const isPlain = unit === "linear" && Object.values(others).every((other) => other === undefined);
      if (values !== undefined && isPlain) group[name] = values;
    }
  }
  // So are the values for each drop.
  const stacked = varyingKeys(cell).filter(({ section, given }) => shapeOf(given).length > (section ? 1 : 0));
  return withValues(
    cell,
    Object.fromEntries(stacked.map(({ field, given }) => [field, replaceParts(given, asTensor)])),
  );
}

/** One instance with `dropAxis`, or else a list of instances. */
async function dropsForClient(instances: Instances, path: string): Promise<unknown> {
  if ("dropAxis" in instances) return forClient(instances);
  const cells: unknown[] = [];
  for await (const item of instances as AsyncIterable<unknown>) {
    const place = `${path}, drop ${cells.length}`;
    if (item instanceof InputError) throw new InputError(`${place}: ${item.field}`, item.detail);
    cells.push(forClient(typeof item === "string" ? parseJson(item, place) : item));
  }
  return cells;
}

const hasDropAxis = (cell: unknown): boolean => isRecord(cell) && isGiven(cell.dropAxis);

export const read: Call = async ({ path = "" }, { warn }) => {
  if (/\.(npz|mat|jsonl|ndjson)$/i.test(path))
    return { cells: await dropsForClient(await readBatch(path, warn), path) };
  const document = await readDocument(path, warn);
  if (Array.isArray(document) || hasDropAxis(document)) {
    return { cells: await dropsForClient(await instancesIn(document, path, warn), path) };
  }
  return { cells: forClient((await instanceIn(document, path, warn)).instance) };
};

export const readScenario: Call = async ({ path = "" }, { warn }) => {
  const scenario = await readDocument(path, warn);
  if (!isRecord(scenario)) throw new InputError(path, `expected a scenario's keys, got ${show(scenario)}`);
  return scenario;
};

/** The gains as arrays. Their units and orders stay with the batch's other keys. */
function packed({ gains, ...terms }: Record<string, unknown>): ReturnType<typeof packBatch> {
  if (!isRecord(gains)) throw new InputError("gains", `expected the gains by name, got ${show(gains)}`);
  const arrays: Parameters<typeof packBatch>[1] = {};
  const wrappers: Record<string, object> = {};
  for (const [name, gain] of Object.entries(gains)) {
    const { values, ...wrapper } = isRecord(gain) && "values" in gain ? gain : { values: gain };
    const { shape, data, imag } = toStack(values, `gains.${name}`);
    if (imag || (Array.isArray(data) && data.some((entry) => typeof entry !== "number"))) {
      throw new InputError(`gains.${name}`, "a file of arrays takes real numbers; write this batch as .json");
    }
    arrays[name] = { shape: [...shape], data: Float64Array.from(data as ArrayLike<number>) };
    if (Object.keys(wrapper).length > 0) wrappers[name] = wrapper;
  }
  const described = Object.keys(wrappers).length > 0 ? { gains: wrappers } : {};
  return packBatch({ dropAxis: "first", ...(withLists({ ...terms, ...described }) as object) }, arrays);
}

/** A cell is checked first, so that the file can be read back. */
function checked(given: unknown, warn: Warn): unknown {
  const cell = withLists(given);
  if (!hasDropAxis(cell)) parseInstance(cell, warn);
  return cell;
}

export const write: Call = async ({ path = "", batch: cells }, { warn }) => {
  if (Array.isArray(cells)) {
    extensionAmong(["jsonl"], path, "path");
    writeAtomically(
      path,
      cells.map((cell) => `${JSON.stringify(checked(cell, warn))}\n`),
    );
    return {};
  }
  if (!isRecord(cells)) throw new InputError("cells", `expected an instance, a batch or a list, got ${show(cells)}`);
  const format = extensionAmong(["json", "yaml", "yml", "npz", "mat"], path, "path");
  if (format === "npz" || format === "mat") {
    writeAtomically(path, await ARRAY_WRITERS[format](packed(cells)));
  } else {
    const cell = checked(cells, warn);
    writeAtomically(path, format === "json" ? jsonPieces(cell) : stringify(cell, { aliasDuplicateObjects: false }));
  }
  return {};
};
