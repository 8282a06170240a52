const BRAND = Symbol.for("swipt-d2d.SolverError");

/**
 * A failure that is not the input's fault: an engine without WebAssembly SIMD, a trap in the core, a full disk, a bound
 * or an allocation that fails the solver's own check, or a `solve` from inside the same solver's `onProgress`. The
 * solver stays usable after one.
 */
export class SolverError extends Error {
  /** Node prints the class's own name, which a minifier would otherwise shorten. */
  static override readonly name = "SolverError";
  /** The class's name. */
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
