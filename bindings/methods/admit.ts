// Serves as many pairs as possible, and among such sets the one with the highest value.
import type { Kernel } from "../core/exports/index.js";
import { needsSharedSolver } from "../core/solvers.js";
import type { Reason } from "../problem/result.js";
import { attempt, type Outcome } from "./attempt.js";
import { better, readFound } from "./found.js";
import { displaced, shortUsers } from "./reasons.js";
import type { Algorithm, Found, Run } from "./run.js";
import { readCandidate, salvage } from "./salvage.js";
import { dual, exact, local, scout } from "./stages.js";

/** Sets of pairs are tried one by one only while their number times the cell's links stays under this. */
const ENUMERATION_LINKS = 40_000;
const LEAST_TAKE_BACKS = 4;
/** In a large cell, one round leaves out up to this share of the pairs: those that the prices point to. */
const BATCH_SHARE = 0.05;

export interface Admission extends Outcome {
  /** No larger set can be served, and no other set of this size beats this one by more than the gap. */
  choiceProved: boolean;
}

interface Choice {
  pairs: number[];
  outcome: Outcome;
}

const valueOf = ({ outcome }: Choice): number => outcome.found?.measurement.value ?? -Infinity;

function serveOnly(run: Run<Kernel>, pairs: readonly number[]): void {
  run.served.fill(false);
  for (const i of pairs) run.served[i] = true;
  run.served.forEach((served, i) => run.kernel.serve(i, served));
}

function tryPairs(run: Run<Kernel>, algorithm: Algorithm, pairs: number[]): Choice {
  serveOnly(run, pairs);
  run.iterations.admissions = (run.iterations.admissions ?? 0) + 1;
  return { pairs, outcome: attempt(run, algorithm) };
}

function pairsOf({ served }: Run, { allocation }: Found): number[] {
  const unserved = new Set(allocation.unserved);
  return [...served.keys()].filter((i) => !unserved.has(i));
}

/** Goes on from the salvaged allocation, if that serves more than `count` pairs. */
function trySalvaged(run: Run<Kernel>, algorithm: Algorithm, count: number): Choice | undefined {
  const { found } = run.kept;
  const pairs = found ? pairsOf(run, found) : [];
  if (!found || pairs.length <= count) return undefined;
  const choice = tryPairs({ ...run, start: found.allocation }, algorithm, pairs);
  return choice.outcome.found ? choice : undefined;
}

function without(pairs: readonly number[], reasons: readonly Reason[]): number[] {
  const named = new Set(reasons.map(({ index }) => index));
  return pairs.filter((i) => !named.has(i));
}

/** Leaves out the pairs that no set can serve, and tries the rest. Each takes its energy with it, which may doom others. */
function dropHopeless(run: Run<Kernel>, algorithm: Algorithm, reasons: Reason[]): Choice {
  let choice = tryPairs(run, algorithm, [...run.served.keys()]);
  for (;;) {
    const hopeless = choice.outcome.reasons.filter(({ attainable }) => attainable !== null);
    if (!choice.outcome.infeasible || hopeless.length === 0) return choice;
    reasons.push(...hopeless);
    choice = tryPairs(run, algorithm, without(choice.pairs, hopeless));
  }
}

/** Leaves out the pairs that the failures point to, until the rest can be served. */
function dropUntilServed(run: Run<Kernel>, algorithm: Algorithm, first: Choice, reasons: Reason[]): Choice {
  let choice = first;
  while (!choice.outcome.found && choice.outcome.reasons.length > 0 && !run.watch.stopped) {
    const crowded = choice.outcome.crowded;
    const blamed = choice.outcome.reasons.slice(0, crowded ? undefined : 1 + BATCH_SHARE * choice.pairs.length);
    reasons.push(...blamed);
    const rest = without(choice.pairs, blamed);
    choice = trySalvaged(run, algorithm, rest.length) ?? tryPairs(run, algorithm, rest);
  }
  return choice;
}

/** Takes left-out pairs back in the order given, as far as `tries` go: in groups, which halve at each failure. */
function takeBack(run: Run<Kernel>, algorithm: Algorithm, start: Choice, leftOut: number[], tries: number): Choice {
  let choice = start;
  let size = Math.ceil(leftOut.length / 4);
  // With one pair left out, taking it back is the very attempt that failed.
  if (leftOut.length === 1) return choice;
  for (let next = 0, tried = 1; next < leftOut.length && tried <= tries && !run.watch.stopped; tried++) {
    const larger = tryPairs(run, algorithm, [...choice.pairs, ...leftOut.slice(next, next + size)]);
    if (larger.outcome.found) choice = larger;
    if (larger.outcome.found || size === 1) next += size;
    else size = Math.ceil(size / 2);
  }
  return choice;
}

