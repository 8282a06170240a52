import { EXIT } from "./exit.js";

/** SIGHUP comes when the terminal is closed. Windows sends no SIGTERM, and sends SIGBREAK for Ctrl-Break. */
const SIGNALS = ["SIGINT", "SIGHUP", process.platform === "win32" ? "SIGBREAK" : "SIGTERM"];
/** A signal sent to a whole job can arrive twice: directly, and relayed by npx or by machine/capped.ts. That is one request. */
const ECHO_MS = 200;

/** Runs work that Ctrl-C or a scheduler's SIGTERM asks to stop. A second signal ends the process as usual. */
export async function stoppable<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const release = (): void => SIGNALS.forEach((name) => process.off(name, stop));
  const stop = (): void => {
    setTimeout(release, ECHO_MS).unref();
    controller.abort();
  };
  for (const name of SIGNALS) process.on(name, stop);
  return work(controller.signal).finally(() => controller.signal.aborted || release());
}

/** Lets a signal that came during synchronous work be heard. The event loop looks for one between two of its turns. */
export function hearSignals(): Promise<void> {
  return new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
}

/**
 * Runs work that writes files and keeps nothing if it is stopped. A signal ends the process, but never within a
 * synchronous write, and only after the listeners of "exit", so no draft is left.
 */
export function abandonable<T>(work: () => Promise<T>): Promise<T> {
  return stoppable((signal) => {
    signal.addEventListener("abort", () => process.exit(EXIT.stopped));
    return work().finally(hearSignals);
  });
}
