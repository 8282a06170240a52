// The gains of an instance, and the size of the cell, which they give.
import { sharesChannels, type Size } from "../problem/allocation.js";
import { counted, InputError } from "../problem/errors.js";
import type { GainName } from "../problem/instance.js";
import { checkSize } from "../problem/limits.js";
import type { Problem } from "../problem/problem.js";
import { flatten, type GainReading } from "./gain-entries.js";
import { describeShape, fits, FOR_DROPS, type Grid, isVector, type Shape, sizeOf, toGrid } from "./gain-grid.js";
import { adviceOnFlat, squareOf } from "./gain-shape.js";
import { isGiven } from "./lists.js";
import type { CheckedInstance } from "./schema.js";
import { uniform } from "./uniform.js";

export type GivenGains = CheckedInstance["gains"];
export type Cell = Size & Pick<Problem, "gains">;
type Grids = Partial<Record<GainName, Grid>>;

/** What the rest of an instance says of its channels. Where there are users, their gains count the channels. */
export interface Sharing {
  hasUsers: boolean;
  channelCount?: number;
  pairsPerChannel: number;
}

const USER_GAINS = ["cellular", "pairToBase", "cellularToPair"] as const;

/** Text that stands for a whole list or a file gives a gain the wrong shape, so it is looked for first. */
function wrongShape(grids: Grids, grid: Grid, wanted: string, cause?: string): InputError {
  for (const each of Object.values<Grid | undefined>(grids)) {
    const row = each?.rows[0];
    if (each && Array.isArray(row) && row.some((entry) => typeof entry === "string")) {
      const skipDiagonal = each === grids.pairToPair && row.length > 1;
      flatten({ ...each, rows: [row], shape: [1, row.length] }, { skipDiagonal });
    }
  }
  return new InputError(grid.field, `expected ${wanted}, got ${describeShape(grid)}${cause ? `; ${cause}` : ""}`);
}

function gridsOf(given: GivenGains, { hasUsers }: Sharing): Grids {
  for (const name of USER_GAINS) {
    if (hasUsers === isGiven(given[name])) continue;
    if (hasUsers) throw new InputError(`gains.${name}`, "is missing");
    throw new InputError("cellular", `is missing, but gains.${name} is given; a network without users has neither`);
  }
  const read = (gain: GivenGains[GainName], name: GainName): Grid | undefined =>
    isGiven(gain) ? toGrid(gain, name) : undefined;
  return {
    pair: read(given.pair, "pair"),
    cellular: read(given.cellular, "cellular"),
    pairToBase: read(given.pairToBase, "pairToBase"),
    cellularToPair: read(given.cellularToPair, "cellularToPair"),
    pairToPair: read(given.pairToPair, "pairToPair"),
  };
}

function countChannels(grids: Grids, { channelCount }: Sharing): number {
  const { cellular } = grids;
  if (!cellular) return channelCount ?? 1;
  if (!isVector(cellular)) throw wrongShape(grids, cellular, "one gain for each cellular user", FOR_DROPS);
  if (channelCount === undefined || channelCount === sizeOf(cellular)) return sizeOf(cellular);
  const users = counted(sizeOf(cellular), "cellular user");
  throw new InputError(
    "channelCount",
    `is ${channelCount}, but the cell has a channel for each of its ${users}; leave it out`,
  );
}

/** Transmitters x receivers. */
const deviceShape = ({ shape, swapped }: Grid): Shape => (swapped ? [shape[1], shape[0]] : shape);

/** The number of pairs, and the gain that tells it. A square `pairToPair` does, unless all the others differ alike. */
function countPairs(grids: Grids, channelCount: number): [count: number, source: Grid] {
  const { pair, pairToBase, cellularToPair, pairToPair } = grids;
  if (!pair && !pairToPair)
    throw new InputError("gains.pair", "is missing; give it, or gains.pairToPair with it on the diagonal");
  const count = cellularToPair ? sizeOf(cellularToPair) / channelCount : NaN;
  const agrees = (grid?: Grid): boolean => !grid || fits(grid.shape, count, 1) || fits(grid.shape, count, channelCount);
  const isCounted = cellularToPair && Number.isInteger(count) && fits(deviceShape(cellularToPair), channelCount, count);
  if (isCounted && (!pairToPair || (agrees(pair) && agrees(pairToBase)))) return [count, cellularToPair];
  const source = (pairToPair ?? pair) as Grid;
  if (!pairToPair) return [source.flat ? source.shape[1] : source.rows.length, source];
  if (fits(source.shape, source.shape[1], source.shape[1])) return [source.shape[1], source];
  throw wrongShape(
    grids,
    source,
    "a square matrix, pairs x pairs",
    adviceOnFlat(source.shape, (count) => squareOf(count, channelCount)),
  );
}

