import type { Warn } from "../problem/errors.js";
import { MIN_BANDWIDTH, MIN_NOISE } from "../problem/limits.js";
import { type Quantity, readAtLeast } from "./units.js";

/** A bare bandwidth under this is probably in kHz or MHz, unless it is 1: rates in bit/s/Hz. */
const SUSPECT_BANDWIDTH = 1000;

/** One channel's bandwidth in Hz, and its noise in W. */
export function readChannel(width: Quantity, noise: Quantity, warn?: Warn): { bandwidth: number; noise: number } {
  const bandwidth = readAtLeast(MIN_BANDWIDTH, width, "frequency", "bandwidth");
  if (typeof width === "number" && bandwidth !== 1 && bandwidth < SUSPECT_BANDWIDTH) {
    warn?.(`bandwidth: a bare ${bandwidth} is read as ${bandwidth} Hz; add "kHz" or "MHz" if that is meant`);
  }
  return { bandwidth, noise: readAtLeast(MIN_NOISE, noise, "power", "noise", bandwidth) };
}
