// Outcomes as flat arrays with the drops along the first axis: how they travel, and how NumPy and MATLAB hold them.
import { sizeOf } from "../input/lists.js";
import { ALLOCATION_FIELDS, type Axis, sharesChannels } from "../problem/allocation.js";
import { ERROR, errorOf, type Job, type Outcome, scoreOf, UNSOLVED } from "./outcome.js";

/** One field of a batch's results, as a flat array whose first axis runs over the drops. */
export interface Column {
  /** [drops], [drops, devices] or [drops, pairs, channels]. */
  shape: number[];
  /**
   * The entries, with the last index running fastest. An Int32Array holds pairs' indices, and a Uint8Array booleans.
   */
  data: Float64Array<ArrayBuffer> | Int32Array<ArrayBuffer> | Uint8Array<ArrayBuffer> | string[];
}

/**
 * A batch's results, with an array for each field of a result or an evaluation. NaN stands for no number, -1 for no
 * owner, and "" for no text. Smaller cells are padded to the largest.
 */
export type Columns = Record<string, Column>;

const BLANKS = {
  number: (length: number) => new Float64Array(length).fill(NaN),
  index: (length: number) => new Int32Array(length).fill(-1),
  flag: (length: number) => new Uint8Array(length),
  text: (length: number) => new Array<string>(length).fill(""),
  status: (length: number) => new Array<string>(length).fill(UNSOLVED),
};

/** For each column, its kind, and its axes after that of the drops. */
type Layout = Record<string, [kind: keyof typeof BLANKS, ...axes: Axis[]]>;

const RATES: Layout = {
  pairRates: ["number", "pairCount"],
  harvests: ["number", "pairCount"],
  cellularRates: ["number", "cellularCount"],
};
const VERDICT: Layout = {
  status: ["status"],
  stopReason: ["text"],
  sumRate: ["number"],
  value: ["number"],
  upperBound: ["number"],
  gap: ["number"],
  error: ["text"],
};
const SCORE: Layout = {
  feasible: ["flag"],
  violation: ["number"],
  broken: ["text"],
  sumRate: ["number"],
  value: ["number"],
  error: ["text"],
};
const COMPARISON: Layout = { share: ["number"], optimum: ["number"], upperBound: ["number"], status: ["status"] };

/** `hasForm` says whether there are allocations for shared channels, or for channels of one pair. */
function layoutOf({ solve, evaluate }: Job, hasForm: (shared: boolean) => boolean): Layout {
  if (evaluate) return { ...SCORE, ...(solve && COMPARISON), ...RATES };
  const layout = { ...VERDICT };
  for (const [name, { kind, axes, shared }] of Object.entries(ALLOCATION_FIELDS)) {
    if (shared === undefined || hasForm(shared)) layout[name] = [kind, ...axes];
  }
  return Object.assign(layout, RATES);
}

function fieldsOf(outcome: Outcome, job: Job): object {
  if (outcome.refusal) return { status: ERROR, error: errorOf(outcome) };
  if (job.evaluate) return scoreOf(outcome);
  const allocation = outcome.result?.allocation;
  const unserved = allocation?.unserved && allocation.split.map((_, i) => allocation.unserved?.includes(i));
  return Object.assign({}, outcome.result, allocation, { unserved });
}

/** Writes a value, or nested lists of values, at `at` in an array of this shape. Null stays blank. */
function place(data: Column["data"], shape: number[], axis: number, at: number, value: unknown): void {
  if (value === null || value === undefined) return;
  if (axis === shape.length) data[at] = value as never;
  else (value as unknown[]).forEach((entry, k) => place(data, shape, axis + 1, at * shape[axis] + k, entry));
}

/** Rows of cells that differ in size are padded to the largest. `joinColumns` chooses between the two forms. */
export function outcomeColumns(outcomes: Outcome[], job: Job): Columns {
  const rows = outcomes.map((outcome) => fieldsOf(outcome, job) as Record<string, unknown>);
  const hasForm = (shared: boolean): boolean => !shared || outcomes.some(({ size }) => size && sharesChannels(size));
  const columns: Columns = {};
  for (const [name, [kind, ...axes]] of Object.entries(layoutOf(job, hasForm))) {
    const widths = axes.map((axis) => outcomes.reduce((most, { size }) => Math.max(most, size?.[axis] ?? 0), 0));
    const shape = [rows.length, ...widths];
    const data = BLANKS[kind](sizeOf(shape));
    rows.forEach((row, k) => place(data, shape, 1, k, row[name]));
    columns[name] = { shape, data };
  }
  return columns;
}

/** A chunk's `power`, in which the rows that came as `owner` and `pairPower` are filled in. */
function powerColumn({ owner, pairPower, split, power }: Columns): Column {
  const [[drops, pairs], [, channels]] = [split.shape, owner.shape];
  const data = power?.data ?? BLANKS.number(drops * pairs * channels);
  for (let at = 0; at < drops * channels; at++) {
    if (Number.isNaN(pairPower.data[at])) continue;
    const [k, j] = [Math.floor(at / channels), at % channels];
    for (let i = 0; i < pairs && !Number.isNaN(split.data[k * pairs + i]); i++) {
      data[(k * pairs + i) * channels + j] = owner.data[at] === i ? pairPower.data[at] : 0;
    }
  }
  return { shape: [drops, pairs, channels], data };
}

/** Copies a column into one that is as wide or wider along each axis, from drop `first` on. */
function paste(source: Column, { shape, data }: Column, first: number): void {
  const start = first * sizeOf(shape.slice(1));
  if (!Array.isArray(data) && shape.every((length, axis) => axis === 0 || length === source.shape[axis])) {
    return data.set(source.data as ArrayLike<number>, start);
  }
  for (let k = 0; k < source.data.length; k++) {
    let at = start;
    for (let axis = shape.length - 1, rest = k, step = 1; axis >= 0; step *= shape[axis--]) {
      at += (rest % source.shape[axis]) * step;
      rest = Math.floor(rest / source.shape[axis]);
    }
    data[at] = source.data[k];
  }
}

export interface PlacedColumns {
  first: number;
  count: number;
  packed: Columns;
}

/**
 * Puts chunks, given in order, each at its own rows. Rows that none covers are blank, with the status `unsolved`.
 * Scores alone have no status, so there it stands in `error`. If any drop shares channels, all have `power`.
 */
export function joinColumns(parts: PlacedColumns[], job: Job): Columns {
  const length = parts.reduce((_, { first, count }) => first + count, 0);
  const isShared = parts.some(({ packed }) => packed.power);
  const columns: Columns = {};
  for (const [name, [kind, ...axes]] of Object.entries(layoutOf(job, (shared) => shared === isShared))) {
    const sources = parts.map(({ packed }) => (name === "power" ? powerColumn(packed) : packed[name]));
    const shape = [length, ...axes.map((_, k) => sources.reduce((most, each) => Math.max(most, each.shape[k + 1]), 0))];
    columns[name] = { shape, data: BLANKS[name === "error" && !job.solve ? "status" : kind](sizeOf(shape)) };
    sources.forEach((source, k) => paste(source, columns[name], parts[k].first));
  }
  return columns;
}
