// Both ends of a pool's thread, in Node.
import { parentPort, Worker, type WorkerOptions } from "node:worker_threads";
import { serveTasks, type SetUp } from "./messages.js";
import type { StartThread } from "./pool.js";

const RESOURCE_LIMITS = {
  // Left alone, V8 widens each thread's nursery to 48 MB over a long run, though next to nothing in it lives.
  maxYoungGenerationSizeMb: 6,
  // Address space for compiled JavaScript. The default is many times this, which counts against `ulimit -v`.
  codeRangeSizeMb: 32,
};

/** Threads that run a script, which calls `serveParent`. It is a path, or with `eval` the source. */
export function nodeThreads(script: string, options: WorkerOptions = {}): StartThread {
  return (onReply, onCrash) => {
    const resourceLimits = { ...RESOURCE_LIMITS, ...options.resourceLimits };
    const worker = new Worker(script, { ...options, resourceLimits });
    worker.on("message", onReply);
    worker.on("error", (error) => onCrash(error instanceof Error ? error.message : String(error)));
    worker.on("exit", (status) => onCrash(`it exited with status ${status}`));
    return {
      send: (task, transfer) => worker.postMessage(task, transfer),
      hold: (busy) => (busy ? worker.ref() : worker.unref()),
      end: () => void worker.terminate(),
    };
  };
}

export function serveParent<Task, Answer, Note = never>(setUp: SetUp<Task, Answer, Note>): void {
  serveTasks(
    {
      send: (reply, transfer) => parentPort?.postMessage(reply, transfer),
      listen: (onTask) => parentPort?.on("message", onTask),
    },
    setUp,
  );
}
