// Answers the Python and MATLAB clients over standard input and output, one request at a time.
import { availableParallelism } from "node:os";
import { parse } from "node:path";
import { addressSpaceLimit } from "../machine/address-space.js";
import { fitThreads } from "../machine/capped.js";
import { coreBytes } from "../core/bytes.js";
import { Core } from "../core/core.js";
import { InputError } from "../problem/errors.js";
import { evaluateBatch, solveBatch } from "./batches.js";
import type { Call, Engine, Request } from "./call.js";
import { evaluate, solve } from "./cells.js";
import { generate, generateBatch } from "./drawing.js";
import { readFrame, writeFrame } from "./frames.js";
import { Heartbeat } from "./heartbeat.js";
import { concernsMatlab, fromMatlab, hasOneChannel, toMatlab } from "./matlab.js";

const [INPUT, OUTPUT] = [0, 1];

const CALLS: Record<string, Call> = {
  start: () => ({}),
  generate,
  generateBatch,
  solve,
  evaluate,
  solveBatch,
  evaluateBatch,
  // These are loaded when they are first called, as they bring heavy packages with them.
  read: async (...call) => (await import("./cell-files.js")).read(...call),
  readScenario: async (...call) => (await import("./cell-files.js")).readScenario(...call),
  write: async (...call) => (await import("./cell-files.js")).write(...call),
  saveResult: async (...call) => (await import("./result-files.js")).saveResult(...call),
  saveColumns: async (...call) => (await import("./result-files.js")).saveColumns(...call),
  loadResults: async (...call) => (await import("./result-files.js")).loadResults(...call),
  plotCell: async (...call) => (await import("./plots.js")).plotCell(...call),
  plotConvergence: async (...call) => (await import("./plots.js")).plotConvergence(...call),
  savePlot: async (...call) => (await import("./plots.js")).savePlot(...call),
  sweep: async (...call) => (await import("./studies.js")).sweep(...call),
};

/** An answer, a refusal of the input, or a failure of the solver. */
type Reply = { warnings: string[] } & ({ answer: object } | { refusal: object } | { failure: string });

async function replyTo(request: Request, engine: Engine): Promise<Reply> {
  const warnings: string[] = [];
  const context = {
    heartbeat: new Heartbeat(OUTPUT, request.stopFile),
    warn: (message: string) => void warnings.push(message),
    ...engine,
  };
  try {
    if (!Object.hasOwn(CALLS, request.call)) throw new Error(`no call "${request.call}"; the client is too new`);
    if (request.folder) process.chdir(request.folder);
    return { warnings, answer: await CALLS[request.call](request, context) };
  } catch (error) {
    if (error instanceof InputError) return { warnings, refusal: { field: error.field, detail: error.detail } };
    return { warnings, failure: error instanceof Error ? error.message : String(error) };
  } finally {
    // Windows cannot delete a folder that a process works in.
    if (request.folder) process.chdir(parse(process.execPath).root);
  }
}

async function replyToMatlab(request: Request, engine: Engine): Promise<object> {
  fromMatlab(
    [request.options, request.allocation],
    request.batch ? 2 : 1,
    hasOneChannel(request.batch ?? request.instance),
  );
  const reply = await replyTo(request, engine);
  return toMatlab({ ...reply, warnings: reply.warnings.filter(concernsMatlab) }) as object;
}

/** Runs until the input ends. Reads block, which is the shortest way from a request to its reply. */
export async function serve(): Promise<void> {
  const mostWorkers =
    addressSpaceLimit() < Infinity ? Math.max(1, fitThreads(availableParallelism() + 1) - 1) : Infinity;
  const engine = { mostWorkers, core: await Core.load(coreBytes()) };
  for (;;) {
    const request = readFrame(INPUT) as Request | undefined;
    if (!request) return;
    const reply = await (request.dialect === "matlab" ? replyToMatlab : replyTo)(request, engine);
    if (!writeFrame(OUTPUT, reply)) return;
  }
}
