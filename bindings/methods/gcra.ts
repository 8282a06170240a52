// The article's outer layer: hand out channels one at a time, each to the pair that raises the sum rate most.
import type { Layer } from "../core/exports/layer.js";
import type { Incumbent } from "../core/exports/incumbent.js";
import type { Presolve } from "../core/exports/presolve.js";
import { counted, InputError } from "../problem/errors.js";
import type { Problem } from "../problem/problem.js";
import type { SolveOptions } from "../problem/result.js";
import type { Algorithm, Run } from "./run.js";
import { type Counts, type InnerResult, LEAST_GAIN, scaOa, settle } from "./sca-oa.js";

/** The cuts and expansions take about 200 bytes a link. */
const MOST_LINKS = 2_500_000;
/** Each of up to NC steps visits every link, at about the cost of this many more pairs; past the limit that takes hours. */
const STEP_OVERHEAD = 20;
const MOST_VISITS = 2e10;
/** A step is given up when this many pairs, the best by the master's bounds, have each failed to raise the rate. */
const MOST_FAILURES = 3;
/** With so few channels, one wrong step or one poor local optimum of SCA costs several per cent. */
const FEW_CHANNELS = 10;
/** Floors that cost this share of the value have steered the steps more than the rates did. */
const DEAR_FLOORS = 0.22;
/** With more channels than this, moving one gains too little to pay for the trials. */
const MOST_REVISED_CHANNELS = 60;
/** The core's place for the last step's point. */
const LAST_STEP = 0;

const total = (counts: readonly number[]): number => counts.reduce((sum, count) => sum + count, 0);
const exactly = (counts: readonly number[]): Counts => ({ least: counts, most: counts, total: total(counts) });

type Search = Run<Layer & Incumbent & Presolve>;

/** Where the search stands. `pair` is the one that has just gained a channel, if any. */
interface Step extends InnerResult {
  pair: number | null;
  counts: readonly number[];
}

function record(run: Search, { pair, counts, sumRate, rounds }: Step): void {
  run.iterations.steps++;
  run.trace?.push({ pair, counts: [...counts], sumRate, rounds });
}

const settled = (run: Search, at: Step): Step => ({ ...at, ...settle(run, exactly(at.counts), at) });

const oneMoreEach = ({ served, problem }: Search, counts: readonly number[]): number[] =>
  counts.map((count, i) => (served[i] && count < problem.pairs.maxChannels[i] ? count + 1 : count));

const canBeMet = ({ problem }: Search, limits: Counts): boolean =>
  total(limits.least) <= limits.total && limits.total <= Math.min(total(limits.most), problem.channelCount);

/**
 * One SCA-OA whose master also picks the counts within `limits`, and so compares all candidates by their bounds. It starts
 * from the last point, or if `cold` from idle channels. The core goes back to the last point unless the trial is `taken`.
 */
function trial(run: Search, last: Step, limits: Counts, toBeat: number, cold = false): Step & { taken: boolean } {
  const { kernel } = run;
  kernel.keep(LAST_STEP);
  for (let raised = false; ; raised = true) {
    if (cold) kernel.restartLayer();
    const result = scaOa(run, limits, toBeat);
    const counts = last.counts.map((_, i) => kernel.currentCount(i));
    const pair = counts.findIndex((count, i) => count > last.counts[i]);
    const gains = result.value > toBeat;
    const taken = gains && (result.sumRate !== null || last.sumRate === null);
    if (!taken) kernel.resume(LAST_STEP);
    if (taken || !gains || raised) return { taken, pair: pair < 0 ? null : pair, counts, ...result };
    // A gain that gave up feasibility found a slight shortfall cheap.
    kernel.raisePenalty();
  }
}

/** One more channel. While many are free, a pair that was picked and failed is set aside, and the others try again. */
function step(run: Search, last: Step): Step | null {
  const { pairCount, channelCount } = run.problem;
  const most = oneMoreEach(run, last.counts);
  const limits = { least: last.counts, most, total: total(last.counts) + 1 };
  const tries = channelCount - limits.total >= pairCount ? MOST_FAILURES : 1;
  for (let failures = 0; failures < tries && canBeMet(run, limits); failures++) {
    const next = trial(run, last, limits, last.value);
    if (next.taken) return next;
    if (next.pair === null) break;
    most[next.pair]--;
  }
  return null;
}

/** One channel more, one fewer, one moved to each pair, and one moved from each; then cold starts, if asked for. */
function revisions(run: Search, counts: readonly number[], coldToo: boolean): { limits: Counts; cold: boolean }[] {
  const sum = total(counts);
  const more = oneMoreEach(run, counts);
  const fewer = counts.map((count, i) => (count > run.kernel.leastChannels(i) ? count - 1 : count));
  const added = { least: counts, most: more, total: sum + 1 };
  const removed = { least: fewer, most: counts, total: sum - 1 };
  const movedTo = more.flatMap((count, i) =>
    count > counts[i] ? [{ least: fewer.with(i, count), most: counts.with(i, count), total: sum }] : [],
  );
  const movedFrom = fewer.flatMap((count, i) =>
    count < counts[i] ? [{ least: counts.with(i, count), most: more.with(i, count), total: sum }] : [],
  );
  const coldMoves = run.problem.channelCount <= FEW_CHANNELS ? movedTo : [];
  const fromIdle = coldToo ? [exactly(counts), added, ...coldMoves] : [];
  return [
    ...[added, removed, ...movedTo, ...movedFrom].map((limits) => ({ limits, cold: false })),
    ...fromIdle.map((limits) => ({ limits, cold: true })),
  ].filter(({ limits }) => canBeMet(run, limits));
}

