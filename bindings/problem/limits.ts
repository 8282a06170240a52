import { InputError } from "./errors.js";

/** The largest cell. Its gains, written as JSON, still fit in one JavaScript string. */
export const MAX_PAIRS = 2_000;
export const MAX_CELLULAR = 100_000;
export const MAX_LINKS = 16_000_000;
/** Pairs x pairs x channels, where pairs may share a channel or their gains to each other differ by channel. */
export const MAX_CROSS_GAINS = 16_000_000;
export const MAX_POWER_LEVELS = 256;
export const MAX_STARTS = 1_000_000;

/** Together these keep gain x power / noise under 1e75, so that even its fourth power is finite. */
export const MAX_MAGNITUDE = 1e15;
export const MIN_NOISE = 1e-45;
export const MIN_BANDWIDTH = 1e-6;

export const MAX_LABEL_LENGTH = 200;
export const MAX_TABLE_POINTS = 1_000;

/** Refuses a cell past the limits. Call it before allocating anything of the cell's size. */
export function checkSize(pairCount: number, channelCount: number, field: string, hasCrossGains = false): void {
  const refuse = (count: number, limit: number, what: string): void => {
    if (count > limit) throw new InputError(field, `${count} ${what} are more than the limit of ${limit}`);
  };
  refuse(pairCount, MAX_PAIRS, "pairs");
  refuse(channelCount, MAX_CELLULAR, "cellular users");
  refuse(pairCount * channelCount, MAX_LINKS, "links (pairs x channels)");
  if (hasCrossGains) refuse(pairCount ** 2 * channelCount, MAX_CROSS_GAINS, "cross gains (pairs x pairs x channels)");
}
