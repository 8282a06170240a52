import { isFair, OBJECTIVES } from "../problem/instance.js";
import { type CellSize, type RandomCell, randomCell } from "./random-cell.js";
import { stream, times } from "./stream.js";

/** How often each optional limit is set. */
const LIMIT_SHARE = 0.2;

/** A random cell under a random objective, with a random combination of the optional limits. */
export function randomVariant(seed: number, size?: CellSize): RandomCell {
  const cell = randomCell(seed, size);
  const { pairs, cellular, noise } = cell;
  const random = stream(~seed);
  const objective = OBJECTIVES[random.whole(0, OBJECTIVES.length - 1)];
  const [pairCount, userCount] = [pairs.maxPower.length, cellular.maxPower.length];
  const perhaps = <T>(count: number, make: (k: number) => T, share = LIMIT_SHARE): T[] | undefined =>
    random() < share ? times(count, make) : undefined;
  const orElse = <T>(value: number, otherwise: T): number | T => (random() < 0.3 ? otherwise : value);

  cell.objective = objective;
  pairs.weight = perhaps(pairCount, () => orElse(random.decades(-1, 1), isFair(objective) ? 1 : 0), 0.4);
  const minChannels = perhaps(pairCount, () => orElse(random.whole(1, 2), 0));
  pairs.minChannels = minChannels;
  pairs.maxChannels = perhaps(pairCount, (i) => orElse(Math.max(minChannels?.[i] ?? 0, random.whole(1, 2)), null));
  pairs.split = perhaps(pairCount, () => orElse(0.05 + 0.9 * random(), null));
  pairs.antennaNoise = perhaps(pairCount, () => orElse(noise * random.decades(-1, 1), 0));
  pairs.minSinr = perhaps(pairCount, () => orElse(random.decades(-2, 0.5), 0));
  pairs.maxOutage = perhaps(pairCount, () => orElse(random.decades(-1, -0.1), null));
  cellular.minPower = perhaps(userCount, (j) => cellular.maxPower[j] * orElse(random(), random.whole(0, 1)));
  cellular.noise = perhaps(userCount, () => noise * random.decades(-1, 0.3));
  cellular.minSinr = perhaps(userCount, () => orElse(random.decades(-2, 0), 0));
  cellular.maxOutage = perhaps(userCount, () => orElse(random.decades(-0.7, -0.1), null), LIMIT_SHARE / 2);
  if (objective === "sum-rate") cellular.weight = perhaps(userCount, () => orElse(random.decades(-1, 0.5), 0), 0.5);
  if (objective === "energy-efficiency") {
    pairs.circuitPower = times(pairCount, (i) => pairs.maxPower[i] * random.decades(-2, 0));
    pairs.amplifierEfficiency = perhaps(pairCount, () => 0.2 + 0.8 * random(), 0.5);
  }
  if (random() < LIMIT_SHARE) pairs.minHarvest = cell.harvester = cell.gains.pairToPair = undefined;
  return cell;
}
