/** A failure of the solver or of the engine it runs on, not of the input. The solver stays usable after one. */
export class SolverError extends Error {
  override readonly name = "SolverError";
}
