import type { Harvester } from "./harvester.js";
import type { Objective, Receiver } from "./instance.js";

/**
 * A validated instance: SI units, one entry a device, matrices flat and row by row. Solvers read only this.
 * Problems may share arrays, so nobody may write to one.
 */
export interface Problem {
  readonly pairCount: number;
  /** 0 in a network of D2D links alone, and otherwise `channelCount`. */
  readonly cellularCount: number;
  readonly channelCount: number;
  /** How many pairs may reuse one channel; Infinity for any number. */
  readonly pairsPerChannel: number;
  readonly objective: Objective;
  readonly bandwidth: number;
  /** The default of `pairs.noise` and `cellular.noise`, and the unit of received power in the core. */
  readonly noise: number;
  readonly pairs: {
    readonly maxPower: Float64Array;
    readonly minRate: Float64Array;
    readonly minLinkRate: Float64Array;
    readonly minHarvest: Float64Array;
    readonly harvester: readonly Harvester[];
    readonly receiver: readonly Receiver[];
    /** The powers at which any sub-link may send: above 0, rising and distinct. Empty where it may send at any. */
    readonly powerLevels: Float64Array;
    /** e_i: the least RF power into the harvester that meets `minHarvest`; Infinity above saturation. */
    readonly minInput: Float64Array;
    readonly weight: Float64Array;
    readonly minChannels: Float64Array;
    /** Infinity when unlimited. */
    readonly maxChannels: Float64Array;
    /** NaN when free. */
    readonly split: Float64Array;
    readonly noise: Float64Array;
    readonly antennaNoise: Float64Array;
    readonly circuitPower: Float64Array;
    readonly amplifierEfficiency: Float64Array;
    readonly minSinr: Float64Array;
    /** 0 for none. */
    readonly maxOutage: Float64Array;
    /** The least SINR: the stricter of `minSinr` and `minLinkRate`, divided by -ln(1 - maxOutage). */
    readonly sinrFloor: Float64Array;
    readonly labels?: readonly string[];
  };
  readonly cellular: {
    readonly maxPower: Float64Array;
    readonly minRate: Float64Array;
    readonly weight: Float64Array;
    readonly minPower: Float64Array;
    readonly noise: Float64Array;
    readonly minSinr: Float64Array;
    /** 0 for none. */
    readonly maxOutage: Float64Array;
    /** The least SINR: the stricter of `minSinr` and `minRate`, divided by -ln(1 - maxOutage). */
    readonly sinrFloor: Float64Array;
    readonly labels?: readonly string[];
  };
  readonly gains: {
    /** [ND], or [ND x NC] per channel; the length tells which. */
    readonly pair: Float64Array;
    /** [NC], or empty without users. */
    readonly cellular: Float64Array;
    /** [ND], or [ND x NC] per channel; the length tells which. Zeros without users. */
    readonly pairToBase: Float64Array;
    /** [NC x ND], or empty without users. */
    readonly cellularToPair: Float64Array;
    /** [ND x ND], or [ND x ND x NC] per channel: transmitter, receiver, channel. The diagonal is zero. */
    readonly pairToPair: Float64Array;
  };
}

/**
 * The least SINR at the mean gains. Under Rayleigh fading, P(SINR < g) <= 1 - exp(-g / that SINR), with any number of
 * interferers.
 */
export function sinrFloor(minRate: number, minSinr: number, maxOutage: number, bandwidth: number): number {
  const floor = Math.max(Math.expm1(minRate / (bandwidth / Math.LN2)), minSinr);
  return maxOutage > 0 ? floor / -Math.log1p(-maxOutage) : floor;
}

/** Whether any weight differs from its default. */
export const isWeighted = ({ pairs, cellular }: Problem): boolean =>
  pairs.weight.some((weight) => weight !== 1) || cellular.weight.some((weight) => weight !== 0);

/** The level nearest to a power, of one level or more. */
export function nearestLevel(levels: Float64Array, power: number): number {
  return levels.reduce((best, level) => (Math.abs(level - power) < Math.abs(best - power) ? level : best));
}
