/** A job that is out of date is aborted once the changes have paused for this long. */
const PAUSE_MS = 150;

/**
 * Returns a function to call on every change. It runs `job` for the latest state, one run at a time.
 * A quick run is left to finish, since aborting costs a new worker.
 */
export function followLatest(job: (signal: AbortSignal) => Promise<void>, onBusy: (busy: boolean) => void): () => void {
  let running: AbortController | undefined;
  let outdated = false;
  let timer: ReturnType<typeof setTimeout> | undefined;

  async function catchUp(): Promise<void> {
    onBusy(true);
    while (outdated) {
      outdated = false;
      running = new AbortController();
      await job(running.signal);
      clearTimeout(timer);
    }
    running = undefined;
    onBusy(false);
  }

  return () => {
    outdated = true;
    clearTimeout(timer);
    if (running) timer = setTimeout(() => running?.abort(), PAUSE_MS);
    else void catchUp();
  };
}
