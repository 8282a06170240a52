import { nodeThreads } from "./node-thread.js";

/** node-worker.ts as one script, put here by the build. */
declare const WORKER_SOURCE: string;

/** Threads that hold the solver. The host's flags, such as --input-type and --import, are not meant for them. */
export const solverThreads = nodeThreads(WORKER_SOURCE, { eval: true, execArgv: [] });
