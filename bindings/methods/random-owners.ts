import type { Problem } from "../problem/problem.js";
import { Stream } from "../scenario/random.js";

/** Apart from the streams that draw a cell from the same seed. */
const OWNERS_STREAM = 1000;

/**
 * Draws each channel's pairs. Each served pair first gets one random channel with room, or its `minChannels`. Random pairs
 * then take more, until the channels are full or no pair may. Where pairs share, a pair stops at half of the channels:
 * with all of them, nothing would be left to chance.
 */
export function drawOwners(problem: Problem, served: readonly boolean[], seed: number): Set<number>[] {
  const { pairCount, channelCount, pairsPerChannel, pairs } = problem;
  const random = Stream.fromSeed(seed).child(OWNERS_STREAM);
  let draws = 0;
  const below = (count: number): number => Math.floor(count * random.uniform(draws++));
  const owners = Array.from({ length: channelCount }, () => new Set<number>());
  const free = [...owners];
  const counts = served.map(() => 0);
  const quota = Math.min(pairsPerChannel, pairCount) > 1 ? Math.ceil(channelCount / 2) : channelCount;
  const canTake = (i: number): boolean => free.some((holders) => !holders.has(i));
  const give = (i: number): void => {
    let k = below(free.length);
    while (free[k].has(i)) k = below(free.length);
    counts[i]++;
    if (free[k].add(i).size < pairsPerChannel) return;
    free[k] = free[free.length - 1];
    free.pop();
  };
  const hasRoom = (i: number): boolean => served[i] && counts[i] < Math.min(pairs.maxChannels[i], quota);
  let open = [...served.keys()].filter(hasRoom);
  const needs = (i: number): number => Math.max(pairs.minChannels[i], pairs.minRate[i] > 0 ? 1 : 0);
  for (const least of [needs, () => 1]) for (const i of open) while (counts[i] < least(i) && canTake(i)) give(i);
  for (open = open.filter(hasRoom); free.length > 0 && open.length > 0;) {
    const k = below(open.length);
    const takes = canTake(open[k]);
    if (takes) give(open[k]);
    if (!takes || !hasRoom(open[k])) open.splice(k, 1);
  }
  return owners;
}
