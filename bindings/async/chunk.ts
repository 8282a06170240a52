// The thread's side of a batch: solves or evaluates a chunk of drops.
import * as v from "valibot";
import type { Core } from "../core/core.js";
import { parseJson } from "../files/formats/json.js";
import { evaluateGiven } from "../input/allocation.js";
import { gainsOfDrop } from "../input/batch-gains.js";
import { allocationOfDrop, entryOfDrop, rowOfDrop } from "../input/batch-rows.js";
import { valuesOfDrop, withValues } from "../input/batch-values.js";
import { parseInstance, withGains } from "../input/instance.js";
import { parseOptions } from "../input/options.js";
import { numberBetween, section, validate } from "../input/validate.js";
import { checkSolve, solveProblem } from "../methods/solve.js";
import { InputError, type Warn } from "../problem/errors.js";
import type { Problem } from "../problem/problem.js";
import type { SolveOptions } from "../problem/result.js";
import { outcomeColumns } from "./columns.js";
import { type Job, type Outcome, outcomeLines, tallyOf } from "./outcome.js";
import { type Chunk, type ChunkAnswer, kindOfWarning, type Prepared } from "./tasks.js";

const evaluateSchema = section({ tolerance: v.optional(numberBetween(0, 1)) });

/** Validates what all drops share. The instance's gains are stand-ins, so nothing is said of their values. */
export function prepare(job: Job, instance: unknown): Prepared {
  const warnings: string[] = [];
  const options = parseOptions(job.solve);
  validate(evaluateSchema, job.evaluate ?? {}, "options");
  const warn: Warn = (message) => message.startsWith("gains") || warnings.push(message);
  const shared = instance === undefined ? undefined : parseInstance(instance, warn);
  if (shared && job.solve) checkSolve(shared, options);
  return { shared, warnings };
}

function problemOf({ drops }: Chunk, k: number, warn?: Warn): Problem {
  if (!Array.isArray(drops)) {
    const { shared, own } = drops;
    const gains = gainsOfDrop(drops.gains, k);
    if (!own) return withGains(shared, gains, warn);
    return parseInstance({ ...withValues(own.instance, valuesOfDrop(own.values, k)), gains }, warn);
  }
  const drop = drops[k];
  if ("field" in drop) throw new InputError(drop.field, drop.detail);
  return parseInstance("text" in drop ? parseJson(drop.text, "instance") : drop.instance, warn);
}

/** A drop that is given no assignment has no channel reused, as a row of -1 in an array says. */
function optionsOf({ extras }: Chunk, k: number, problem: Problem, shared: SolveOptions): SolveOptions {
  const { owners, starts, seeds, admits } = extras;
  if (!owners && !starts && !seeds && !admits) return shared;
  const own = Object.assign({}, shared) as Record<string, unknown>;
  if (owners) own.owner = rowOfDrop(owners, k) ?? new Array<null>(problem.channelCount).fill(null);
  if (starts) own.start = allocationOfDrop(starts, k) ?? undefined;
  if (seeds) own.seed = entryOfDrop(seeds, k);
  if (admits) own.admit = Boolean(entryOfDrop(admits, k));
  return parseOptions(own);
}

/** Only a fault in the drop's own input becomes its outcome. Any other fails the chunk, and so the batch. */
function outcomeOf(core: Core, chunk: Chunk, k: number, options?: SolveOptions, warn?: Warn): Outcome {
  const { drops, extras } = chunk;
  const outcome: Outcome = {};
  const setSize = ({ pairCount, channelCount, cellularCount, pairsPerChannel }: Problem): unknown =>
    (outcome.size = { pairCount, channelCount, cellularCount, pairsPerChannel });
  try {
    if (!Array.isArray(drops)) setSize(drops.shared);
    const problem = problemOf(chunk, k, warn);
    setSize(problem);
    if (extras.allocations) {
      const allocation = allocationOfDrop(extras.allocations, k);
      outcome.evaluation =
        allocation === null ? null : evaluateGiven(problem, allocation, { ...chunk.job.evaluate, warn });
    }
    if (options) outcome.result = solveProblem(core, problem, optionsOf(chunk, k, problem, options));
    return outcome;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { size: outcome.size, refusal: { field: error.field, detail: error.detail } };
  }
}

export function solveChunk(core: Core, chunk: Chunk, transfer: (buffer: ArrayBuffer) => void): ChunkAnswer {
  const start = performance.now();
  const { job, form, first, count } = chunk;
  const options = job.solve && parseOptions(job.solve);
  const warnings = new Map<string, ChunkAnswer["warnings"][number]>();
  const outcomes: Outcome[] = [];
  const warn: Warn = (message) => {
    const kind = kindOfWarning(message);
    if (!warnings.has(kind)) warnings.set(kind, { index: first + outcomes.length, message });
  };
  for (let k = 0; k < count; k++) {
    outcomes.push(outcomeOf(core, chunk, k, options, chunk.wantsWarnings ? warn : undefined));
  }

  let packed: ChunkAnswer["packed"] = outcomes;
  if (form === "lines") packed = outcomeLines(outcomes, job, first);
  if (form === "columns") {
    packed = outcomeColumns(outcomes, job);
    for (const { data } of Object.values(packed)) if (!Array.isArray(data)) transfer(data.buffer);
  }
  const seconds = (performance.now() - start) / 1000;
  return { packed, tally: tallyOf(outcomes, first), warnings: [...warnings.values()], seconds };
}
