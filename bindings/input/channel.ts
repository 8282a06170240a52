import type { Warn } from "../problem/errors.js";
import { MIN_BANDWIDTH, MIN_NOISE } from "../problem/limits.js";
import { doubt, EXPECTED } from "./plausible.js";
import { type Quantity, readAtLeast } from "./units.js";

/** One channel's bandwidth in Hz, and its noise in W. */
export function readChannel(width: Quantity, level: Quantity, warn?: Warn): { bandwidth: number; noise: number } {
  const bandwidth = readAtLeast(MIN_BANDWIDTH, width, "frequency", "bandwidth");
  doubt(EXPECTED.bandwidth, width, bandwidth, "bandwidth", warn);
  const noise = readAtLeast(MIN_NOISE, level, "power", "noise", bandwidth);
  doubt(EXPECTED.noise, level, noise, "noise", warn, bandwidth);
  return { bandwidth, noise };
}
