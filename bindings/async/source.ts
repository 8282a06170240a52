// Where a batch's drops come from: one instance with stacked gains, or an iterable.
import { readGainStacks, sliceGains, standInGains } from "../input/batch-gains.js";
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

/** Validates the options, and the instance if there is one. */
type Prepare = (instance?: unknown) => Promise<Problem | undefined>;

async function stacked({ dropAxis, ...instance }: Record<string, unknown>, prepare: Prepare): Promise<Source> {
  const { total, stacks } = readGainStacks(instance.gains, dropAxis);
  const shared = (await prepare({ ...instance, gains: standInGains(stacks) }).catch((error: unknown) => {
    if (!(error instanceof InputError && error.field.startsWith("gains"))) throw error;
    throw new InputError(error.field, `${error.detail} (that is for one drop, with the ${dropAxis} axis taken off)`);
  })) as Problem;
  let next = 0;
  return {
    total,
    take: async (most) => {
      const count = Math.min(most, total - next);
      const { gains, transfer } = sliceGains(stacks, next, count);
      next += count;
      return { count, drops: { shared, gains }, transfer };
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
