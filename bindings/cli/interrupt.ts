import { createRequire } from "node:module";

const [WATCHING, INTERRUPTED, RELEASED] = [0, 1, 2];

/**
 * A signal handler cannot run while `solve` holds the main thread, and workers get no signals. But `breakOnSigint`
 * works on any thread: this worker sleeps under it, and raises a shared flag when Ctrl-C breaks the sleep.
 */
const WATCHER = `
  const state = require("node:worker_threads").workerData;
  const sleep = () => Atomics.wait(state, 0, ${WATCHING});
  try {
    require("node:vm").runInNewContext("sleep()", { sleep }, { breakOnSigint: true });
  } catch {
    Atomics.store(state, 0, ${INTERRUPTED});
  }`;

/** Turns the first Ctrl-C into a flag that synchronous code can poll. A second one ends the process as usual. */
export class InterruptWatch {
  private readonly state = new Int32Array(new SharedArrayBuffer(4));

  constructor() {
    // Required here, so that a short solve never pays for loading it.
    const { Worker } = createRequire(process.execPath)("node:worker_threads") as typeof import("node:worker_threads");
    new Worker(WATCHER, { eval: true, workerData: this.state, execArgv: [] }).unref();
  }

  get interrupted(): boolean {
    return Atomics.load(this.state, 0) === INTERRUPTED;
  }

  release(): void {
    Atomics.compareExchange(this.state, 0, WATCHING, RELEASED);
    Atomics.notify(this.state, 0);
  }
}
