// A batch's gains: each has one more axis than in an instance, over the drops.
import { counted, InputError, show } from "../problem/errors.js";
import { DROP_AXES, GAIN_ORDERS, GAIN_UNITS, type AnyInstance } from "../problem/instance.js";
import { copyDrops, isStack, part, shaped, toStack } from "./batch-stack.js";
import { areReal } from "./complex.js";
import { cellAxes } from "./gain-grid.js";
import { foldedAxes, readShape } from "./gain-shape.js";
import { isGiven, isRecord, type List, sizeOf } from "./lists.js";
import { nameAmong } from "./validate.js";

export interface GainStack {
  /** 1 if it serves all drops. */
  drops: number;
  isLast: boolean;
  /** It was given without an axis over the drops. */
  isPlain?: boolean;
  /** Of one drop: a vector's, a matrix's, or that of `pairToPair` per channel. */
  shape: number[];
  data: List;
  imag?: List;
  /** The keys beside `values`, such as `unit`. */
  declared: Record<string, unknown>;
}

export type GainStacks = Record<string, GainStack>;

const MATRICES = ["cellularToPair", "pairToPair"];

function readGainStack(given: unknown, name: string, isLast: boolean): GainStack {
  const field = `gains.${name}`;
  const {
    values,
    shape: fold,
    ...declared
  }: Record<string, unknown> = isRecord(given) && !isStack(given) ? given : { values: given };
  if ("file" in declared) {
    throw new InputError(field, 'names a file; load the batch with readBatch from "swipt-d2d/node"');
  }
  if (values === undefined) throw new InputError(`${field}.values`, "is missing");
  const { shape: whole, data, imag } = toStack(values, field);
  declared.unit = nameAmong(GAIN_UNITS, declared.unit) ?? declared.unit;
  declared.order = nameAmong(GAIN_ORDERS, declared.order) ?? declared.order;
  const isAmplitude = declared.unit === "amplitude";
  if (imag && !isAmplitude && !areReal(data, imag)) {
    throw new InputError(field, 'holds complex channel coefficients h; declare "unit": "amplitude" for |h|^2');
  }
  const axes = isGiven(fold) ? foldedAxes(whole, readShape(fold, field), field, isLast ? "last" : "first") : [...whole];
  // MATLAB cannot hold a last axis of length 1, so there a matrix that serves all drops is a plain matrix.
  const isPlain = isLast && axes.length === 2 && MATRICES.includes(name);
  if (isPlain) axes.push(1);
  const drops = (isLast ? axes.pop() : axes.shift()) ?? 1;
  const shape = cellAxes(axes, name);
  if (!shape) {
    const rule =
      name === "pairToPair" ? "it is pairs x pairs, or pairs x pairs x channels," : "a gain has at most two axes";
    throw new InputError(
      field,
      `is ${whole.join(" x ")}, but ${rule} beside ${name === "pairToPair" ? "the axis" : "that"} of the drops`,
    );
  }
  return { drops, isLast, isPlain, shape, data, imag: isAmplitude ? imag : undefined, declared };
}

/** Finds each gain's drops, and how many the batch has. The entries are read later, drop by drop. */
export function readGainStacks(gains: unknown, axis: unknown): { total: number; stacks: GainStacks } {
  const dropAxis = nameAmong(DROP_AXES, axis);
  if (!dropAxis) {
    const fault = axis === undefined ? "is missing" : `is ${show(axis)}`;
    throw new InputError("dropAxis", `${fault}; say which axis of the gains runs over the drops, "first" or "last"`);
  }
  if (!isRecord(gains)) throw new InputError("gains", gains ? `expected an object, got ${show(gains)}` : "is missing");
  const given = Object.entries(gains).filter(([, gain]) => isGiven(gain));
  const stacks = given.map(([name, gain]) => [name, readGainStack(gain, name, dropAxis === "last")] as const);
  const [leader, { drops: total }] = stacks.find(([, { drops }]) => drops !== 1) ?? ["", { drops: 1 }];
  for (const [name, { drops }] of stacks) {
    if (drops === 1 || drops === total) continue;
    throw new InputError(
      `gains.${name}`,
      `has ${counted(drops, "drop")} along its ${dropAxis} axis, but gains.${leader} has ${total}; ` +
        "is dropAxis right? A gain that all drops share needs that axis too, of length 1",
    );
  }
  return { total, stacks: Object.fromEntries(stacks) };
}

/** The numbers of devices, as far as the gains' shapes tell them before they are validated. */
export function countDevices({
  pair,
  cellular,
  cellularToPair,
  pairToPair,
}: Partial<GainStacks>): Record<"pairs" | "cellular", number> {
  const users = cellular ? sizeOf(cellular.shape) : 0;
  const heard = cellularToPair && users > 0 ? sizeOf(cellularToPair.shape) / users : undefined;
  return { pairs: heard ?? (pairToPair ?? pair)?.shape[0] ?? 1, cellular: users };
}

const mapStacks = <T>(stacks: GainStacks, change: (stack: GainStack) => T): Record<string, T> =>
  Object.fromEntries(Object.entries(stacks).map(([name, stack]) => [name, change(stack)]));

/** Gains of one drop's shape that every unit accepts, with which all that the drops share can be validated. */
export function standInGains(stacks: GainStacks): Record<string, unknown> {
  return mapStacks(stacks, ({ shape, imag, declared }) => ({
    ...declared,
    unit: imag ? undefined : declared.unit,
    values: shaped(new Float64Array(sizeOf(shape)), shape),
  }));
}

/** A copy of some drops, with the buffers that can be moved to another thread. */
export function sliceGains(
  stacks: GainStacks,
  first: number,
  count: number,
): { gains: GainStacks; transfer: ArrayBuffer[] } {
  const transfer: ArrayBuffer[] = [];
  const gains = mapStacks(stacks, (stack) => {
    const [from, drops] = stack.drops === 1 ? [0, 1] : [first, count];
    const copy = (data: List): List => {
      const entries = copyDrops(data, stack.drops, stack.isLast, from, drops);
      if (entries instanceof Float64Array) transfer.push(entries.buffer as ArrayBuffer);
      return entries;
    };
    const { shape, declared, data, imag } = stack;
    return { drops, isLast: false, shape, declared, data: copy(data), imag: imag && copy(imag) };
  });
  return { gains, transfer };
}

/** Drop k of a slice, as an instance gives its gains. */
export function gainsOfDrop(slice: GainStacks, k: number): AnyInstance["gains"] {
  const gains = mapStacks(slice, ({ drops, shape, data, imag, declared }) => {
    const size = sizeOf(shape);
    const from = drops === 1 ? 0 : k * size;
    const real = part(data, from, from + size);
    if (!imag) return { values: shaped(real, shape), unit: declared.unit, order: declared.order };
    const [re, im] = [real, part(imag, from, from + size)] as ArrayLike<number>[];
    return {
      values: shaped(
        Float64Array.from(re, (x, e) => x * x + im[e] * im[e]),
        shape,
      ),
      order: declared.order,
    };
  });
  return gains as AnyInstance["gains"];
}
