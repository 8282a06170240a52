// Answers the Python and MATLAB clients over standard input and output, one request at a time.
import { coreBytes } from "../core/bytes.js";
import { Core } from "../core/core.js";
import { InputError } from "../problem/errors.js";
import { evaluateBatch, solveBatch } from "./batches.js";
import type { Call, Request } from "./call.js";
import { evaluate, solve } from "./cells.js";
import { generate, generateBatch } from "./drawing.js";
import { readFrame, writeFrame } from "./frames.js";
import { Heartbeat } from "./heartbeat.js";
import { fromMatlab, toMatlab } from "./matlab.js";

const [INPUT, OUTPUT] = [0, 1];

const CALLS: Record<string, Call> = {
  start: () => ({ node: process.versions.node }),
  generate,
  generateBatch,
  solve,
  evaluate,
  solveBatch,
  evaluateBatch,
};

/** A reply has `warnings`, and an `answer`, a `refusal` of the input, or a `failure` of the solver. */
async function replyTo(request: Request, core: Core): Promise<object> {
  const warnings: string[] = [];
  const context = { core, heartbeat: new Heartbeat(OUTPUT), warn: (message: string) => void warnings.push(message) };
  try {
    if (!Object.hasOwn(CALLS, request.call)) throw new Error(`no call "${request.call}"; the client is too new`);
    return { warnings, answer: await CALLS[request.call](request, context) };
  } catch (error) {
    if (error instanceof InputError) return { warnings, refusal: { field: error.field, detail: error.detail } };
    return { warnings, failure: error instanceof Error ? error.message : String(error) };
  }
}

async function replyToMatlab(request: Request, core: Core): Promise<object> {
  fromMatlab(request.options);
  fromMatlab(request.allocation);
  return toMatlab(await replyTo(request, core)) as object;
}

/** Runs until the input ends. Reads block, which is the shortest way from a request to its reply. */
export async function serve(): Promise<void> {
  const core = await Core.load(coreBytes());
  for (;;) {
    const request = readFrame(INPUT) as Request | undefined;
    if (!request) return;
    const reply = await (request.dialect === "matlab" ? replyToMatlab : replyTo)(request, core);
    if (!writeFrame(OUTPUT, reply)) return;
  }
}
