import type { Kernel } from "../core/exports/index.js";
import type { Core } from "../core/core.js";
import { valueUnit } from "../core/packing.js";
import { parseAllocation } from "../input/allocation.js";
import { parseAssignment } from "../input/assignment.js";
import { isGiven } from "../input/lists.js";
import { toAllocation } from "../problem/allocation.js";
import { InputError } from "../problem/errors.js";
import type { Problem } from "../problem/problem.js";
import { gapOf, type Method, type Result, RESULT_FORMAT, type SolveOptions, type Status } from "../problem/result.js";
import { type Admission, admissionSoFar, admit } from "./admit.js";
import { attempt, type Outcome } from "./attempt.js";
import { equalSplit, greedy, oneToOne, pbsa, random, randomSharing } from "./baselines.js";
import { better, boundBeside, readFound } from "./found.js";
import { gcra } from "./gcra.js";
import { LINK_BASELINES } from "./link-baselines.js";
import { blamingTheMethod, restate, rootBound, withOnePair, withoutProof } from "./one-pair.js";
import type { Algorithm, Run } from "./run.js";
import { checkSharedSize, fitsSharedSolver } from "./size.js";
import { dual, exact, EXACT_TIME_LIMIT, local } from "./stages.js";
import { Watch } from "./watch.js";

export const DEFAULT_GAP = 0.001;

const ALGORITHMS: Record<Method, Algorithm> = {
  local,
  dual,
  exact,
  gcra,
  "one-to-one": oneToOne,
  "equal-split": equalSplit,
  pbsa,
  random,
  greedy,
  "random-sharing": randomSharing,
  ...LINK_BASELINES,
};

function statusOf({ found, infeasible, choiceProved }: Admission, gap: number | null, wanted: number): Status {
  if (!found) return infeasible ? "infeasible" : "not-found";
  return gap !== null && gap <= wanted && choiceProved ? "optimal" : "feasible";
}

