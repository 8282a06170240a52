import { counted, InputError, type Warn } from "../problem/errors.js";
import { type Instance, INSTANCE_FORMAT } from "../problem/instance.js";
import type { Problem } from "../problem/problem.js";
import { checkCount, groupsOf } from "./devices.js";
import { type GivenGains, readGains } from "./gains.js";
import { checkPoints } from "./points.js";
import { instanceSchema } from "./schema.js";
import { readTerms, type Terms } from "./terms.js";
import { checkFormat, validate } from "./validate.js";

function assemble(
  { objective, bandwidth, noise, pairs, cellular }: Terms,
  { pairCount, cellularCount, gains }: ReturnType<typeof readGains>,
): Problem {
  return { pairCount, cellularCount, objective, bandwidth, noise, pairs, cellular, gains };
}

/**
 * Validates an instance and converts it to SI units and flat arrays, which share nothing with the input.
 * Throws an `InputError`; `warn` hears of values that are valid but look like slips.
 */
export function parseInstance(input: unknown, warn?: Warn): Problem {
  checkFormat(input, INSTANCE_FORMAT);
  const given = validate(instanceSchema, input, "instance");
  if (given.dropAxis) {
    throw new InputError("dropAxis", "makes this a batch of drops; solve it with the batch command, or solveBatch");
  }
  const cell = readGains(given.gains, warn);
  const problem = assemble(readTerms(given, cell, warn), cell);
  if (given.positions) {
    const { pairs, users } = groupsOf(cell.pairCount, cell.cellularCount, problem.bandwidth);
    for (const key of ["transmitters", "receivers", "cellular"] as const) {
      const field = `positions.${key}`;
      checkCount(checkPoints(given.positions[key], field, false).length, key === "cellular" ? users : pairs, field);
    }
  }
  return problem;
}

/** Another drop of the same cell: only the gains' shapes and entries are validated, not their keys or units. */
export function withGains(problem: Problem, gains: Instance["gains"], warn?: Warn): Problem {
  const cell = readGains(gains as GivenGains, warn);
  if (cell.pairCount === problem.pairCount && cell.cellularCount === problem.cellularCount)
    return assemble(problem, cell);
  const [got, wanted] = [cell, problem].map(
    (each) => `${counted(each.pairCount, "pair")} and ${counted(each.cellularCount, "user")}`,
  );
  throw new InputError("gains", `are for ${got}, but the cell has ${wanted}`);
}
