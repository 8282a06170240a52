// Results that were stored as JSON: one to a file, or one to a line.
import * as v from "valibot";
import { isRecord, shapeOf } from "../input/lists.js";
import { checkFormat, expected, text, validate } from "../input/validate.js";
import { ALLOCATION_FIELDS, type Size } from "../problem/allocation.js";
import { InputError, type Warn } from "../problem/errors.js";
import { type Result, RESULT_FORMAT } from "../problem/result.js";
import { inFile } from "./document.js";
import { parseJson } from "./formats/json.js";
import { LineReader } from "./formats/json-lines.js";
import { parseDocument } from "./formats/parse-document.js";

const number = v.number(expected("a number"));
const numbers = v.array(number, expected("a list of numbers"));
const anObject = (issue: v.BaseIssue<unknown>): string =>
  issue.received === "undefined" ? "is missing" : expected("an object")(issue);

/** A drop that was refused or left out has little more than its status. */
const storedResult = v.looseObject(
  {
    status: text,
    ...v.entriesFromList(["sumRate", "value", "upperBound", "gap"], v.nullish(number, null)),
    ...v.entriesFromList(["pairRates", "harvests", "cellularRates"], v.nullish(numbers, null)),
    allocation: v.nullish(
      v.object(
        {
          owner: v.optional(v.array(v.nullable(number), expected("a list of pairs"))),
          power: v.optional(v.array(numbers, expected("a list of rows"))),
          ...v.entriesFromList(["pairPower", "unserved"], v.optional(numbers)),
          ...v.entriesFromList(["cellularPower", "split"], numbers),
        },
        anObject,
      ),
      null,
    ),
  },
  anObject,
);

export interface StoredResult {
  result: Result;
  /** Of its cell, as far as its allocation tells. */
  size: Size;
}

function parseResult(document: unknown): StoredResult {
  checkFormat(document, RESULT_FORMAT);
  if (isRecord(document) && "feasible" in document) throw new InputError("result", "is a score, not a solver's result");
  const result = validate(storedResult, document, "result") as unknown as Result;
  const { owner, power, split = [], cellularPower = [] } = result.allocation ?? {};
  const channelCount = (power?.[0] ?? owner ?? []).length;
  const pairsPerChannel = power ? Infinity : 1;
  const size = { pairCount: split.length, cellularCount: cellularPower.length, channelCount, pairsPerChannel };
  if (!result.allocation) return { result, size };
  for (const [key, { kind, axes, shared = !!power }] of Object.entries(ALLOCATION_FIELDS)) {
    if (kind === "flag" || shared !== !!power) continue;
    const part = result.allocation[key as keyof typeof ALLOCATION_FIELDS];
    const wanted = axes.map((axis) => size[axis]).join(" x ");
    const isRagged = part === power && power?.some((row) => row.length !== channelCount);
    if (isRagged || shapeOf(part).join(" x ") !== wanted) {
      throw new InputError(`allocation.${key}`, `expected ${wanted} values, to match the rest of the allocation`);
    }
  }
  return { result, size };
}

/** Reads what `solve` writes as JSON, or as a list what `batch` writes as JSON Lines. */
export async function readResults(path: string, warn?: Warn): Promise<StoredResult | StoredResult[]> {
  const reader = new LineReader(path);
  if (!(await reader.holdsLines()) || /\.json$/i.test(path)) {
    const document = await parseDocument(await reader.bytes(), path, warn);
    if (!Array.isArray(document)) return inFile(path, () => parseResult(document));
    return document.map((item, k) => inFile(`${path}, entry ${k}`, () => parseResult(item)));
  }
  const results: StoredResult[] = [];
  for await (const line of reader) {
    const place = `${path}, entry ${results.length}`;
    const document = parseJson(line, place);
    results.push(inFile(place, () => parseResult(document)));
  }
  if (results.length === 0) throw new InputError(path, "is empty");
  return results;
}
