// The article's outer layer: hand out channels one at a time, each to the pair that raises the sum rate most.
import { counted, InputError } from "../problem/errors.js";
import type { Problem } from "../problem/problem.js";
import type { SolveOptions } from "../problem/result.js";
import type { Algorithm, Run } from "./run.js";
import { type InnerResult, promise, scaOa } from "./sca-oa.js";

/** GCRA solves about one MILP a link, each on a dense tableau; past these sizes that takes minutes. */
const MOST_LINKS = 4000;
const MOST_CHANNELS = 400;
/** The core's places for the last step's point, and for the best candidate of this step. */
const LAST_STEP = 0;
const STEP_BEST = 1;

const withOneMore = (counts: readonly number[], pair: number): number[] => counts.with(pair, counts[pair] + 1);

function record(run: Run, pair: number | null, counts: readonly number[], { value, rounds }: InnerResult): void {
  run.iterations.steps++;
  run.trace?.push({
    pair,
    counts: [...counts],
    sumRate: run.kernel.isFeasible() ? value * run.bitsPerNat : null,
    rounds,
  });
}

/** Tries one more channel for each pair, most promising first, and skips those whose bound cannot win. */
function bestCandidate(run: Run, counts: readonly number[], toBeat: number): (InnerResult & { pair: number }) | null {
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

/** While a demand is missed the value holds a penalty, so the same steps first shrink the shortfall. */
function search(run: Run): void {
  const { kernel, problem, options } = run;
  for (const name of ["steps", "scaRounds", "nlps", "masters"]) run.iterations[name] ??= 0;
  if (options.trace) run.trace = [];
  kernel.startLayer();
  let counts = run.served.map((served, i) =>
    served ? (options.counts?.[i] ?? Number(problem.pairs.minRate[i] > 0)) : 0,
  );
  let result = scaOa(run, counts);
  record(run, null, counts, result);
  let free = options.counts ? 0 : problem.cellularCount - counts.reduce((sum, count) => sum + count, 0);
  for (; free > 0 && result.value > -Infinity && !run.watch.stopped; free--) {
    const best = bestCandidate(run, counts, result.value);
    if (!best) break;
    counts = withOneMore(counts, best.pair);
    result = best;
    record(run, best.pair, counts, best);
  }
  kernel.adoptLayerPrices();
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
  const total = counts.reduce((sum, count) => sum + count, 0);
  if (total > cellularCount) {
    throw new InputError("options.counts", `asks for ${counted(total, "channel")}, and the cell has ${cellularCount}`);
  }
}

export const gcra: Algorithm = { proves: false, check, search };
