// Allocations whose drops run along their last axis, as the gains of their batch do.
import { type Allocation, ALLOCATION_FIELDS, ALLOCATION_KEYS, type Axis } from "../problem/allocation.js";
import { DROP_AXES } from "../problem/instance.js";
import { countDevices } from "./batch-gains.js";
import { copyDrops, isStack, toStack } from "./batch-stack.js";
import { readStackedBatch } from "./batch-values.js";
import { isGiven, isRecord, shapeOf, sizeOf } from "./lists.js";
import { nameAmong } from "./validate.js";

const longAxes = (shape: readonly number[]): string => String(shape.filter((length) => length !== 1));

/**
 * An allocation's keys with the drops first. They are turned if the batch has its drops last, and all of them fit that
 * order. `onDoubt` hears if they fit the other order too.
 */
export function withDropsFirst(
  keys: Record<string, unknown>,
  batch: unknown,
  onDoubt?: () => void,
): Record<string, unknown> {
  if (!isRecord(batch) || nameAmong(DROP_AXES, batch.dropAxis) !== "last") return keys;
  const { total, gains } = readStackedBatch(batch);
  const { pairs, cellular } = countDevices(gains);
  const size: Record<Axis, number> = {
    pairCount: pairs,
    cellularCount: cellular,
    channelCount: cellular || Number(batch.channelCount ?? 1),
  };
  const shapeOfKey = (key: string): readonly number[] => (isStack(keys[key]) ? keys[key].shape : shapeOf(keys[key]));
  const given = ALLOCATION_KEYS.filter((key) => isGiven(keys[key]) && sizeOf(shapeOfKey(key)) > 0);
  const fits = (key: keyof Allocation, drops: number | undefined, others: readonly number[]): boolean => {
    const { axes, shared } = ALLOCATION_FIELDS[key];
    // `owner` and `pairPower` may be matrices, as `power` is.
    const forms = shared === false ? [axes, ALLOCATION_FIELDS.power.axes] : [axes];
    return (
      (drops === total || drops === 1) &&
      forms.some((form) => longAxes(form.map((axis) => size[axis])) === longAxes(others))
    );
  };
  if (!given.every((key) => fits(key, shapeOfKey(key).at(-1), shapeOfKey(key).slice(0, -1)))) return keys;
  if (total > 1 && given.every((key) => shapeOfKey(key)[0] === total && fits(key, total, shapeOfKey(key).slice(1)))) {
    onDoubt?.();
  }
  const turned = given.map((key) => {
    const { shape, data } = toStack(keys[key], key);
    const drops = shape[shape.length - 1];
    return [key, { shape: [drops, ...shape.slice(0, -1)], data: copyDrops(data, drops, true, 0, drops) }];
  });
  return Object.fromEntries(turned);
}
