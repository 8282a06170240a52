const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** Runs work that Ctrl-C or a scheduler's SIGTERM asks to stop. A second signal ends the process as usual. */
export async function stoppable<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const release = (): void => SIGNALS.forEach((name) => process.off(name, stop));
  const stop = (): void => {
    release();
    controller.abort();
  };
  for (const name of SIGNALS) process.on(name, stop);
  return work(controller.signal).finally(release);
}
