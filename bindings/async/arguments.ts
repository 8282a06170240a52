// The checks that stay on the caller's thread. The worker validates the rest.
import { isRecord } from "../input/lists.js";
import { InputError, show } from "../problem/errors.js";

/** Checks that options are an object, and those among them that cannot travel to a worker. */
export function checkListeners(options: unknown): void {
  if (!isRecord(options)) throw new InputError("options", `expected an object, got ${show(options)}`);
  const { signal } = options;
  if (signal !== undefined && typeof (signal as AbortSignal | null)?.throwIfAborted !== "function") {
    throw new InputError("signal", `expected an AbortSignal, such as controller.signal, got ${show(signal)}`);
  }
  for (const name of ["onProgress", "onWarning"]) {
    if (options[name] === undefined || typeof options[name] === "function") continue;
    throw new InputError(name, `expected a function, got ${show(options[name])}`);
  }
}

/** A failure to copy something for a worker, as an `InputError`. Other errors pass through. */
export function explainCopy(error: unknown, field: string): unknown {
  if (!(error instanceof DOMException && error.name === "DataCloneError")) return error;
  return new InputError(field, `must be plain data to reach the worker, with no function or proxy (${error.message})`);
}

const heard = new WeakSet<AbortSignal>();

/**
 * Leaves what a stopped call had achieved on its error, as `key`. Calls that share a signal share its reason too, so
 * once a second has been stopped by it the work is withdrawn: nobody could tell whose it is.
 */
export function handOver(error: unknown, key: string, work: unknown, signal?: AbortSignal): void {
  const bySignal = signal?.aborted && error === signal.reason;
  const value = bySignal && heard.has(signal) ? null : work;
  if (bySignal) heard.add(signal);
  if (typeof error === "object" && error !== null) Reflect.defineProperty(error, key, { value, configurable: true });
}