/** Refuses the first gain whose shape does not fit the cell. `source` is the gain that counted the pairs. */
function checkShapes(grids: Grids, { pairCount, channelCount }: Size, source: Grid): void {
  const { cellular, cellularToPair, pairToPair } = grids;
  const channels = (): string =>
    cellular ? `gains.cellular has ${counted(channelCount, "user")}` : `channelCount is ${channelCount}`;
  const foldOf = (grid: Grid, count: number, ...matrix: number[]): number[] | undefined =>
    [matrix, ...(grid === pairToPair ? [[...matrix, channelCount]] : [])].find(
      (shape) => isVector(grid) && shape.reduce((size, length) => size * length) === count,
    );
  const misfit = (grid: Grid, rows: number, columns: number, wanted: string): InputError => {
    const cause = fits(grid.shape, columns, rows)
      ? `it looks transposed: the ${grid.swapped ? "receiver" : "transmitter"}'s index comes first`
      : (adviceOnFlat(grid.shape, (count) => foldOf(grid, count, rows, columns)) ??
        `${source.field} has ${counted(pairCount, "pair")} and ${channels()}`);
    return wrongShape(grids, grid, wanted, cause);
  };
  if (cellularToPair && !fits(deviceShape(cellularToPair), channelCount, pairCount)) {
    const [rows, columns, axes] = cellularToPair.swapped
      ? [pairCount, channelCount, "pairs x users"]
      : [channelCount, pairCount, "users x pairs"];
    throw misfit(cellularToPair, rows, columns, `a ${rows} x ${columns} matrix (${axes})`);
  }
  if (pairToPair && !fits(pairToPair.shape, pairCount, pairCount)) {
    throw misfit(pairToPair, pairCount, pairCount, `a square matrix, ${pairCount} x ${pairCount} (pairs x pairs)`);
  }
  if (pairToPair && pairToPair.depth > 1 && pairToPair.depth !== channelCount) {
    const mend = cellular ? channels() : `${channels()}, so set it if the last axis is the channels`;
    throw wrongShape(grids, pairToPair, `pairs x pairs, or pairs x pairs x ${channelCount}`, `${mend}; ${FOR_DROPS}`);
  }
  for (const grid of [grids.pair, grids.pairToBase]) {
    if (!grid || fits(grid.shape, pairCount, 1) || fits(grid.shape, pairCount, channelCount)) continue;
    throw misfit(
      grid,
      pairCount,
      channelCount,
      `a list of ${pairCount} or a ${pairCount} x ${channelCount} matrix (pairs x channels)`,
    );
  }
}

/** Moves the diagonal out of `pairToPair`, and leaves zeros there. */
function takeDiagonal(pairToPair: Float64Array, pairCount: number, depth: number): Float64Array {
  const own = new Float64Array(pairCount * depth);
  for (let i = 0; i < pairCount; i++) {
    for (let j = 0, at = i * (pairCount + 1) * depth; j < depth; j++, at++) {
      own[i * depth + j] = pairToPair[at];
      pairToPair[at] = 0;
    }
  }
  return own;
}

export function readGains(given: GivenGains, sharing: Sharing, reading: GainReading = {}): Cell {
  const grids = gridsOf(given, sharing);
  const channelCount = countChannels(grids, sharing);
  const [pairCount, source] = countPairs(grids, channelCount);
  const cellularCount = sharing.hasUsers ? channelCount : 0;
  const { pairsPerChannel } = sharing;
  const size = { pairCount, channelCount, cellularCount, pairsPerChannel };
  const depth = grids.pairToPair?.depth ?? 1;
  checkSize(pairCount, channelCount, "gains", sharesChannels(size) || depth > 1);
  if (!grids.pairToPair && sharesChannels(size) && pairCount > 1) {
    throw new InputError(
      "gains.pairToPair",
      "is missing; pairs that may share a channel interfere through these gains",
    );
  }
  checkShapes(grids, size, source);

  const read = (grid: Grid | undefined, otherwise: number): Float64Array =>
    grid && sizeOf(grid) > 0 ? flatten(grid, reading) : uniform(0, otherwise);
  const pair = grids.pair && read(grids.pair, pairCount);
  const cellular = read(grids.cellular, 0);
  const pairToBase = read(grids.pairToBase, pairCount);
  const cellularToPair = read(grids.cellularToPair, 0);
  const { warn, isNormalised } = reading;
  const pairToPair = grids.pairToPair
    ? flatten(grids.pairToPair, { warn, isNormalised, skipDiagonal: pair !== undefined })
    : uniform(0, pairCount ** 2);
  const gains = {
    pair: pair ?? takeDiagonal(pairToPair, pairCount, depth),
    cellular,
    pairToBase,
    cellularToPair,
    pairToPair,
  };
  return { pairCount, channelCount, cellularCount, pairsPerChannel, gains };
}
