import { powerOfTen } from "../input/power-of-ten.js";
import { Stream } from "../scenario/random.js";

/** Numbers in (0, 1). */
export interface Random {
  (): number;
  /** From 10^low to 10^high, evenly in the exponent. */
  decades(low: number, high: number): number;
  /** From low to high, both included. */
  whole(low: number, high: number): number;
  among<T>(choices: readonly T[]): T;
}

/** The draws of one seed, taken in turn. Those of each `family` are independent of the others. */
export function stream(seed: number, family = 0): Random {
  const draws = Stream.fromSeed(seed, family);
  let index = 0;
  const next = (): number => draws.uniform(index++);
  next.decades = (low: number, high: number): number => powerOfTen(low + (high - low) * next());
  next.whole = (low: number, high: number): number => low + Math.floor((high - low + 1) * next());
  next.among = <T>(choices: readonly T[]): T => choices[next.whole(0, choices.length - 1)];
  return next;
}

export const times = <T>(count: number, make: (k: number) => T): T[] =>
  Array.from({ length: count }, (_, k) => make(k));
