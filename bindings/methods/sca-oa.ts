// The inner layer: the best allocation in which each pair has a given number of channels.
import type { ScaRound } from "../problem/result.js";
import { type Bounds, outerApproximation } from "./outer-approximation.js";
import type { Run } from "./run.js";

/** OA stops at this relative gap, and SCA when a round gains less than this share. */
export const TOLERANCE = 1e-3;
const MOST_ROUNDS = 12;
/** The core's place for the best NLP solution of a round. */
const ROUND_BEST = 2;

export interface InnerResult {
  /** In nats: the true sum rate, or under it by a penalty if a demand is missed. */
  value: number;
  rounds: ScaRound[];
}

function convexify({ kernel }: Run, counts: readonly number[]): void {
  counts.forEach((count, pair) => kernel.setCount(pair, count));
  kernel.convexify();
}

/** The first master's value for these counts: a bound on the first round, at the cost of one linear program. */
export function promise(run: Run, counts: readonly number[]): number {
  counts.forEach((count, pair) => run.kernel.setCount(pair, count));
  run.kernel.addFirstCut();
  return run.kernel.solveMaster(-Infinity, 0);
}

/** One convex MINLP. From the second round on, the current assignment has the right counts and is solved first. */
function solveConvexified(run: Run, first: boolean, useless: number): Bounds[] {
  const { kernel, iterations } = run;
  const nlp = {
    solve: () => (iterations.nlps++, kernel.solveNlp(true)),
    keep: () => kernel.keepNlp(ROUND_BEST),
  };
  const master = {
    addCut: () => kernel.addCut() === 1,
    solve: (cutoff: number) => (iterations.masters++, kernel.solveMaster(cutoff, cutoff > -Infinity ? 0.5 * TOLERANCE * Math.abs(cutoff) : 0)),
  };
  const known = first ? -Infinity : (iterations.nlps++, kernel.solveNlp(false));
  if (known === -Infinity) {
    kernel.addFirstCut();
  } else {
    nlp.keep();
    master.addCut();
  }
  return outerApproximation(nlp, master, known, useless, TOLERANCE);
}

/** Moves the core's current point to the result. It gives up if the first round cannot beat `useless`. */
export function scaOa(run: Run, counts: readonly number[], useless = -Infinity): InnerResult {
  const { kernel, bitsPerNat } = run;
  const inBits = (nats: number): number | null => (nats > -Infinity ? nats * bitsPerNat : null);
  const rounds: ScaRound[] = [];
  let value = -Infinity;
  while (rounds.length < MOST_ROUNDS && !run.watch.stopped) {
    run.iterations.scaRounds++;
    convexify(run, counts);
    const first = rounds.length === 0;
    const history = solveConvexified(run, first, first ? useless : -Infinity);
    if (!(history[history.length - 1].lower > value)) break;
    const previous = value;
    kernel.resume(ROUND_BEST);
    value = kernel.judge();
    rounds.push({
      objective: kernel.isFeasible() ? inBits(value) : null,
      bounds: history.map(({ lower, upper }) => ({ lower: inBits(lower), upper: inBits(upper) })),
    });
    if (value - previous <= TOLERANCE * Math.abs(value)) break;
  }
  return { value, rounds };
}
