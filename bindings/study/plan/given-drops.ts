// A user's own channels: a batch whose gains are a study's drops, and whose other keys are its scenario.
import { createHash } from "node:crypto";
import { inFile, readDocument } from "../../files/document.js";
import { loadGainFiles } from "../../files/instance.js";
import { gainsOfDrop, sliceGains } from "../../input/batch-gains.js";
import { type DropValues, readStackedBatch, valuesOfDrop, withValues } from "../../input/batch-values.js";
import { parseInstance, withGains } from "../../input/instance.js";
import { isRecord } from "../../input/lists.js";
import { type CheckedInstance, instanceSchema } from "../../input/schema.js";
import { validateDocument } from "../../input/validate.js";
import { InputError, show, type Warn } from "../../problem/errors.js";
import type { AnyInstance } from "../../problem/instance.js";
import { isWeighted, type Problem } from "../../problem/problem.js";
import type { DropGains, GivenDrop } from "./drop.js";
import { type BatchStamp, plainCopy } from "./plan.js";
import { canonical } from "./points.js";
import type { Study } from "./schema.js";

export interface GivenDrops {
  stamp: BatchStamp;
  /** Whether it gives the gains between pairs, which are otherwise zeros. */
  hasCrossGains: boolean;
  dropAt(drop: number): GivenDrop;
}

type Cell = Pick<Problem, "pairCount" | "cellularCount" | "channelCount" | "gains">;

/** What an instance means by leaving a key out, where a scenario would take the preset's value. */
const LEFT_OUT = {
  harvester: { model: "linear", efficiency: 0 },
  pairs: { minRate: 0, minLinkRate: 0, minHarvest: 0 },
  cellular: { minRate: 0 },
};

function scenarioOf(instance: CheckedInstance, { pairCount, cellularCount }: Cell): object {
  const { objective, bandwidth, noise, channelCount, pairsPerChannel, harvester = LEFT_OUT.harvester } = instance;
  const pairs = { ...LEFT_OUT.pairs, ...instance.pairs, labels: undefined };
  const cellular = { ...LEFT_OUT.cellular, ...instance.cellular, labels: undefined };
  const size = { pairCount, cellularCount, channelCount, pairsPerChannel };
  return plainCopy({ ...size, objective, bandwidth, noise, harvester, pairs, cellular }, "instance");
}

/** As a scenario draws them. */
function nested({ pairCount, cellularCount, channelCount, gains }: Cell): DropGains {
  const list = (flat: Float64Array, start = 0, length = flat.length): number[] => {
    const values: number[] = [];
    for (let k = 0; k < length; k++) values.push(flat[start + k]);
    return values;
  };
  const rows = (flat: Float64Array, count: number, length: number): number[][] =>
    Array.from({ length: count }, (_, r) => list(flat, r * length, length));
  const fromPairs = (flat: Float64Array): number[] | number[][] =>
    flat.length === pairCount ? list(flat) : rows(flat, pairCount, channelCount);
  const pair = fromPairs(gains.pair);
  const isByChannel = gains.pairToPair.length > pairCount ** 2;
  const fromPair = (k: number): Float64Array => gains.pairToPair.subarray(k * pairCount * channelCount);
  const pairToPair: (number | number[])[][] = isByChannel
    ? pair.map((_, k) => rows(fromPair(k), pairCount, channelCount))
    : rows(gains.pairToPair, pairCount, pairCount);
  if (cellularCount === 0) {
    // The diagonal repeats `pair`, unless only that differs by channel.
    pair.forEach((own, i) => {
      if (isByChannel) pairToPair[i][i] = Array.isArray(own) ? own : new Array<number>(channelCount).fill(own);
      else if (!Array.isArray(own)) pairToPair[i][i] = own;
    });
    return { pair, pairToPair } as DropGains;
  }
  return {
    pair,
    cellular: list(gains.cellular),
    pairToBase: fromPairs(gains.pairToBase),
    cellularToPair: rows(gains.cellularToPair, cellularCount, pairCount),
    pairToPair,
  } as DropGains;
}

/** As they go through a queue: NaN and Infinity, which both set no limit, are null. */
const inJson = (values: DropValues): DropValues => JSON.parse(JSON.stringify(values)) as DropValues;

function dropsIn(document: unknown, warn?: Warn): GivenDrops {
  if (!isRecord(document)) throw new InputError("batch", `expected an instance with "dropAxis", got ${show(document)}`);
  const { total, shared, gains: stacks, values } = readStackedBatch(document);
  if (total === 0) throw new InputError("gains", "holds no drop");
  const varying = Object.keys(values);
  const gainsAt = (drop: number): AnyInstance["gains"] => gainsOfDrop(sliceGains(stacks, drop, 1).gains, 0);
  const valuesAt = (drop: number): DropValues => valuesOfDrop(sliceGains(values, drop, 1).gains, 0);
  const wholeDrop = (drop: number): object => ({ ...withValues(shared, valuesAt(drop)), gains: gainsAt(drop) });
  const first = parseInstance(wholeDrop(0), warn);

  // Every drop is read now, since a bad one is a fault of the input and no outage.
  const hash = createHash("sha256");
  // The study's scenario is that of a drop with weights, if there is one, so that no bound is taken for one on the sum rate.
  let typical: number | undefined;
  for (let drop = 0; drop < total; drop++) {
    try {
      const problem = varying.length > 0 ? parseInstance(wholeDrop(drop)) : withGains(first, gainsAt(drop));
      for (const gain of Object.values(problem.gains)) hash.update(gain);
      if (varying.length > 0) hash.update(canonical(valuesAt(drop)));
      if (isWeighted(problem)) typical ??= drop;
    } catch (error) {
      throw error instanceof InputError ? new InputError(`drop ${drop}: ${error.field}`, error.detail) : error;
    }
  }
  const scenario = scenarioOf(
    validateDocument(instanceSchema, { ...withValues(shared, inJson(valuesAt(typical ?? 0))), gains: {} }, "batch"),
    first,
  );
  return {
    stamp: { sha256: hash.digest("hex"), drops: total, scenario, ...(varying.length > 0 && { varying }) },
    hasCrossGains: stacks.pairToPair !== undefined,
    dropAt: (drop) => ({
      gains: nested(withGains(first, gainsAt(drop))),
      ...(varying.length > 0 && { values: inJson(valuesAt(drop)) }),
    }),
  };
}

/** Reads and validates the study's batch, if it has one. */
export async function readGivenDrops(
  { batch: path }: Pick<Study, "batch">,
  warn?: Warn,
): Promise<GivenDrops | undefined> {
  if (path === undefined) return undefined;
  const document = await loadGainFiles(await readDocument(path, warn), path, warn);
  return inFile(path, () => dropsIn(document, warn));
}
