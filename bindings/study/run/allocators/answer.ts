// What an allocator answered: what it claims to have proved, and what its allocation is worth.
import { parseAllocation } from "../../../input/allocation.js";
import { parseInstance } from "../../../input/instance.js";
import { isRecord } from "../../../input/lists.js";
import { choice, section, validate } from "../../../input/validate.js";
import { type Allocation, type LinkAllocation, toAllocation } from "../../../problem/allocation.js";
import { InputError, show } from "../../../problem/errors.js";
import { evaluate, type Evaluation } from "../../../problem/evaluate.js";
import type { AnyInstance } from "../../../problem/instance.js";
import type { SolveOptions } from "../../../problem/result.js";
import type { Solver } from "../../../solver.js";
import { type Claim, CLAIMED_STATUSES } from "../../statistics/claims.js";
import { LARGEST_AMOUNT } from "../../store/record.js";

export interface Assessment {
  claim?: Claim;
  /** Only if it meets every constraint. */
  found?: { allocation: Allocation; links: LinkAllocation; evaluation: Evaluation };
  /** Why the answer is invalid. */
  fault?: string;
  /** What it took to complete an assignment. */
  seconds: number;
}

const statusSchema = section({ status: choice(CLAIMED_STATUSES) });

function claimOf(upperBound: unknown, status: unknown): Claim | undefined {
  const claim: Claim = {};
  if (status !== undefined && status !== null) claim.status = validate(statusSchema, { status }, "answer").status;
  if (upperBound !== undefined && upperBound !== null) {
    if (typeof upperBound !== "number")
      throw new InputError("upperBound", `expected a number, got ${show(upperBound)}`);
    if (upperBound <= LARGEST_AMOUNT) claim.upperBound = Math.max(0, upperBound);
  }
  return Object.keys(claim).length > 0 ? claim : undefined;
}

/** A claim stands among an allocation's keys, beside an `allocation` as in a result, or alone. */
function partsOf(answer: unknown): { claim?: Claim; given: unknown } {
  if (!isRecord(answer) || !["upperBound", "status", "allocation"].some((key) => key in answer))
    return { given: answer };
  const { upperBound, status, ...rest } = answer;
  const given = "allocation" in rest ? rest.allocation : Object.keys(rest).length > 0 ? rest : null;
  return { claim: claimOf(upperBound, status), given };
}

/** An answer that holds only an assignment gets the best powers and splits for it, with `release` if it says so. */
export function assess(solver: Solver, instance: AnyInstance, answer: unknown, tolerance?: number): Assessment {
  const assessment: Assessment = { seconds: 0 };
  try {
    const parts = partsOf(answer);
    let { given } = parts;
    assessment.claim = parts.claim;
    if (isRecord(given) && /^owner(,release)?$/.test(Object.keys(given).sort().join())) {
      const start = performance.now();
      given = solver.solve(instance, given as SolveOptions).allocation;
      assessment.seconds = (performance.now() - start) / 1000;
    }
    if (given === null) return assessment;
    const problem = parseInstance(instance);
    const links = parseAllocation(problem, given);
    const evaluation = evaluate(problem, links, tolerance);
    const broken = evaluation.constraints.find(({ met }) => !met);
    if (!broken) return { ...assessment, found: { allocation: toAllocation(problem, links), links, evaluation } };
    const { kind, device, index, value, limit } = broken;
    return { ...assessment, fault: `breaks ${kind} of ${device} ${index}: ${value} against ${limit}` };
  } catch (error) {
    if (error instanceof InputError) return { ...assessment, fault: error.message };
    throw error;
  }
}
