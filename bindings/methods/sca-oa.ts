// The inner layer: the best allocation in which each pair has a given number of channels.
import type { Layer } from "../core/exports/layer.js";
import type { Problem } from "../problem/problem.js";
import type { ScaRound } from "../problem/result.js";
import { type Bounds, type Master, type Nlp, outerApproximation } from "./outer-approximation.js";
import type { Run } from "./run.js";

/** The relative gap at which OA's bounds have met. */
const OA_TOLERANCE = 5e-3;
/** The master gives up its search for the optimum, and for a proof, after this many nodes. */
const masterNodes = ({ cellularCount }: Problem): number => Math.max(100, 3 * cellularCount);
/** A surrogate within this share of the true rate is tight enough to compare two candidates by. */
const TIGHT = 2e-3;
/** SCA has settled when a round gains less than this share. */
const SETTLED = 1e-5;
const MOST_ROUNDS = 20;
/** The core's place for the best NLP solution of a round. */
const ROUND_BEST = 2;

export interface InnerResult {
  /** In nats: the true sum rate, or under it by a penalty if a demand is missed. */
  value: number;
  rounds: ScaRound[];
}

function setCounts({ kernel }: Run<Layer>, counts: readonly number[]): void {
  counts.forEach((count, pair) => kernel.setCount(pair, count));
}

/** The first master's value for these counts, after `convexify`: a bound on the first round, from one linear program. */
export function promise(run: Run<Layer>, counts: readonly number[]): number {
  setCounts(run, counts);
  run.kernel.addFirstCut();
  return run.kernel.solveMaster(-Infinity, masterNodes(run.problem));
}

/** One convex MINLP. If the current point has the right counts, its assignment is solved first. */
function solveConvexified(
  { kernel, iterations, problem }: Run<Layer>,
  fromCurrent: boolean,
  useless: number,
): Bounds[] {
  const solveNlp = (fromMaster: boolean): number => {
    iterations.nlps++;
    return kernel.solveNlp(fromMaster);
  };
  const nlp: Nlp = { solve: () => solveNlp(true), keep: () => kernel.keepNlp(ROUND_BEST) };
  const master: Master = {
    addCut: () => kernel.addCut() === 1,
    solve(cutoff) {
      iterations.masters++;
      return kernel.solveMaster(cutoff, masterNodes(problem));
    },
  };
  const known = fromCurrent ? solveNlp(false) : -Infinity;
  if (known === -Infinity) {
    kernel.addFirstCut();
  } else {
    nlp.keep();
    master.addCut();
  }
  return outerApproximation(nlp, master, known, useless, OA_TOLERANCE);
}

/** Convexify, solve, and tighten at the solution, until `done`. Moves the core's current point to the result. */
function iterate(
  run: Run<Layer>,
  start: InnerResult,
  useless: number,
  done: (value: number, surrogate: number, previous: number) => boolean,
): InnerResult {
  const { kernel, bitsPerNat } = run;
  const inBits = (nats: number): number | null => (nats > -Infinity ? nats * bitsPerNat : null);
  const rounds = [...start.rounds];
  let { value } = start;
  for (let round = 0; round < MOST_ROUNDS && !run.watch.stopped; round++) {
    run.iterations.scaRounds++;
    kernel.convexify();
    const history = solveConvexified(run, value > -Infinity, useless);
    const surrogate = history[history.length - 1].lower;
    if (!(surrogate > value)) break;
    const previous = value;
    kernel.resume(ROUND_BEST);
    value = kernel.judge();
    rounds.push({
      objective: kernel.isFeasible() ? inBits(value) : null,
      bounds: history.map(({ lower, upper }) => ({ lower: inBits(lower), upper: inBits(upper) })),
    });
    if (done(value, surrogate, previous)) break;
  }
  return { value, rounds };
}

/** SCA-OA for new counts, far enough to compare them with others. Assignments at or under `useless` are not sought. */
export function scaOa(run: Run<Layer>, counts: readonly number[], useless = -Infinity): InnerResult {
  setCounts(run, counts);
  return iterate(
    run,
    { value: -Infinity, rounds: [] },
    useless,
    (value, surrogate, previous) =>
      (run.kernel.isFeasible() ? value - surrogate : value - previous) <= TIGHT * Math.abs(value),
  );
}

/** Goes on from the current point, which has these counts, until the rate settles. */
export function settle(run: Run<Layer>, counts: readonly number[], result: InnerResult): InnerResult {
  setCounts(run, counts);
  return iterate(run, result, -Infinity, (value, _, previous) => value - previous <= SETTLED * Math.abs(value));
}
