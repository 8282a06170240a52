// The files of `solve --owner` and `solve --start`, which must hold one entry.
import { type AllocationFile, ownersIn, readAllocationFile } from "../files/allocations.js";
import { nameOf } from "../files/bytes.js";
import { inFile } from "../files/document.js";
import { parseAllocation } from "../input/allocation.js";
import { parseAssignment } from "../input/assignment.js";
import {
  allocationOfDrop,
  checkDropCount,
  type PerDrop,
  readAllocations,
  readRows,
  rowOfDrop,
} from "../input/batch-rows.js";
import { isStack } from "../input/batch-stack.js";
import { shapeOf } from "../input/lists.js";
import { InputError } from "../problem/errors.js";
import type { Problem } from "../problem/problem.js";
import type { SolveOptions } from "../problem/result.js";
import { warn } from "./output.js";

/** Rows of the shape pairs x channels are the matrix of one entry, and no stack of drops. */
function asOneEntry(given: unknown, { pairCount, channelCount }: Problem): unknown {
  const shape = isStack(given) ? given.shape : shapeOf(given);
  if (pairCount < 2 || String(shape) !== String([pairCount, channelCount])) return given;
  return isStack(given) ? { shape: [1, ...shape], data: given.data } : [given];
}

async function readOne(
  path: string,
  bare: "owner" | "power",
  toRows: (file: AllocationFile) => PerDrop,
  matrix?: number[],
): Promise<PerDrop> {
  const file = await readAllocationFile(path, bare, warn, { matrix });
  const rows = inFile(path, () => toRows(file));
  try {
    checkDropCount({ rows }, 1, true);
  } catch {
    throw new InputError(nameOf(path), "must hold one entry; for one entry a drop, use `swipt-d2d batch`");
  }
  return rows;
}

export async function readOwner(path: string, problem: Problem): Promise<SolveOptions["owner"]> {
  const toRows = (file: AllocationFile): PerDrop => readRows(asOneEntry(ownersIn(file), problem), "owner");
  // Once it is read, the matrix of a single pair looks like one drop's list.
  const matrix = problem.pairCount === 1 ? [1, problem.channelCount] : undefined;
  const owner = rowOfDrop(await readOne(path, "owner", toRows, matrix), 0);
  if (owner === null) throw new InputError(nameOf(path), "holds no assignment to keep");
  inFile(path, () => parseAssignment(problem, owner, "owner"));
  return owner as SolveOptions["owner"];
}

export async function readStart(path: string, problem: Problem): Promise<SolveOptions["start"]> {
  const toRows = (file: AllocationFile): PerDrop =>
    readAllocations(Array.isArray(file) ? file : { ...file, power: asOneEntry(file.power, problem) }, "allocation");
  const start = allocationOfDrop(await readOne(path, "power", toRows), 0);
  if (start === null) warn(`${nameOf(path)}: holds no allocation to start from`);
  else inFile(path, () => parseAllocation(problem, start, warn));
  return start as SolveOptions["start"];
}
