import { InputError } from "./errors.js";

/** The largest cell. Its gains, written as JSON, still fit in one JavaScript string. */
export const MAX_PAIRS = 2_000;
export const MAX_CELLULAR = 100_000;
export const MAX_LINKS = 16_000_000;

/** Together these keep gain x power / noise under 1e75, so that even its fourth power is finite. */
export const MAX_MAGNITUDE = 1e15;
export const MIN_NOISE = 1e-45;
export const MIN_BANDWIDTH = 1e-6;

export const MAX_LABEL_LENGTH = 200;
export const MAX_TABLE_POINTS = 1_000;

/** Refuses a cell past the limits. Call it before allocating anything of the cell's size. */
export function checkSize(pairCount: number, cellularCount: number, field: string): void {
  const refuse = (count: number, limit: number, what: string): void => {
    if (count > limit) throw new InputError(field, `${count} ${what} are more than the limit of ${limit}`);
  };
  refuse(pairCount, MAX_PAIRS, "pairs");
  refuse(cellularCount, MAX_CELLULAR, "cellular users");
  refuse(pairCount * cellularCount, MAX_LINKS, "links (pairs x cellular users)");
}
