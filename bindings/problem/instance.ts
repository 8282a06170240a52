import type { Quantity } from "../input/units.js";

export const INSTANCE_FORMAT = "swipt-d2d/instance@1";

export const GAIN_NAMES = ["pair", "cellular", "pairToBase", "cellularToPair", "pairToPair"] as const;
export type GainName = (typeof GAIN_NAMES)[number];

/** A linear power gain g, a gain 10 log10(g), or a path loss -10 log10(g). */
export const GAIN_UNITS = ["linear", "dB", "path-loss-dB"] as const;
export type GainUnit = (typeof GAIN_UNITS)[number];

/** A vector or a matrix by rows, of arrays or typed arrays. */
export type GainValues = number | ArrayLike<number | string> | ArrayLike<ArrayLike<number | string | null>>;

/** Linear power gains, or values with their unit. */
export type Gain = GainValues | { values: GainValues; unit?: GainUnit };

/** One value for all devices, or one for each. */
export type PerDevice = Quantity | ArrayLike<Quantity>;

/** How a receiver turns RF input into harvested power. An efficiency is a fraction, or text such as "80%". */
export type HarvesterModel =
  | { model: "linear"; efficiency: number | string }
  | { model: "saturating"; efficiency: number | string; sensitivity: Quantity; saturation: Quantity }
  | { model: "logistic"; saturation: Quantity; steepness: number; midpoint: Quantity }
  | { model: "table"; points: readonly (readonly Quantity[])[] };

/** [x, y] in metres, with the base station at [0, 0]. */
export type Point = [x: number, y: number];

export interface Positions {
  transmitters: Point[];
  receivers: Point[];
  cellular: Point[];
}

/** One cell with ND pairs and NC cellular users. Channel j belongs to user j. */
export interface Instance {
  format?: typeof INSTANCE_FORMAT;
  $schema?: string;
  description?: string;
  /** Of one channel. */
  bandwidth: Quantity;
  /** In one channel, or a density such as "-174 dBm/Hz". */
  noise: Quantity;
  /** One for all pairs, or one for each. */
  harvester: HarvesterModel | readonly HarvesterModel[];
  pairs: {
    maxPower: PerDevice;
    minRate: PerDevice;
    minLinkRate: PerDevice;
    minHarvest: PerDevice;
    labels?: readonly string[];
  };
  cellular: { maxPower: PerDevice; minRate: PerDevice; labels?: readonly string[] };
  gains: {
    /** Transmitter i to its receiver: [ND], or [ND][NC] per channel. */
    pair: Gain;
    /** User j to the base station: [NC]. */
    cellular: Gain;
    /** Transmitter i to the base station: [ND], or [ND][NC] per channel. */
    pairToBase: Gain;
    /** User j to receiver i: [NC][ND]. */
    cellularToPair: Gain;
    /** Transmitter s to receiver i: [ND][ND]; the diagonal is ignored. */
    pairToPair: Gain;
  };
  /** For plots only. */
  positions?: Positions;
}