function* subsets(items: readonly number[], size: number, from = 0): Generator<number[]> {
  if (size === 0) return yield [];
  for (let k = from; k + size <= items.length; k++) {
    for (const rest of subsets(items, size - 1, k + 1)) yield [items[k], ...rest];
  }
}

/** How many sets of `count` items have `size` or more of them. */
function setsOfAtLeast(size: number, count: number): number {
  let sum = 0;
  for (let left = 0, ways = 1; left <= count - size; ways = (ways * (count - left)) / ++left) sum += ways;
  return sum;
}

/** Tries every set, largest first, down to the size of the best one. A silent pair sends no energy, so none is skipped. */
function enumerate(
  run: Run<Kernel>,
  algorithm: Algorithm,
  candidates: number[],
  start: Choice,
): { best: Choice; proved: boolean } {
  let best = start;
  let proved = true;
  for (let size = candidates.length; size >= best.pairs.length; size--) {
    let highest = 0;
    for (const pairs of subsets(candidates, size)) {
      if (run.watch.stopped) return { best, proved: false };
      const choice = tryPairs(run, algorithm, pairs);
      if (choice.outcome.found && (size > best.pairs.length || valueOf(choice) >= valueOf(best))) best = choice;
      if (!choice.outcome.infeasible) highest = Math.max(highest, choice.outcome.bound, Number.MIN_VALUE);
    }
    const reached = size === best.pairs.length ? Math.max(valueOf(best) / (1 - run.gap), Number.MIN_VALUE) : 0;
    proved &&= highest <= reached;
  }
  return { best, proved };
}

function choosePairs(run: Run<Kernel>, algorithm: Algorithm): { best: Choice; proved: boolean } {
  const { reasons } = run.kept;
  const thorough = algorithm === exact ? dual : algorithm;
  const quick = algorithm === local && needsSharedSolver(run.problem) ? scout : thorough;
  const tries = ENUMERATION_LINKS / (run.problem.pairCount * run.problem.channelCount);

  const first = dropHopeless(run, thorough, reasons);
  const candidates = first.pairs;
  let best = dropUntilServed(run, quick, first, reasons);
  if (!best.outcome.found) return { best, proved: false };
  const proved = best.pairs.length === candidates.length;
  const affordable = (): boolean => setsOfAtLeast(best.pairs.length, candidates.length) <= tries;
  if (!proved && !affordable()) {
    // The last to be blamed are the likeliest to fit.
    const blamed = reasons.flatMap(({ index, attainable }) => (attainable === null ? [index] : [])).reverse();
    const served = new Set(best.pairs);
    const leftOut = [...new Set([...blamed, ...without(candidates, reasons)])].filter((i) => !served.has(i));
    best = takeBack(run, quick, best, leftOut, LEAST_TAKE_BACKS + 10 * tries);
  }
  if (algorithm !== exact && (proved || !affordable())) return { best, proved };
  return enumerate(run, algorithm === exact ? exact : quick, candidates, best);
}

/** An allocation of which nothing is proved. */
function unproved(run: Run<Kernel>, found: Found | null): Admission {
  const reasons = found ? reasonsForLeavingOut(run, pairsOf(run, found)) : run.kept.reasons.slice();
  return { found, bound: Infinity, infeasible: false, reasons, choiceProved: false };
}

/** For `progress.best()`. The core's bound is for pairs that may not be those of the best allocation, and is left out. */
export function admissionSoFar(run: Run<Kernel>, algorithm: Algorithm): Admission {
  const { kept } = run;
  const latest = readFound(run) ?? (algorithm.salvages ? salvage(run, readCandidate(run)) : null);
  kept.shown = better(better(kept.shown, kept.found), latest);
  return unproved(run, kept.shown);
}

export function admit(run: Run<Kernel>, algorithm: Algorithm): Admission {
  const users = shortUsers(run);
  if (users.length > 0) return { found: null, bound: Infinity, infeasible: true, reasons: users, choiceProved: false };
  const { kept, watch } = run;
  const chosen = choosePairs(run, algorithm);
  let { best } = chosen;
  if (!chosen.proved && !watch.stopped)
    best = trySalvaged(run, algorithm, best.outcome.found ? best.pairs.length : -1) ?? best;
  const found = watch.stopped ? better(better(best.outcome.found, kept.found), kept.shown) : best.outcome.found;
  if (!found || found !== best.outcome.found) return unproved(run, found);
  return { choiceProved: chosen.proved, ...best.outcome, reasons: reasonsForLeavingOut(run, best.pairs) };
}

/** One reason or more for each pair that is left out, and none for the others. */
function reasonsForLeavingOut(run: Run<Kernel>, pairs: number[]): Reason[] {
  const served = new Set(pairs);
  const own = run.served.map((): Reason[] => []);
  for (const reason of run.kept.reasons) own[reason.index].push(reason);
  return own.flatMap((reasons, i) => (served.has(i) ? [] : reasons.length > 0 ? reasons : [displaced(run.problem, i)]));
}
