// Calls that save and load results, in the formats of the command.
import { joinColumns, outcomeColumns } from "../async/columns.js";
import { extensionAmong } from "../files/extension.js";
import { readResults } from "../files/results.js";
import { writeAtomically } from "../files/write.js";
import { ARRAY_WRITERS } from "../files/writers/index.js";
import { jsonPieces } from "../report/json.js";
import type { Call } from "./call.js";
import { flatColumns, flatResult, resultFrom } from "./results.js";

export const saveResult: Call = ({ path = "", result }) => {
  extensionAmong(["json"], path, "path");
  writeAtomically(path, jsonPieces(resultFrom(result)));
  return {};
};

export const saveColumns: Call = async ({ path = "", columns = {} }) => {
  const encode = ARRAY_WRITERS[extensionAmong(["npz", "mat", "csv"], path, "path")];
  const arrays = Object.entries(columns).map(([name, column]) => {
    if (Array.isArray(column)) return [name, { shape: [column.length], data: column }];
    // A client sends every number as a double.
    return [name, name === "owner" ? { shape: column.shape, data: Int32Array.from(column.data) } : column];
  });
  writeAtomically(path, await encode(Object.fromEntries(arrays)));
  return {};
};

export const loadResults: Call = async ({ path = "" }, { warn }) => {
  const stored = await readResults(path, warn);
  if (!Array.isArray(stored)) return { result: { ...stored.result, ...flatResult(stored.size, stored.result) } };
  const job = { solve: {} };
  const columns = joinColumns([{ first: 0, count: stored.length, packed: outcomeColumns(stored, job) }], job);
  return { columns: { ...flatColumns(columns), method: stored.map(({ result }) => result.method ?? "") } };
};
