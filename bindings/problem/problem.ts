import type { Harvester } from "./harvester.js";
import type { Objective } from "./instance.js";

/**
 * A validated instance: SI units, one entry a device, matrices flat and row by row. Solvers read only this.
 * Problems may share arrays, so nobody may write to one.
 */
export interface Problem {
  readonly pairCount: number;
  readonly cellularCount: number;
  readonly objective: Objective;
  readonly bandwidth: number;
  readonly noise: number;
  readonly pairs: {
    readonly maxPower: Float64Array;
    readonly minRate: Float64Array;
    readonly minLinkRate: Float64Array;
    readonly minHarvest: Float64Array;
    readonly harvester: readonly Harvester[];
    /** e_i: the least RF power into the harvester that meets `minHarvest`; Infinity above saturation. */
    readonly minInput: Float64Array;
    readonly weight: Float64Array;
    readonly minChannels: Float64Array;
    /** Infinity when unlimited. */
    readonly maxChannels: Float64Array;
    /** NaN when free. */
    readonly split: Float64Array;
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
    /** [NC] */
    readonly cellular: Float64Array;
    /** [ND], or [ND x NC] per channel; the length tells which. */
    readonly pairToBase: Float64Array;
    /** [NC x ND] */
    readonly cellularToPair: Float64Array;
    /** [ND x ND], transmitter first, with a zero diagonal. */
    readonly pairToPair: Float64Array;
  };
}
