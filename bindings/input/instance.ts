import { counted, InputError, type Warn } from "../problem/errors.js";
import { type AnyInstance, INSTANCE_FORMAT } from "../problem/instance.js";
import type { Problem } from "../problem/problem.js";
import { readChannel } from "./channel.js";
import { checkCount, groupsOf } from "./devices.js";
import { doubtDirectGains } from "./doubts.js";
import type { GainReading } from "./gain-entries.js";
import { type Cell, type GivenGains, readGains, type Sharing } from "./gains.js";
import { isGiven } from "./lists.js";
import { unlessConfirmed } from "./other-units.js";
import { checkPoints } from "./points.js";
import { type CheckedInstance, instanceSchema } from "./schema.js";
import { readTerms, type Terms } from "./terms.js";
import { checkFormat, validateDocument } from "./validate.js";

/** -20 dBm, far above any receiver's noise: from here on, powers are taken to be relative to some level. */
const NORMALISED_NOISE = 1e-5;

const readingAt = (noise: number, warn: Warn): GainReading => ({ warn, isNormalised: noise >= NORMALISED_NOISE });

function assemble(
  { objective, bandwidth, noise, pairs, cellular }: Terms,
  { pairCount, cellularCount, channelCount, pairsPerChannel, gains }: Cell,
): Problem {
  return {
    pairCount,
    cellularCount,
    channelCount,
    pairsPerChannel,
    objective,
    bandwidth,
    noise,
    pairs,
    cellular,
    gains,
  };
}

export function readSharing(
  hasUsers: boolean,
  given: Pick<CheckedInstance, "channelCount" | "pairsPerChannel">,
): Sharing {
  const limit = given.pairsPerChannel ?? (hasUsers ? 1 : "any");
  return { hasUsers, channelCount: given.channelCount, pairsPerChannel: limit === "any" ? Infinity : limit };
}

/**
 * Validates an instance and converts it to SI units and flat arrays, which share nothing with the input.
 * Throws an `InputError`; `warn` hears of values that are valid but look like slips.
 */
export function parseInstance(input: unknown, listener?: Warn): Problem {
  checkFormat(input, INSTANCE_FORMAT);
  const given = validateDocument(instanceSchema, input, "instance");
  if (given.dropAxis) {
    throw new InputError("dropAxis", "makes this a batch of drops; solve it with the batch command, or solveBatch");
  }
  const warn = unlessConfirmed(given.confirmed, listener);
  const reading = warn && readingAt(readChannel(given.bandwidth, given.noise).noise, warn);
  const cell = readGains(given.gains, readSharing(given.cellular !== undefined, given), reading);
  const problem = assemble(readTerms(given, cell, warn), cell);
  if (warn) doubtDirectGains(problem, !isGiven(given.gains.pair), warn);
  if (given.positions) {
    const { pairs, users } = groupsOf(cell.pairCount, cell.cellularCount, problem.bandwidth);
    for (const key of ["transmitters", "receivers", "cellular"] as const) {
      const field = `positions.${key}`;
      checkCount(
        checkPoints(given.positions[key] ?? [], field, false).length,
        key === "cellular" ? users : pairs,
        field,
      );
    }
  }
  return problem;
}

/** Another drop of the same cell: only the gains' shapes and entries are validated, not their keys or units. */
export function withGains(problem: Problem, gains: AnyInstance["gains"], warn?: Warn): Problem {
  const { cellularCount, channelCount, pairsPerChannel } = problem;
  const hasUsers = cellularCount === channelCount;
  const sharing = { hasUsers, channelCount: hasUsers ? undefined : channelCount, pairsPerChannel };
  const cell = readGains(gains as GivenGains, sharing, warn && readingAt(problem.noise, warn));
  if (cell.pairCount === problem.pairCount && cell.cellularCount === cellularCount) {
    const drop = assemble(problem, cell);
    if (warn) doubtDirectGains(drop, !isGiven(gains.pair), warn);
    return drop;
  }
  const [got, wanted] = [cell, problem].map(
    (each) => `${counted(each.pairCount, "pair")} and ${counted(each.cellularCount, "user")}`,
  );
  throw new InputError("gains", `are for ${got}, but the cell has ${wanted}`);
}
