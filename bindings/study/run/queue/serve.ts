// The worker's side of the queue.
import { hostname } from "node:os";
import { section, validate } from "../../../input/validate.js";
import { InputError, show, type Warn } from "../../../problem/errors.js";
import { allocatorEntries, workerCount } from "../../options.js";
import { VERSION } from "../../package.js";
import type { AllocatorStamp, Recipe } from "../../plan/plan.js";
import { type AllocatorOptions, commandsOf } from "../allocators/command.js";
import { OVERRUN, Threads } from "../threads.js";
import { type Answer, answersKey, BATCH_SECONDS, type BatchJob, LEASE, QUEUE_NAME, studyKey } from "./protocol.js";
import { Server } from "./redis.js";

/**
 * A dead worker's batches go to another within about eight seconds. Locks can be this short because the threads do the
 * solving, and because a batch that is solved twice does no harm.
 */
const RECOVERY = { lockDuration: 5_000, stalledInterval: 1_500, maxStalledCount: 1_000 };

interface ServeOptions extends AllocatorOptions {
  workers?: number;
  signal: AbortSignal;
  onReady(server: string, threads: number): void;
  onWarning: Warn;
}

/** What keeps this worker from running a study's allocators, if anything does. */
function lackOf(recipe: string, own: AllocatorStamp[]): string | undefined {
  const { allocators = [] } = JSON.parse(recipe) as Recipe;
  const lacking = allocators.find((wanted) => !own.some(({ sha256 }) => sha256 === wanted.sha256));
  if (!lacking) return undefined;
  return own.some(({ name }) => name === lacking.name)
    ? `runs another version of the allocator ${show(lacking.name)}; give it the same files, and start it again`
    : `lacks the allocator ${show(lacking.name)}; start it with the same --allocator`;
}

/** Throws for a fault of this machine, which is no answer. */
async function answerTo(threads: Threads, { version, batch, jobs }: BatchJob, recipe: string): Promise<Answer> {
  const refuse = (why: string): Answer => ({ batch, refusal: `the worker on ${hostname()} ${why}` });
  if (version !== VERSION) return refuse(`runs swipt-d2d ${VERSION}, not ${version}`);
  const lack = lackOf(recipe, threads.stamps);
  if (lack) return refuse(lack);
  try {
    const { lines, seconds } = await threads.solve(recipe, jobs, OVERRUN * BATCH_SECONDS);
    return { batch, lines: new TextDecoder().decode(lines), seconds };
  } catch (error) {
    if (error instanceof InputError) return refuse(`failed: ${error.message}`);
    throw error;
  }
}

/** Solves batches for any sweep on this Redis, until the signal aborts or this machine fails. */
export async function serveQueue(address: string, options: ServeOptions): Promise<void> {
  const { signal, onReady, onWarning, ...settings } = options;
  validate(section({ workers: workerCount, ...allocatorEntries }), settings, "options");
  const commands = await commandsOf(options);
  const server = await Server.at(address);
  const client = await server.connect(true);
  const threads = await Threads.start(options.workers, commands, signal).catch((error: unknown) => {
    server.disconnect();
    if (error !== signal.reason) throw error;
  });
  if (!threads) return;

  let [isOver, stop]: [boolean, (fault?: unknown) => void] = [false, () => {}];
  const stopped = new Promise<unknown>((resolve) => (stop = resolve));
  const serve = async ({ data: job }: { data: BatchJob }): Promise<void> => {
    const recipe = await client.get(studyKey(job.sweep));
    if (recipe === null) return;
    const answer = await answerTo(threads, job, recipe).catch((fault: unknown) => {
      stop(fault);
      throw fault;
    });
    await client.rpush(answersKey(job.sweep), JSON.stringify(answer));
    await client.expire(answersKey(job.sweep), LEASE);
  };
  const worker = new server.bullmq.Worker(QUEUE_NAME, serve, {
    connection: client,
    concurrency: threads.size + 1,
    ...RECOVERY,
  });

  let lastWarning = "";
  worker.on("error", (error) => {
    const { message } = server.fault("trying again", error);
    if (message !== lastWarning && !isOver) onWarning((lastWarning = message));
  });
  onReady(server.name, threads.size);
  if (signal.aborted) stop();
  signal.addEventListener("abort", () => stop());
  const fault = await stopped;
  isOver = true;
  // Redis goes first, so that a batch cut short is not reported at all, and passes to another worker.
  const closing = worker.close(true);
  server.disconnect();
  await Promise.allSettled([closing, threads.close()]);
  if (fault) throw fault;
}
