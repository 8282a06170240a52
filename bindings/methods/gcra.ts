// The article's outer layer: hand out channels one at a time, each to the pair that raises the sum rate most.
import type { Layer } from "../core/exports/layer.js";
import { counted, InputError } from "../problem/errors.js";
import type { Problem } from "../problem/problem.js";
import type { SolveOptions } from "../problem/result.js";
import type { Algorithm, Run } from "./run.js";
import { type InnerResult, promise, scaOa, settle } from "./sca-oa.js";

/** GCRA solves about one MILP a link, each on a dense tableau; past these sizes that takes minutes. */
const MOST_LINKS = 1200;
const MOST_CHANNELS = 150;
/** The core's places for the last step's point, and for the best candidate of this step. */
const LAST_STEP = 0;
const STEP_BEST = 1;

const total = (counts: readonly number[]): number => counts.reduce((sum, count) => sum + count, 0);
const withOneMore = (counts: readonly number[], pair: number): number[] => counts.with(pair, counts[pair] + 1);

function record(run: Run<Layer>, pair: number | null, counts: readonly number[], { rounds }: InnerResult): void {
  run.iterations.steps++;
  run.trace?.push({
    pair,
    counts: [...counts],
    sumRate: rounds.at(-1)?.objective ?? null,
    rounds,
  });
}

/** Tries one more channel for each pair, most promising first, and skips those whose bound cannot win. */
function bestCandidate(
  run: Run<Layer>,
  counts: readonly number[],
  toBeat: number,
): (InnerResult & { pair: number }) | null {
  const { kernel } = run;
  kernel.keep(LAST_STEP);
  kernel.convexify();
  const candidates = counts
    .map((_, pair) => ({ pair, bound: run.served[pair] ? promise(run, withOneMore(counts, pair)) : -Infinity }))
    .sort((a, b) => b.bound - a.bound || a.pair - b.pair);
  let best = null;
  for (const { pair, bound } of candidates) {
    if (bound <= toBeat) break;
    kernel.resume(LAST_STEP);
    const result = scaOa(run, withOneMore(counts, pair), toBeat);
    if (result.value <= toBeat) continue;
    toBeat = result.value;
    best = { ...result, pair };
    kernel.keep(STEP_BEST);
  }
  kernel.resume(best ? STEP_BEST : LAST_STEP);
  return best;
}

/** One channel each. If that misses a demand, pairs that ask for no rate may start with none. */
function start(run: Run<Layer>): { counts: number[]; result: InnerResult } {
  const { kernel, problem, options, served } = run;
  const counts = served.map((isServed, i) => (isServed ? (options.counts?.[i] ?? 1) : 0));
  kernel.startLayer();
  const result = scaOa(run, counts);
  const fewer = counts.map((count, i) => (problem.pairs.minRate[i] > 0 ? count : 0));
  if (options.counts || kernel.isFeasible() || total(fewer) === total(counts)) return { counts, result };
  kernel.keep(LAST_STEP);
  kernel.startLayer();
  const other = scaOa(run, fewer);
  if (other.value > result.value) return { counts: fewer, result: other };
  kernel.resume(LAST_STEP);
  return { counts, result };
}

/** While a demand is missed the value holds a penalty, so the same steps first shrink the shortfall. */
function search(run: Run<Layer>): void {
  const { kernel, problem, options } = run;
  for (const name of ["steps", "scaRounds", "nlps", "masters"]) run.iterations[name] ??= 0;
  if (options.trace) run.trace = [];
  let { counts, result } = start(run);
  let pair: number | null = null;
  while (!options.counts && total(counts) < problem.cellularCount && result.value > -Infinity && !run.watch.stopped) {
    const best = bestCandidate(run, counts, result.value);
    if (!best) break;
    record(run, pair, counts, result);
    result = best;
    pair = best.pair;
    counts = withOneMore(counts, pair);
  }
  record(run, pair, counts, result.value > -Infinity ? settle(run, counts, result) : result);
  kernel.blameLayer();
  run.iterations.interiorSteps = kernel.nlpSteps();
  run.iterations.masterNodes = kernel.masterNodes();
}

function check({ pairCount, cellularCount }: Problem, { counts }: SolveOptions): void {
  if (pairCount * cellularCount > MOST_LINKS || cellularCount > MOST_CHANNELS) {
    const limit = `${MOST_LINKS} links (pairs x cellular users) and ${MOST_CHANNELS} cellular users`;
    throw new InputError(
      "options.method",
      `gcra takes at most ${limit}, and this cell is ${pairCount} x ${cellularCount}; use the method dual`,
    );
  }
  if (!counts) return;
  if (counts.length !== pairCount) {
    throw new InputError("options.counts", `has ${counted(counts.length, "count")} for ${counted(pairCount, "pair")}`);
  }
  if (total(counts) > cellularCount) {
    throw new InputError(
      "options.counts",
      `asks for ${counted(total(counts), "channel")}, and the cell has ${cellularCount}`,
    );
  }
}

export const gcra: Algorithm<Layer> = { proves: false, check, search };
