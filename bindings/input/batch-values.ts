// The keys of a batch, other than its gains, that have a value for each drop.
import { counted, InputError } from "../problem/errors.js";
import { DROP_AXES } from "../problem/instance.js";
import { MAX_MAGNITUDE } from "../problem/limits.js";
import { countDevices, type GainStack, type GainStacks, readGainStacks } from "./batch-gains.js";
import { isStack, part, toStack } from "./batch-stack.js";
import type { Stack } from "./batch-types.js";
import { isList, isRecord, type List, sizeOf } from "./lists.js";
import { nameAmong } from "./validate.js";

type Keys = Record<string, unknown>;
type Section = "pairs" | "cellular";

/** One drop's own values, by fields such as `pairs.weight`. */
export type DropValues = Record<string, unknown>;

export interface StackedBatch {
  total: number;
  gains: GainStacks;
  /** By field. They are held, and sliced, as gains are. */
  values: GainStacks;
  /** The instance without `gains` and `dropAxis`. The fields of `values` are undefined in it. */
  shared: Keys;
}

export interface VaryingKey {
  field: string;
  /** Undefined for a key of the whole cell. */
  section?: Section;
  key: string;
  given: unknown;
}

/** The keys that may have a value for each drop, and so may name a file. */
export function varyingKeys(instance: Keys): VaryingKey[] {
  const keys: VaryingKey[] = ["noise", "bandwidth"].map((key) => ({ field: key, key, given: instance[key] }));
  for (const section of ["pairs", "cellular"] as const) {
    for (const [key, given] of Object.entries(isRecord(instance[section]) ? instance[section] : {})) {
      if (key !== "labels") keys.push({ field: `${section}.${key}`, section, key, given });
    }
  }
  return keys;
}

/** A copy of an instance, or of a scenario, with these values in it. */
export function withValues(instance: object, values: DropValues): Keys {
  const changed: Keys = { ...instance };
  for (const [field, value] of Object.entries(values)) {
    const [, section, key] = /^(pairs|cellular)\.(.*)$/s.exec(field) ?? [];
    if (section) changed[section] = { ...(changed[section] as Keys), [key]: value };
    else changed[field] = value;
  }
  return changed;
}

/** What the gains say of the batch. */
interface Frame {
  dropAxis: "first" | "last";
  total: number;
  counts: Record<Section, number>;
}

function frameOf({ gains, dropAxis }: Keys): Frame & { gains: GainStacks } {
  const { total, stacks } = readGainStacks(gains, dropAxis);
  return { dropAxis: nameAmong(DROP_AXES, dropAxis) ?? "first", total, counts: countDevices(stacks), gains: stacks };
}

/** How many values a drop has of this key. Levels are no device's, and may be any number. */
const widthOf = ({ section, key }: VaryingKey, { counts }: Frame): number | undefined =>
  !section ? 1 : key === "powerLevels" ? undefined : counts[section];

const inOrder = <Axis>(drops: Axis, devices: Axis, { dropAxis }: Frame): Axis[] =>
  dropAxis === "first" ? [drops, devices] : [devices, drops];

const adviceOn = ({ field }: VaryingKey): string =>
  field === "noise" ? "; give each receiver's own as pairs.noise" : "";

/** The lengths of a key's axes over drops and devices. A list is over the devices, as is a row or column that can only be. */
function axesOf(shape: readonly number[], entry: VaryingKey, frame: Frame): number[] {
  const long = shape.filter((length) => length !== 1);
  if (long.length > (entry.section ? 2 : 1)) {
    const rule = entry.section
      ? `two axes, ${inOrder("drops", "devices", frame).join(" x ")}`
      : "one axis, over the drops";
    throw new InputError(entry.field, `is ${shape.join(" x ")}, but it takes at most ${rule}${adviceOn(entry)}`);
  }
  if (!entry.section) return [sizeOf(shape), 1];
  if (shape.length !== 2 && long.length < 2) return [1, sizeOf(shape)];
  const [first, second] = shape.length === 2 ? shape : long;
  const [drops, width] = inOrder(first, second, frame);
  const isOverDevices = width === 1 && drops !== frame.total && drops === (widthOf(entry, frame) ?? drops);
  return isOverDevices ? [1, drops] : [drops, width];
}

