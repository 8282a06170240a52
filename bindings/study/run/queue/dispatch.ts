// The sweep's side of the queue.
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError, type Warn } from "../../../problem/errors.js";
import { VERSION } from "../../package.js";
import { type Plan, recipeOf } from "../../plan/plan.js";
import type { Executor, Job } from "../executor.js";
import { type Answer, answersKey, BATCH_SECONDS, type BatchJob, LEASE, QUEUE_NAME, studyKey } from "./protocol.js";
import { Server } from "./redis.js";

/** Batches under way, and so the most threads that one sweep can keep busy. */
const LANES = 512;
/** Seconds between rounds, which renew the lease and look for lost jobs. */
const PATIENCE = 5;
/** Milliseconds for tidying up, which a server that has gone silent would never finish. */
const FAREWELL = 1_000;
const JOB_OPTIONS = { removeOnComplete: true, removeOnFail: true, attempts: 100, backoff: 1_000 };

interface Waiting {
  jobs: Job[];
  /** Of its BullMQ job, once Redis has it. */
  id?: string;
  resolve(answer: Answer): void;
  reject(error: unknown): void;
}

export async function openQueue(address: string, plan: Plan, warn?: Warn): Promise<Executor> {
  const server = await Server.at(address);
  const [client, listener] = [await server.connect(false), await server.connect(false)];
  const queue = new server.bullmq.Queue<BatchJob>(QUEUE_NAME, { connection: client, defaultJobOptions: JOB_OPTIONS });
  // The command that an error belongs to fails too.
  queue.on("error", () => {});
  const sweep = randomUUID();
  const waiting = new Map<number, Waiting>();
  const closing = new AbortController();
  let [batches, isServed] = [0, false];
  let failure: InputError | undefined;

  const fail = (error: unknown): void => {
    failure ??= server.fault("the queue failed; the drops so far are kept, and the same command resumes", error);
    for (const { reject } of waiting.values()) reject(failure);
  };
  const post = async (batch: number, held: Waiting): Promise<void> => {
    const jobId = randomUUID();
    await queue.add("batch", { sweep, version: VERSION, batch, jobs: held.jobs }, { jobId });
    held.id = jobId;
  };
  const listen = async (): Promise<void> => {
    for (;;) {
      const [, text] = (await listener.blpop(answersKey(sweep), PATIENCE)) ?? [];
      if (text === undefined) continue;
      isServed = true;
      const answer = JSON.parse(text) as Answer;
      // A batch that was solved twice is no longer waited for the second time.
      waiting.get(answer.batch)?.resolve(answer);
      waiting.delete(answer.batch);
    }
  };
  const keepStudy = async (): Promise<void> => {
    if (await client.expire(studyKey(sweep), LEASE)) return;
    await client.set(studyKey(sweep), JSON.stringify(recipeOf(plan)), "EX", LEASE);
  };
  // A Redis that is short of memory may evict any key: the study, a job, the list that holds it, or the answers.
  const repostIfLost = async ([batch, held]: [number, Waiting]): Promise<void> => {
    if (held.id === undefined) return;
    const [state, hasData] = await Promise.all([queue.getJobState(held.id), client.exists(queue.toKey(held.id))]);
    if ((state === "unknown" || !hasData) && waiting.has(batch)) await post(batch, held);
  };
  const watch = async (): Promise<void> => {
    for (;;) {
      await sleep(1000 * PATIENCE, undefined, { signal: closing.signal });
      await keepStudy();
      await Promise.all([...waiting].map(repostIfLost));
      if (isServed || waiting.size === 0) continue;
      const isIdle = (await queue.getActiveCount()) === 0;
      if (isIdle && !isServed) warn?.(`no worker has answered yet; start \`${server.workerCommand}\` on each host`);
      isServed = true;
    }
  };
  await keepStudy().catch(fail);
  listen().catch(fail);
  watch().catch(fail);

  return {
    lanes: LANES,
    seconds: BATCH_SECONDS,
    async solve(jobs) {
      if (failure) throw failure;
      const batch = batches++;
      const answer = await new Promise<Answer>((resolve, reject) => {
        const held = { jobs, resolve, reject };
        waiting.set(batch, held);
        post(batch, held).catch(fail);
      });
      if ("refusal" in answer) throw new InputError(server.name, answer.refusal);
      return { lines: Buffer.from(answer.lines), seconds: answer.seconds };
    },
    async close() {
      closing.abort();
      const tidy = Promise.allSettled([client.del(studyKey(sweep), answersKey(sweep)), queue.close()]);
      await Promise.race([tidy, sleep(FAREWELL, undefined, { ref: false })]);
      server.disconnect();
    },
  };
}
