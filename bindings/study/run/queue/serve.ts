// The worker's side of the queue.
import { once } from "node:events";
import { hostname } from "node:os";
import type { Warn } from "../../../problem/errors.js";
import { section, validate } from "../../../input/validate.js";
import { linesOf } from "../batch.js";
import { workerCount } from "../../options.js";
import { VERSION } from "../../package.js";
import { type Plan, planStudy } from "../../plan/plan.js";
import { Pool } from "../pool.js";
import { type Answer, answersKey, type BatchJob, LEASE, QUEUE_NAME, studyKey } from "./protocol.js";
import { Server } from "./redis.js";

/**
 * A dead worker's batches go to another within about eight seconds. Locks can be this short because the threads do the
 * solving, and because a batch that is solved twice does no harm.
 */
const RECOVERY = { lockDuration: 5_000, stalledInterval: 1_500, maxStalledCount: 1_000 };

interface ServeOptions {
  workers?: number;
  signal: AbortSignal;
  onReady(server: string, threads: number): void;
  onWarning: Warn;
}

/** Solves batches for any sweep on this Redis, until the signal aborts. */
export async function serveQueue(
  address: string,
  { workers, signal, onReady, onWarning }: ServeOptions,
): Promise<void> {
  validate(section({ workers: workerCount }), { workers }, "options");
  const server = await Server.at(address);
  const client = await server.connect(true);
  const pool = await Pool.start(workers);
  let last: { study: string; plan: Plan } | undefined;

  const answerTo = async ({ version, batch, drops }: BatchJob, study: string): Promise<Answer> => {
    const worker = `the worker on ${hostname()}`;
    if (version !== VERSION) return { batch, refusal: `${worker} runs swipt-d2d ${VERSION}, not ${version}` };
    try {
      if (last?.study !== study) last = { study, plan: planStudy(JSON.parse(study)) };
      const solved = await pool.solve(last.plan, { study, allocators: [], drops });
      return { batch, lines: linesOf(solved).toString(), seconds: solved.seconds };
    } catch (error) {
      return { batch, refusal: `${worker} failed: ${String(error)}` };
    }
  };
  const serve = async ({ data: job }: { data: BatchJob }): Promise<void> => {
    const study = await client.get(studyKey(job.sweep));
    if (study === null) return;
    const answer = JSON.stringify(await answerTo(job, study));
    await client.rpush(answersKey(job.sweep), answer);
    await client.expire(answersKey(job.sweep), LEASE);
  };
  const worker = new server.bullmq.Worker(QUEUE_NAME, serve, {
    connection: client,
    concurrency: pool.size + 1,
    ...RECOVERY,
  });

  let lastWarning = "";
  worker.on("error", (error) => {
    const { message } = server.fault("trying again", error);
    if (message !== lastWarning && !signal.aborted) onWarning((lastWarning = message));
  });
  onReady(server.name, pool.size);
  if (!signal.aborted) await once(signal, "abort");
  // Redis goes first, so that a batch cut short is not reported at all, and passes to another worker.
  const closing = worker.close(true);
  server.disconnect();
  await Promise.allSettled([closing, pool.close()]);
}
