// Runs solvers in turn on one instance, and judges each by what the library and the others know.
import { generate } from "../scenario/generate.js";
import type { Solver } from "../solver.js";
import { assess, type Assessment } from "../study/run/allocators/answer.js";
import { refute, settles } from "../study/statistics/claims.js";
import type { Attempt } from "../study/statistics/scoreboard.js";
import type { Contender } from "./contenders.js";
import type { NamedInstance } from "./library.js";

export interface Run extends Attempt {
  instance: string;
  method: string;
  verdict:
    | "optimal"
    | "infeasible"
    | "feasible"
    | "not-found"
    | "invalid"
    | "error"
    | "crash"
    | "false-bound"
    | "false-infeasible";
  /** From the true equations. */
  value: number | null;
  upperBound: number | null;
  /** Why it is `invalid`, an `error` or a `crash`. */
  message: string | null;
}

export interface Rules {
  /** A proof that takes longer does not count. */
  timeLimit: number;
  /** A constraint counts as met within this share of its limit. */
  tolerance?: number;
  signal?: AbortSignal;
}

function valueOf({ found }: Assessment): number | undefined {
  return found && !found.links.unserved?.length ? found.evaluation.value : undefined;
}

export async function race(
  solver: Solver,
  contenders: Contender[],
  { name, scenario, bestKnown }: Pick<NamedInstance, "name" | "scenario" | "bestKnown">,
  { timeLimit, tolerance, signal }: Rules,
): Promise<Run[]> {
  const instance = generate(scenario);
  const known = bestKnown === null ? [] : [bestKnown];
  const outcomes: (Assessment & { error?: string; isCrash?: boolean })[] = [];
  for (const contender of contenders) {
    const reply = await contender.ask(instance, scenario.seed ?? 1);
    // A signal is heard only once the event loop turns.
    await new Promise(setImmediate);
    signal?.throwIfAborted();
    if ("error" in reply) {
      outcomes.push(reply);
      continue;
    }
    const own = assess(solver, instance, reply.answer, tolerance);
    outcomes.push({ ...own, seconds: reply.seconds + own.seconds });
    // An allocation that needs a looser tolerance refutes nothing.
    const strict = valueOf(tolerance === undefined ? own : assess(solver, instance, reply.answer));
    if (strict !== undefined) known.push(strict);
  }
  const best = known.length > 0 ? Math.max(...known) : undefined;
  return outcomes.map((outcome, k) => {
    const { claim = {}, seconds, fault, error, isCrash } = outcome;
    const value = valueOf(outcome);
    const falseClaim = refute(claim, value, best);
    const isSolved = !falseClaim && seconds <= timeLimit && settles(claim, value);
    const verdict = (): Run["verdict"] => {
      if (falseClaim) return `false-${falseClaim}`;
      if (isCrash) return "crash";
      if (error ?? fault) return error ? "error" : "invalid";
      if (value === undefined) return isSolved ? "infeasible" : "not-found";
      return isSolved ? "optimal" : "feasible";
    };
    return {
      ...{ instance: name, method: contenders[k].name, verdict: verdict(), value: value ?? null },
      ...{ upperBound: claim.upperBound ?? null, seconds, message: error ?? fault ?? null },
      ...{ isFound: value !== undefined, isSolved, falseClaim },
    };
  });
}