/** Tries the revisions in turn and takes each that gains, until all have failed in a row, or NC have been taken. */
function revise(run: Search, start: Step, coldToo: boolean): Step {
  let at = start;
  if (at.sumRate === null) {
    // The higher penalty lowers the point's value, so any round may replace it.
    run.kernel.raisePenalty();
    at = settled(run, { ...at, value: -Number.MAX_VALUE });
  }
  let list = revisions(run, at.counts, coldToo);
  for (let turn = 0, failures = 0, taken = 0; failures < list.length && taken < run.problem.channelCount; turn++) {
    const { limits, cold } = list[turn % list.length];
    const next = trial(run, at, limits, at.value + LEAST_GAIN * Math.abs(at.value), cold);
    failures = next.taken ? 0 : failures + 1;
    if (!next.taken) continue;
    taken++;
    record(run, at);
    at = settled(run, next);
    list = revisions(run, at.counts, coldToo);
  }
  return at;
}

/** While a floor is missed the value holds a penalty, so the same steps first shrink the shortfall. */
function climb(run: Search, start: Step): Step {
  let at = start;
  for (let next = step(run, at); next; next = step(run, at)) {
    record(run, at);
    at = next;
  }
  at = settled(run, at);
  const { channelCount, pairCount } = run.problem;
  const affordable = channelCount <= MOST_REVISED_CHANNELS;
  // In these cells SCA has poor local optima, which only a start from idle channels leaves.
  const rugged = channelCount <= FEW_CHANNELS || (affordable && run.kernel.costOfFloors() > DEAR_FLOORS * at.value);
  const crowded = affordable && channelCount <= 2 * pairCount;
  return at.sumRate === null || rugged || crowded ? revise(run, at, rugged) : at;
}

/** The article's start, a channel each, within a pair's limits. A pair with no rate floor must win its first in a step. */
function oneEach({ problem: { pairs }, served }: Run): number[] {
  return served.map((isServed, i) => {
    const wanted = pairs.minRate[i] > 0 ? 1 : 0;
    return isServed ? Math.min(Math.max(wanted, pairs.minChannels[i]), pairs.maxChannels[i]) : 0;
  });
}

function search(run: Search): void {
  const { kernel, options, served, iterations } = run;
  for (const name of ["steps", "scaRounds", "nlps", "masters"]) iterations[name] ??= 0;
  if (options.trace) run.trace = [];
  const counts = options.counts?.map((count, i) => (served[i] ? count : 0)) ?? oneEach(run);
  kernel.startLayer();
  const first = { pair: null, counts, ...scaOa(run, exactly(counts)) };
  const finish = options.counts ? settled : climb;
  record(run, first.value > -Infinity ? finish(run, first) : first);
  kernel.reportLayerFloors();
  iterations.interiorSteps = kernel.nlpSteps();
  iterations.masterNodes = kernel.masterNodes();
  iterations.masterColumns = kernel.masterColumns();
}

function checkCounts({ pairCount, channelCount, pairs }: Problem, counts: readonly number[]): void {
  if (counts.length !== pairCount) {
    throw new InputError("options.counts", `has ${counted(counts.length, "count")} for ${counted(pairCount, "pair")}`);
  }
  if (total(counts) > channelCount) {
    throw new InputError(
      "options.counts",
      `asks for ${counted(total(counts), "channel")}, and the cell has ${channelCount}`,
    );
  }
  counts.forEach((count, i) => {
    const limit = count < pairs.minChannels[i] ? "minChannels" : count > pairs.maxChannels[i] ? "maxChannels" : null;
    if (limit) throw new InputError(`options.counts[${i}]`, `is ${count}, and pairs.${limit} is ${pairs[limit][i]}`);
  });
}

function check(problem: Problem, { counts }: SolveOptions): void {
  const { pairCount, channelCount, objective, cellular } = problem;
  const refuse = (reason: string): never => {
    throw new InputError("options.method", `gcra ${reason}; use the method dual`);
  };
  if (objective !== "sum-rate") refuse(`maximises the sum rate, and this instance's objective is ${objective}`);
  if (cellular.weight.some((weight) => weight > 0)) refuse("counts only the pairs' rates, and cellular.weight is set");
  if (problem.pairs.receiver.includes("time-switching"))
    refuse("is for power splitting, and pairs.receiver asks for time switching");
  const byPatience = Math.sqrt(MOST_VISITS / (pairCount + STEP_OVERHEAD));
  const mostUsers = Math.floor(Math.min(MOST_LINKS / pairCount, byPatience));
  if (channelCount > mostUsers) {
    refuse(
      `takes at most ${mostUsers} cellular users with ${counted(pairCount, "pair")}, and this cell has ${channelCount}`,
    );
  }
  if (counts) checkCounts(problem, counts);
}

export const gcra: Algorithm<Layer & Incumbent & Presolve> = {
  proves: false,
  takes: ["start"],
  keepsOnePair: true,
  check,
  search,
};
