import type { Command } from "commander";
import { loadInstance } from "../../files/instance.js";
import { methodsToCompare } from "../../methods/link-baselines.js";
import { DEFAULT_GAP } from "../../methods/solve.js";
import { InputError } from "../../problem/errors.js";
import type { Instance } from "../../problem/instance.js";
import { ALL_METHODS, type Method, type SolveOptions } from "../../problem/result.js";
import { type Attempt, compareAttempts, comparisonLines } from "../../report/tables/comparison-table.js";
import { loadSolver, type Solver } from "../../solver.js";
import { listOf, method, seconds, share } from "../arguments.js";
import { EXIT } from "../exit.js";
import { monitored } from "../monitor.js";
import { printJson, printLines, warn } from "../output.js";

/** Seconds: short enough to wait for, as `exact` alone may otherwise run for a minute. */
const EXACT_TIME_LIMIT = 2;

interface Flags {
  methods?: Method[];
  timeLimit?: number;
  gap?: number;
  json?: boolean;
}

function attempt(solver: Solver, instance: Instance, options: SolveOptions & { method: Method }): Attempt {
  const start = performance.now();
  try {
    const result = solver.solve(instance, options);
    return { method: options.method, result, seconds: (performance.now() - start) / 1000 };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { method: options.method, refusal: error.detail, seconds: 0 };
  }
}

async function run(path: string, { methods: chosen, timeLimit, gap = DEFAULT_GAP, json }: Flags): Promise<void> {
  const [solver, { instance, problem }] = await Promise.all([loadSolver(), loadInstance(path, warn)]);
  const methods = chosen ?? methodsToCompare(problem);
  const attempts: Attempt[] = [];
  monitored((monitor) => {
    for (const name of new Set(methods)) {
      if (monitor.interrupted) break;
      const options = {
        method: name,
        gap,
        timeLimit: timeLimit ?? (name === "exact" ? EXACT_TIME_LIMIT : undefined),
        // dual and exact bring a bound; without them, each method is asked for one.
        bound: !methods.includes("dual") && !methods.includes("exact"),
        onProgress: monitor.follow(name, problem),
      };
      attempts.push(attempt(solver, instance, options));
    }
  });
  const comparison = compareAttempts(attempts, gap, problem);
  if (comparison.methods.every(({ sumRate }) => sumRate === null)) process.exitCode = EXIT.noAllocation;
  await (json ? printJson(comparison) : printLines(comparisonLines(comparison, problem.bandwidth)));
}

export function define(command: Command): void {
  command
    .description("run every method on one instance, with value, gap and time")
    .argument("<instance>", "a JSON or YAML file, or - for standard input")
    .option("--methods <list>", `some of ${ALL_METHODS.join(", ")} (default: all that suit)`, listOf(method))
    .option("--time-limit <seconds>", `for each method (default: none; ${EXACT_TIME_LIMIT} for exact)`, seconds)
    .option("--gap <share>", "the relative gap that counts as optimal (default: 0.001)", share)
    .option("--json", "print the comparison as JSON")
    .action(run);
}
