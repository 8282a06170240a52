// An allocation is its sub-links with their powers. This file also has the two forms in which users see one.
import type { Problem } from "./problem.js";

/** One pair on one channel, at a power in W. */
export interface SubLink {
  pair: number;
  channel: number;
  power: number;
}

interface DeviceSettings {
  /** For each cellular user, its power in W. */
  cellularPower: number[];
  /** For each pair, the decoder's share of the received power or, with time switching, of the time. */
  split: number[];
  /** Pairs that `admit` left out: they are silent, and their floors are waived. */
  unserved?: number[];
}

export interface LinkAllocation extends DeviceSettings {
  /** In the order of their channels. */
  subLinks: SubLink[];
  /** Powers that a user's allocation states on no sub-link: on a channel without an owner, or negative in `power`. */
  strays?: { pair: number | null; channel: number; power: number }[];
}

/** For each channel, the pairs that reuse it. */
export type Assignment = readonly (readonly number[])[];

/**
 * The channels, powers and splits of a result. It has `owner` and `pairPower` if a channel takes one pair, and `power`
 * in their place if pairs may share a channel, although the type always declares the first two.
 */
export interface Allocation extends DeviceSettings {
  /** For each channel, the pair that reuses it, or null. Absent where pairs may share a channel. */
  owner: (number | null)[];
  /** For each channel, its owner's power in W; 0 where there is no owner. Absent where pairs may share a channel. */
  pairPower: number[];
  /** [ND][NC], in W: a pair reuses a channel where its entry is above 0. Absent where a channel takes one pair. */
  power?: number[][];
}

type Powers = readonly (number | string)[];

/**
 * An allocation from any source, with one pair a channel. Powers are in W, or text with a unit. At run time, -1 or NaN
 * also means no owner, and `owner` and `pairPower` may be matrices of pairs x channels.
 */
export interface GivenAllocation extends Pick<Allocation, "owner" | "unserved"> {
  /** For each channel, its owner's power. */
  pairPower: Powers;
  /** For each cellular user, its power. It may be left out without users. */
  cellularPower?: Powers;
  /** For each pair, the decoder's share. It may be left out without a harvester, or if the instance fixes it. */
  split?: Powers;
}

/** An allocation from any source, as each pair's power on each channel. */
export interface GivenPowers extends Omit<GivenAllocation, "owner" | "pairPower"> {
  /**
   * [ND][NC], or its transpose if that differs in shape: a pair reuses a channel where its entry is above 0. With one
   * channel, it may be a flat list.
   */
  power: Powers | readonly Powers[];
}

export type Size = Pick<Problem, "pairCount" | "channelCount" | "cellularCount" | "pairsPerChannel">;
export type Axis = Exclude<keyof Size, "pairsPerChannel">;

export const sharesChannels = ({ pairsPerChannel }: Pick<Size, "pairsPerChannel">): boolean => pairsPerChannel > 1;

interface Field {
  /** As an array holds it: a `flag` is true for each pair that the allocation lists. */
  kind: "index" | "number" | "flag";
  axes: Axis[];
  /** Whether it is in the form for shared channels, or in the other; it is in both if this is left out. */
  shared?: boolean;
}

/** Every key of an allocation. */
export const ALLOCATION_FIELDS: Record<keyof Allocation, Field> = {
  owner: { kind: "index", axes: ["channelCount"], shared: false },
  pairPower: { kind: "number", axes: ["channelCount"], shared: false },
  power: { kind: "number", axes: ["pairCount", "channelCount"], shared: true },
  cellularPower: { kind: "number", axes: ["cellularCount"] },
  split: { kind: "number", axes: ["pairCount"] },
  unserved: { kind: "flag", axes: ["pairCount"] },
};
export const ALLOCATION_KEYS = Object.keys(ALLOCATION_FIELDS) as (keyof Allocation)[];

export function zeros(count: number): number[] {
  const values: number[] = [];
  for (let k = 0; k < count; k++) values.push(0);
  return values;
}

/** [ND][NC], in W. */
export function powerMatrix({ pairCount, channelCount }: Size, subLinks: readonly SubLink[]): number[][] {
  const matrix: number[][] = [];
  for (let i = 0; i < pairCount; i++) matrix.push(zeros(channelCount));
  for (const { pair, channel, power } of subLinks) matrix[pair][channel] = power;
  return matrix;
}

/** The form of the cell's results. Sub-links that do not fit in `owner` come as `power` in any cell. */
export function toAllocation(size: Size, { subLinks, cellularPower, split, unserved }: LinkAllocation): Allocation {
  let allocation: Allocation;
  if (sharesChannels(size) || subLinks.some((link, k) => k > 0 && link.channel === subLinks[k - 1].channel)) {
    allocation = { power: powerMatrix(size, subLinks), cellularPower, split } as Allocation;
  } else {
    allocation = { owner: [], pairPower: zeros(size.channelCount), cellularPower, split };
    for (let j = 0; j < size.channelCount; j++) allocation.owner.push(null);
    for (const { pair, channel, power } of subLinks) {
      allocation.owner[channel] = pair;
      allocation.pairPower[channel] = power;
    }
  }
  if (unserved) allocation.unserved = unserved;
  return allocation;
}

/** The sub-links of a result's allocation, in either form. */
export function toLinks({ owner, pairPower, power, cellularPower, split, unserved }: Allocation): LinkAllocation {
  const subLinks: SubLink[] = [];
  const channelCount = power ? (power[0]?.length ?? 0) : owner.length;
  for (let channel = 0; channel < channelCount; channel++) {
    const holder = power ? null : owner[channel];
    if (holder !== null) subLinks.push({ pair: holder, channel, power: pairPower[channel] });
    power?.forEach((row, pair) => row[channel] > 0 && subLinks.push({ pair, channel, power: row[channel] }));
  }
  return { subLinks, cellularPower, split, unserved };
}

export function linksByChannel(channelCount: number, subLinks: readonly SubLink[]): SubLink[][] {
  const byChannel = Array.from({ length: channelCount }, (): SubLink[] => []);
  for (const link of subLinks) byChannel[link.channel].push(link);
  return byChannel;
}

export function assignmentOf(channelCount: number, subLinks: readonly SubLink[]): number[][] {
  const assignment = Array.from({ length: channelCount }, (): number[] => []);
  for (const { pair, channel } of subLinks) assignment[channel].push(pair);
  return assignment;
}

/** For each pair, how many channels it reuses, and its power on all of them. */
export function pairTotals(pairCount: number, subLinks: readonly SubLink[]): { channels: number[]; spent: number[] } {
  const totals = { channels: zeros(pairCount), spent: zeros(pairCount) };
  for (const { pair, power } of subLinks) {
    totals.channels[pair]++;
    totals.spent[pair] += Math.max(0, power);
  }
  return totals;
}
