// Where a batch's drops come from: one instance with stacked gains, or an iterable.
import { sliceGains, standInGains } from "../input/batch-gains.js";
import { readStackedBatch, withStandIns } from "../input/batch-values.js";
import { isRecord } from "../input/lists.js";
import { InputError, show } from "../problem/errors.js";
import type { Problem } from "../problem/problem.js";
import { explainCopy } from "./arguments.js";
import type { Chunk, ListedDrop } from "./tasks.js";

/** A chunk waits this long for a slow iterable, and then leaves with the drops that it has. */
const PATIENCE_MS = 20;

export interface Source {
  /** Null if it is not known beforehand. */
  total: number | null;
  /** The next drops, up to `most`; none at the end. */
  take(most: number): Promise<Pick<Chunk, "count" | "drops"> & { transfer?: ArrayBuffer[] }>;
  close(): void;
}

/** Validates the options, and the instance if there is one. Of one with stand-ins among its keys, it warns of nothing. */
type Prepare = (instance?: unknown, hasStandIns?: boolean) => Promise<Problem | undefined>;

async function stacked(instances: Record<string, unknown>, prepare: Prepare): Promise<Source> {
  const batch = readStackedBatch(instances);
  const varies = Object.keys(batch.values).length > 0;
  const standIn = { ...withStandIns(batch), gains: standInGains(batch.gains) };
  const shared = (await prepare(standIn, varies).catch((error: unknown) => {
    if (!(error instanceof InputError && error.field.startsWith("gains"))) throw error;
    const reading = batch.gains[error.field.split(/[.[]/)[1]]?.isPlain
      ? "with only two axes, it is one matrix for all drops"
      : `that is for one drop, with the ${String(instances.dropAxis)} axis taken off`;
    throw new InputError(error.field, `${error.detail} (${reading})`);
  })) as Problem;
  let next = 0;
  return {
    total: batch.total,
    take: async (most) => {
      const count = Math.min(most, batch.total - next);
      const [{ gains, transfer }, values] = [batch.gains, batch.values].map((stacks) =>
        sliceGains(stacks, next, count),
      );
      next += count;
      const own = varies ? { instance: batch.shared, values: values.gains } : undefined;
      return { count, drops: { shared, gains, own }, transfer: [...transfer, ...values.transfer] };
    },
    close: () => {},
  };
}

/** A copy is taken at once, since a generator may change one object and yield it again. */
function listedDrop(item: unknown): ListedDrop {
  try {
    if (item instanceof InputError) throw item;
    return typeof item === "string" ? { text: item } : { instance: structuredClone(item) };
  } catch (thrown) {
    const error = explainCopy(thrown, "instance");
    if (error instanceof InputError) return { field: error.field, detail: error.detail };
    throw error;
  }
}

function listed(items: Iterable<unknown> | AsyncIterable<unknown>): Source {
  const iterator = (async function* () {
    for await (const item of items) yield listedDrop(item);
  })();
  let pending: Promise<IteratorResult<ListedDrop>> | undefined;
  return {
    total: Array.isArray(items) ? items.length : null,
    take: async (most) => {
      const drops: ListedDrop[] = [];
      let timer: ReturnType<typeof setTimeout> | undefined;
      const patience = new Promise<undefined>((resolve) => (timer = setTimeout(resolve, PATIENCE_MS, undefined)));
      while (drops.length < most) {
        pending ??= iterator.next();
        // A failure stays pending, and is thrown once the drops before it have left.
        const step = await (drops.length === 0 ? pending : Promise.race([pending.catch(() => undefined), patience]));
        if (!step || step.done) break;
        drops.push(step.value);
        pending = undefined;
      }
      clearTimeout(timer);
      return { count: drops.length, drops };
    },
    close: () => void iterator.return().catch(() => {}),
  };
}

export async function openSource(instances: unknown, prepare: Prepare): Promise<Source> {
  if (typeof instances === "object" && instances !== null) {
    if (Symbol.iterator in instances || Symbol.asyncIterator in instances) {
      await prepare();
      return listed(instances as Iterable<unknown>);
    }
    if (isRecord(instances)) return stacked(instances, prepare);
  }
  throw new InputError("instances", `expected an iterable of instances, or one with dropAxis, got ${show(instances)}`);
}
