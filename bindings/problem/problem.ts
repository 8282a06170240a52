import type { Harvester } from "./harvester.js";

/** A validated instance: SI units, one entry a device, matrices flat and row by row. Solvers read only this. */
export interface Problem {
  readonly pairCount: number;
  readonly cellularCount: number;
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
    readonly labels?: readonly string[];
  };
  readonly cellular: {
    readonly maxPower: Float64Array;
    readonly minRate: Float64Array;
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
