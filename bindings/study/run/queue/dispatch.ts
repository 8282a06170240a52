// The sweep's side of the queue.
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError, type Warn } from "../../../problem/errors.js";
import { addRecord, type Batch, emptyBatch, type Executor } from "../batch.js";
import { VERSION } from "../../package.js";
import type { Plan } from "../../plan/plan.js";
import { parseRecord } from "../../store/record.js";
import { type Answer, answersKey, type BatchJob, LEASE, QUEUE_NAME, studyKey } from "./protocol.js";
import { Server } from "./redis.js";

/** Batches under way, and so the most threads that one sweep can keep busy. */
const LANES = 512;
const BATCH_SECONDS = 2;
/** Seconds between renewals of the lease while no answer comes. */
const PATIENCE = 5;
/** Milliseconds for tidying up, which a server that has gone silent would never finish. */
const FAREWELL = 1_000;
const JOB_OPTIONS = { removeOnComplete: true, removeOnFail: true, attempts: 100, backoff: 1_000 };

/** An answer as a batch, if it holds a whole record of each of these drops. */
function batchOf(plan: Plan, drops: number[], answer: Answer, server: Server): Batch {
  if ("refusal" in answer) throw new InputError(server.name, answer.refusal);
  const batch = { ...emptyBatch(plan), seconds: answer.seconds };
  const lines = answer.lines.split("\n");
  drops.forEach((drop, k) => {
    const record = parseRecord(plan, lines[k]);
    if (record?.drop !== drop) throw new InputError(server.name, `a worker sent a damaged record of drop ${drop}`);
    addRecord(batch, record);
  });
  return batch;
}

export async function openQueue(address: string, plan: Plan, warn?: Warn): Promise<Executor> {
  const server = await Server.at(address);
  const [client, listener] = [await server.connect(false), await server.connect(false)];
  const queue = new server.bullmq.Queue<BatchJob>(QUEUE_NAME, { connection: client, defaultJobOptions: JOB_OPTIONS });
  // The command that an error belongs to fails too.
  queue.on("error", () => {});
  const sweep = randomUUID();
  const waiting = new Map<number, { resolve(answer: Answer): void; reject(error: unknown): void }>();
  let batches = 0;
  let failure: InputError | undefined;

  const fail = (error: unknown): void => {
    failure ??= server.fault("the queue failed; the drops so far are kept, and the same command resumes", error);
    for (const { reject } of waiting.values()) reject(failure);
  };
  const listen = async (): Promise<void> => {
    for (let heard = false; ; heard = true) {
      const [, text] = (await listener.blpop(answersKey(sweep), PATIENCE)) ?? [];
      if (!(await listener.expire(studyKey(sweep), LEASE))) throw new Error("Redis no longer holds the study");
      if (text === undefined) {
        if (!heard)
          warn?.(`no worker has answered yet; start \`swipt-d2d worker --queue ${server.name}\` on each host`);
        continue;
      }
      const answer = JSON.parse(text) as Answer;
      // A batch that was solved twice is no longer waited for the second time.
      waiting.get(answer.batch)?.resolve(answer);
      waiting.delete(answer.batch);
    }
  };
  await client.set(studyKey(sweep), JSON.stringify(plan.study), "EX", LEASE).catch(fail);
  listen().catch(fail);

  return {
    lanes: LANES,
    batchSeconds: BATCH_SECONDS,
    async solve(drops, use) {
      if (failure) throw failure;
      const batch = batches++;
      const answer = new Promise<Answer>((resolve, reject) => waiting.set(batch, { resolve, reject }));
      queue.add("batch", { sweep, version: VERSION, batch, drops }).catch(fail);
      use(batchOf(plan, drops, await answer, server));
    },
    async close() {
      const tidy = Promise.allSettled([client.del(studyKey(sweep), answersKey(sweep)), queue.close()]);
      await Promise.race([tidy, sleep(FAREWELL, undefined, { ref: false })]);
      server.disconnect();
    },
  };
}