/** A single row is checked with the rest of the instance, unless it seems meant for the drops. */
function checkWidth(entry: VaryingKey, { shape }: Stack, [drops, width]: number[], frame: Frame): void {
  const wanted = widthOf(entry, frame) ?? width;
  if (width === 1 || width === wanted || (drops === 1 && width !== frame.total)) return;
  const devices = counted(wanted, entry.section === "pairs" ? "pair" : "cellular user");
  const shapes = [wanted, 1].map((length) =>
    inOrder<unknown>(frame.total > 1 ? frame.total : "drops", length, frame).join(" x "),
  );
  throw new InputError(
    entry.field,
    `${shape.length > 1 ? `is ${shape.join(" x ")}` : `has ${width} values`}, but the cell has ${devices}; with the drops ${frame.dropAxis}, values for each drop are ${shapes.join(", or ")}`,
  );
}

/** The entries of one row, or its only entry, which stands for all devices. */
const rowAt = ({ shape: [width], data }: Pick<GainStack, "shape" | "data">, k: number): unknown =>
  width === 1 ? data[k] : Array.from(part(data, k * width, (k + 1) * width));

/** MATLAB writes a null in a list as an empty list, which is no axis. */
const isFlat = (given: unknown): given is List => isList(given) && !(isList(given[0]) && given[0].length > 0);

/** Finds what differs from drop to drop, and how many drops there are. The entries are read later, drop by drop. */
export function readStackedBatch(batch: Keys): StackedBatch {
  const { gains, ...frame } = frameOf(batch);
  const values: GainStacks = {};
  const common: DropValues = {};
  let [total, leader] = [frame.total, "the gains have"];
  for (const entry of varyingKeys(batch)) {
    const { field, section, given } = entry;
    if (!isList(given) && !isStack(given)) continue;
    const stack = isFlat(given) ? { shape: [given.length], data: given } : toStack(given, field);
    const [drops, width] = axesOf(stack.shape, entry, frame);
    checkWidth(entry, stack, [drops, width], frame);
    const row = { shape: [width], data: stack.data };
    if (section && isFlat(given)) continue;
    common[field] = drops === 1 ? rowAt(row, 0) : undefined;
    if (drops === 1) continue;
    // A list of noises beside the gains of one drop is likelier meant for the receivers.
    if (total === 1 && !(field === "noise" && drops === frame.counts.pairs)) [total, leader] = [drops, `${field} has`];
    if (drops !== total) {
      const mend = section ? "; is dropAxis right?" : adviceOn(entry);
      throw new InputError(field, `has values for ${counted(drops, "drop")}, but ${leader} ${total}${mend}`);
    }
    values[field] = { ...row, drops, isLast: frame.dropAxis === "last", declared: {} };
  }
  const shared = withValues(batch, common);
  delete shared.gains;
  delete shared.dropAxis;
  return { total, gains, values, shared };
}

/** Drop k of a slice. */
export const valuesOfDrop = (slice: GainStacks, k: number): DropValues =>
  Object.fromEntries(Object.entries(slice).map(([field, stack]) => [field, rowAt(stack, k)]));

/** For the keys that cannot be left out: values that contradict no other key. */
const STAND_INS: DropValues = {
  noise: 1,
  bandwidth: 1,
  "pairs.maxPower": 1,
  "pairs.circuitPower": 1,
  "cellular.maxPower": MAX_MAGNITUDE,
  "cellular.minRate": 0,
};

/** The instance with which all that the drops share can be validated. */
export const withStandIns = ({ shared, values }: StackedBatch): Keys =>
  withValues(shared, Object.fromEntries(Object.keys(values).map((field) => [field, STAND_INS[field]])));

/** For MATLAB, which cannot say along which axis a vector lies: one that fits the drops, and not the devices, is over the drops. */
export function withVectorsOverDrops(batch: Keys): Keys {
  const frame = frameOf(batch);
  const turned = varyingKeys(batch).flatMap((entry) => {
    const { field, section, given } = entry;
    if (!section || !Array.isArray(given) || given.some(isList)) return [];
    if (given.length !== frame.total || given.length === (widthOf(entry, frame) ?? given.length)) return [];
    return [[field, { shape: inOrder(given.length, 1, frame), data: given }] as const];
  });
  return withValues(batch, Object.fromEntries(turned));
}
