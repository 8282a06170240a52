import * as v from "valibot";
import { MAX_WORKERS } from "../async/pool.js";
import { InputError, show } from "../problem/errors.js";
import { isRecord } from "../input/lists.js";
import { countUpTo, expected, flag, numberBetween, section, text } from "../input/validate.js";
import { MAX_DROPS } from "./plan/limits.js";

export const folderPath = v.pipe(text, v.minLength(1, "is empty; name a folder"));
export const workerCount = v.optional(countUpTo(MAX_WORKERS));
const callback = v.optional(v.function(expected("a function")));

export const outputEntries = { plots: v.optional(flag), onWarning: callback };

export const allocatorEntries = {
  allocators: v.optional(v.custom(isRecord, expected("an object of modules or commands by name"))),
  depends: v.optional(v.array(text, expected("a list of files"))),
  allocatorTimeLimit: v.optional(numberBetween(0.001, Infinity)),
};

export const runOptionsSchema = section({
  ...outputEntries,
  out: folderPath,
  drops: v.optional(countUpTo(MAX_DROPS)),
  workers: workerCount,
  shard: v.optional(text),
  queue: v.optional(v.string("expected a URL as text")),
  allocations: v.optional(flag),
  ...allocatorEntries,
  signal: v.optional(v.instance(AbortSignal, expected("an AbortSignal"))),
  onProgress: callback,
});

/** Shard k of n has the drops k - 1, k - 1 + n, and so on, so it stays the same shard when the study is extended. */
export function parseShard(shard = "1/1"): { first: number; stride: number } {
  const [k, n] = /^(\d{1,7})\/(\d{1,7})$/.exec(shard)?.slice(1).map(Number) ?? [];
  if (k >= 1 && k <= n) return { first: k - 1, stride: n };
  throw new InputError("shard", `expected k/n with k from 1 to n, such as 2/8, got ${show(shard)}`);
}
