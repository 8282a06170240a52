const BRAND = Symbol.for("swipt-d2d.SolverError");

/** A failure of the solver or of the engine it runs on, not of the input. The solver stays usable after one. */
export class SolverError extends Error {
  override readonly name = "SolverError";

  constructor(message: string, options?: ErrorOptions) {
    super(message, options);
    Object.defineProperty(this, BRAND, { value: true });
  }

  /** As with InputError, `instanceof` holds across the package's bundles. */
  static override [Symbol.hasInstance](value: unknown): value is SolverError {
    return typeof value === "object" && value !== null && BRAND in value;
  }
}
