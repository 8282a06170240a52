/**
 * Draws, solves and evaluates cells. It runs in browsers too, so nothing that it imports may come from Node.
 * @module swipt-d2d
 */
export { InputError } from "./problem/errors.js";
export type { Allocation, GivenAllocation, GivenPowers } from "./problem/allocation.js";
export type { Constraint, ConstraintKind } from "./problem/audit.js";
export type { Evaluation } from "./problem/evaluate.js";
export { OBJECTIVES } from "./problem/instance.js";
export type {
  AnyInstance,
  Gain,
  GainUnit,
  HarvesterModel,
  Instance,
  Objective,
  PerDevice,
  PerDeviceOrNone,
  Point,
  Positions,
  Receiver,
} from "./problem/instance.js";
export { LINK_METHODS, METHODS } from "./problem/result.js";
export type {
  GreedyStep,
  Method,
  Progress,
  Reason,
  Result,
  ScaRound,
  SolveOptions,
  Status,
  StopReason,
} from "./problem/result.js";
export type { EvaluateOptions } from "./input/allocation.js";
export type { Quantity } from "./input/units.js";
export { generate, type GeneratedInstance } from "./scenario/generate.js";
export type { Scenario } from "./scenario/schema.js";
export { loadSolver, type Solver } from "./solver.js";
export { SolverError } from "./core/solver-error.js";
export { exportModel, readSolution } from "./export/index.js";
export type { ExportedModel } from "./export/nl.js";
