import type { Kernel } from "../core/exports/index.js";
import type { Core } from "../core/core.js";
import { InputError } from "../problem/errors.js";
import type { Problem } from "../problem/problem.js";
import { type Method, type Result, RESULT_FORMAT, type SolveOptions, type Status } from "../problem/result.js";
import { type Admission, admit } from "./admit.js";
import { attempt } from "./attempt.js";
import { equalSplit, oneToOne, pbsa } from "./baselines.js";
import { dual } from "./dual.js";
import { exact, EXACT_TIME_LIMIT } from "./exact.js";
import { gcra } from "./gcra.js";
import type { Algorithm, Run } from "./run.js";
import { gapOf, Watch } from "./watch.js";

const DEFAULT_GAP = 0.001;

const ALGORITHMS: Record<Method, Algorithm> = {
  dual,
  exact,
  gcra,
  "one-to-one": oneToOne,
  "equal-split": equalSplit,
  pbsa,
};

function statusOf({ found, infeasible, choiceProved }: Admission, gap: number | null, wanted: number): Status {
  if (!found) return infeasible ? "infeasible" : "not-found";
  return gap !== null && gap <= wanted && choiceProved ? "optimal" : "feasible";
}

function resultOf(run: Run<Kernel>, method: Method, outcome: Admission): Result {
  const { kernel } = run;
  const measurement = outcome.found?.measurement;
  const sumRate = measurement?.sumRate ?? null;
  const upperBound = outcome.infeasible || outcome.bound === Infinity ? null : Math.max(outcome.bound, sumRate ?? 0);
  const gap = gapOf(sumRate, upperBound);
  const result: Result = {
    format: RESULT_FORMAT,
    method,
    status: statusOf(outcome, gap, run.gap),
    stopReason: run.watch.stopReason,
    sumRate,
    value: sumRate,
    upperBound,
    gap,
    allocation: outcome.found?.allocation ?? null,
    pairRates: measurement?.pairRates ?? null,
    harvests: measurement?.harvests ?? null,
    cellularRates: measurement?.cellularRates ?? null,
    reasons: outcome.reasons,
    iterations: {
      pricePasses: kernel.pricePasses(),
      nodes: kernel.nodes(),
      interiorSteps: kernel.polishSteps(),
      ...run.iterations,
    },
  };
  if (run.options.trace && method === "gcra") result.trace = outcome.trace ?? [];
  return result;
}

function serveAll(run: Run<Kernel>, algorithm: Algorithm): Admission {
  // In Node 20, a literal that opens with a spread makes a hidden class at each call, and a long study's heap swells.
  return { choiceProved: true, ...attempt(run, algorithm) };
}

/** Solves a validated problem with validated options. */
export function solveProblem(core: Core, problem: Problem, options: SolveOptions): Result {
  const method = options.method ?? (options.counts ? "gcra" : "dual");
  const algorithm = ALGORITHMS[method];
  if (options.counts && method !== "gcra")
    throw new InputError("options.counts", `is for the method gcra, not ${method}`);
  algorithm.check?.(problem, options);
  const bitsPerNat = problem.bandwidth / Math.LN2;
  const timeLimit = options.timeLimit ?? (method === "exact" ? EXACT_TIME_LIMIT : Infinity);
  const watch = new Watch(bitsPerNat, timeLimit, options.onProgress);
  const run: Run<Kernel> = {
    core,
    kernel: core.kernel,
    problem,
    options,
    gap: options.gap ?? DEFAULT_GAP,
    watch,
    bitsPerNat,
    served: new Array<boolean>(problem.pairCount).fill(true),
    iterations: {},
  };
  return core.with(problem, watch.keepGoing, () =>
    resultOf(run, method, options.admit ? admit(run, algorithm) : serveAll(run, algorithm)),
  );
}