function resultOf(run: Run<Kernel>, method: Method, outcome: Admission): Result {
  const { kernel } = run;
  const measurement = outcome.found?.measurement;
  const value = measurement?.value ?? null;
  const upperBound =
    outcome.infeasible || outcome.bound === Infinity ? null : boundBeside(outcome.bound, outcome.found);
  const gap = gapOf(value, upperBound);
  const result: Result = {
    format: RESULT_FORMAT,
    method,
    status: statusOf(outcome, gap, run.gap),
    stopReason: run.watch.stopReason,
    sumRate: measurement?.sumRate ?? null,
    value,
    upperBound,
    gap,
    allocation: outcome.found && toAllocation(run.posed, outcome.found.allocation),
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

function allServedSoFar(run: Run<Kernel>, algorithm: Algorithm): Admission {
  const found = better(run.kept.found, readFound(run));
  const bound = algorithm.proves && !run.watch.muted ? run.kernel.bound() * run.valueUnit : Infinity;
  return { found, bound, infeasible: false, reasons: [], choiceProved: true };
}

function resultSoFar(run: Run<Kernel>, method: Method): Result {
  const result = resultOf(run, method, (run.options.admit ? admissionSoFar : allServedSoFar)(run, ALGORITHMS[method]));
  result.stopReason = "stopped";
  return result;
}

export const methodOf = (options: SolveOptions): Method => options.method ?? (options.counts ? "gcra" : "dual");

/** Whether the result depends on `seed`. A method that takes `starts` draws only the runs after its first. */
export function usesSeed(options: SolveOptions): boolean {
  const { takes = [] } = ALGORITHMS[methodOf(options)];
  return takes.includes("seed") && (!takes.includes("starts") || (options.starts ?? 1) > 1);
}

/** The names of the options that are given, and that the chosen method has no use for. */
export function ignoredOptions(options: SolveOptions): string[] {
  const method = methodOf(options);
  const { proves } = ALGORITHMS[method];
  const ignored = {
    trace: options.trace && method !== "gcra",
    seed: options.seed !== undefined && !usesSeed(options),
    order: options.order !== undefined && method !== "itlinq",
    eta: options.eta !== undefined && method !== "itlinq",
    gap: options.gap !== undefined && !proves && !options.bound,
  };
  return Object.entries(ignored).flatMap(([name, isIgnored]) => (isIgnored ? [name] : []));
}

function readStart(problem: Problem, start: unknown): Run["start"] {
  try {
    return parseAllocation(problem, start);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.field === "allocation" ? "options.start" : `options.start.${error.field}`, error.detail);
  }
}

function methodsThatTake(option: "owner" | "start" | "starts"): string {
  const names = Object.entries(ALGORITHMS).flatMap(([name, { takes }]) => (takes?.includes(option) ? [name] : []));
  return `methods ${names.slice(0, -1).join(", ")} and ${names.at(-1)}`;
}

/** Throws the InputError that a solve with these options would, and reads the options that depend on the cell. */
export function checkSolve(problem: Problem, options: SolveOptions): Pick<Run, "problem" | "assignment" | "start"> {
  const method = methodOf(options);
  const algorithm = ALGORITHMS[method];
  const refuse = (option: string, methods: string): never => {
    throw new InputError(`options.${option}`, `is for the ${methods}, not ${method}`);
  };
  const [owner, start] = [options.owner ?? undefined, options.start ?? undefined];
  if (options.counts && method !== "gcra") refuse("counts", "method gcra");
  for (const option of ["owner", "start", "starts"] as const) {
    if (isGiven(options[option]) && !algorithm.takes?.includes(option)) refuse(option, methodsThatTake(option));
  }
  if (!algorithm.keepsOnePair || options.bound) checkSharedSize(problem);
  algorithm.check?.(problem, options);
  return {
    problem: algorithm.keepsOnePair ? withOnePair(problem, method) : problem,
    assignment: owner === undefined ? undefined : parseAssignment(problem, owner, "options.owner"),
    start: start === undefined ? undefined : readStart(problem, start),
  };
}

/** After a method that kept to one pair a channel: proves what is asked for, or needed, of the problem as posed. */
function boundAsPosed(run: Run<Kernel>, result: Result): Result {
  const { core, posed, options, watch } = run;
  const wantsBound = options.bound ?? false;
  if (watch.stopped || (result.allocation && !wantsBound) || !fitsSharedSolver(posed)) return withoutProof(result);
  const served = run.served.map((_, i) => !result.allocation?.unserved?.includes(i));
  const prove = (): Outcome =>
    core.with(posed, watch.keepGoing, () => {
      served.forEach((isServed, i) => core.kernel.serve(i, isServed));
      return attempt({ ...run, problem: posed, served, start: undefined }, rootBound);
    });
  const proof = watch.whileMuted(prove, () => ({ ...withoutProof(result), stopReason: "stopped" }));
  return { ...restate(result, proof, wantsBound, run.gap), stopReason: watch.stopReason };
}

/** Solves a validated problem with validated options. */
export function solveProblem(core: Core, posed: Problem, options: SolveOptions): Result {
  const method = methodOf(options);
  const algorithm = ALGORITHMS[method];
  const { problem, assignment, start } = checkSolve(posed, options);
  const units = { bitsPerNat: problem.bandwidth / Math.LN2, valueUnit: valueUnit(problem) };
  const timeLimit = options.timeLimit ?? (method === "exact" ? EXACT_TIME_LIMIT : Infinity);
  const watch = new Watch(core.kernel, units, timeLimit, options.onProgress, () => resultSoFar(run, method));
  watch.narrowed = problem !== posed;
  const run: Run<Kernel> = {
    core,
    kernel: core.kernel,
    problem,
    posed,
    options,
    gap: options.gap ?? DEFAULT_GAP,
    watch,
    bitsPerNat: units.bitsPerNat,
    valueUnit: units.valueUnit,
    assignment,
    start,
    kept: { found: null, shown: null, reasons: [] },
    served: new Array<boolean>(problem.pairCount).fill(true),
    iterations: {},
  };
  const result = core.with(problem, watch.keepGoing, () => {
    assignment?.forEach((pairs, channel) => {
      for (const pair of pairs.length > 0 ? pairs : [-1]) core.kernel.assign(channel, pair, options.release ?? false);
    });
    return resultOf(run, method, options.admit ? admit(run, algorithm) : serveAll(run, algorithm));
  });
  return problem === posed ? result : boundAsPosed(run, blamingTheMethod(result));
}
