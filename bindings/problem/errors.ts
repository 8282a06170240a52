const BRAND = Symbol.for("swipt-d2d.InputError");

/** Input that cannot be used: an instance, a scenario, an option, an allocation or a file. */
export class InputError extends Error {
  /** Node prints the class's own name, which a minifier would otherwise shorten. */
  static override readonly name = "InputError";
  /** The class's name. */
  override readonly name = "InputError";

  /**
   * @param field Where the fault is, such as `gains.pair[3]`.
   * @param detail What is wrong there, with the likely mend.
   */
  constructor(
    readonly field: string,
    readonly detail: string,
  ) {
    super(`${field}: ${detail}`);
    Object.defineProperty(this, BRAND, { value: true });
  }

  /** Each entry of the package bundles its own copy of this class; `instanceof` holds across them. */
  static override [Symbol.hasInstance](value: unknown): value is InputError {
    return typeof value === "object" && value !== null && BRAND in value;
  }
}

/** Told of input that is valid but probably not what was meant. */
export type Warn = (message: string) => void;

const LONGEST_QUOTE = 40;

/** A user's value as a message shows it: short, and quoted if it is text. */
export function show(value: unknown): string {
  if (typeof value === "string") {
    return JSON.stringify(value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}...` : value);
  }
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return "a list";
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return `the BigInt ${value}`;
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

/** "1 pair", "2 pairs" */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
