import type { Allocation, GivenAllocation, GivenPowers } from "../../../problem/allocation.js";
import type { SolveOptions } from "../../../problem/result.js";
import type { GeneratedInstance } from "../../../scenario/generate.js";
import type { Solver } from "../../../solver.js";
import type { Claim } from "../../statistics/claims.js";

/** An allocation; an assignment alone, whose powers and splits are then optimised; or null for none. */
type Choice = Allocation | GivenAllocation | GivenPowers | Required<Pick<SolveOptions, "owner">> | null;

/** What it has proved may stand among a choice's keys, beside an `allocation`, or alone. */
type Answer = Choice | (NonNullable<Choice> & Claim) | ({ allocation?: Choice } & Claim);

/**
 * Your own algorithm, as a module's default export. It returns an allocation, `{ owner }` for the study to optimise the
 * powers and splits, or null for no allocation. It may add the `upperBound` and `status` that it has proved. It gets
 * its own copy of the instance, which has no positions if the study uses a batch. To keep the study reproducible, draw
 * any random numbers from the drop's `seed`.
 */
export type Allocator = (
  instance: GeneratedInstance,
  context: { solver: Solver; seed: number },
) => Answer | Promise<Answer>;
