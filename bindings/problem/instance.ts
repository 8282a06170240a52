/**
 * A number in SI units (W, Hz, bit/s, m, m/s), or text that carries its unit, such as "23 dBm". In text, the number may
 * also be written as 10^-5 or 2 × 10⁻⁵.
 */
export type Quantity = number | string;

export const INSTANCE_FORMAT = "swipt-d2d/instance@1";

export const GAIN_NAMES = ["pair", "cellular", "pairToBase", "cellularToPair", "pairToPair"] as const;
export type GainName = (typeof GAIN_NAMES)[number];

export const DROP_AXES = ["first", "last"] as const;

/** Which of a gain's two axes of devices comes first. */
export const GAIN_ORDERS = ["transmitter-first", "receiver-first"] as const;
export type GainOrder = (typeof GAIN_ORDERS)[number];

/** A receiver gives its decoder a share of the power, or of the time, and its harvester the rest. */
export const RECEIVERS = ["power-splitting", "time-switching"] as const;
/** Whether a receiver divides its received power, or its time, between its decoder and its harvester. */
export type Receiver = (typeof RECEIVERS)[number];

/** The names of the objectives. `Objective` defines them. */
export const OBJECTIVES = ["sum-rate", "max-min", "proportional-fair", "energy-efficiency"] as const;
/**
 * What is maximised. With pair rates R, user rates C, pair powers P and weights w and omega:
 * - `sum-rate`: sum w R + sum omega C, in bit/s.
 * - `max-min`: min R / w, in bit/s.
 * - `proportional-fair`: the weighted geometric mean of R, in bit/s.
 * - `energy-efficiency`: sum w R / sum (P / amplifierEfficiency + circuitPower), in bit/J.
 */
export type Objective = (typeof OBJECTIVES)[number];

/** Whether the value is 0 unless every served pair has a rate. */
export const isFair = (objective: Objective): boolean => objective === "max-min" || objective === "proportional-fair";

/** A linear power gain g, a gain 10 log10(g), a path loss -10 log10(g), or a coefficient h with g = |h|^2. */
export const GAIN_UNITS = ["linear", "dB", "path-loss-dB", "amplitude"] as const;
/**
 * How a gain g is written: `linear` is g, `dB` is 10 log10(g), `path-loss-dB` is -10 log10(g), and `amplitude` is a
 * real or complex coefficient h with g = |h|^2.
 */
export type GainUnit = (typeof GAIN_UNITS)[number];

/** A vector, a matrix by rows, or a matrix of lists over the channels, of arrays or typed arrays. */
export type GainValues =
  | number
  | ArrayLike<number | string>
  | ArrayLike<ArrayLike<number | string | null>>
  | ArrayLike<ArrayLike<ArrayLike<number | string | null>>>;

type Coefficient = number | string | { re: number; im: number };

/** For the unit `amplitude`: complex entries, also as text such as "0.1+0.2j", or the two parts apart. */
export type ComplexValues =
  | ArrayLike<Coefficient>
  | ArrayLike<ArrayLike<Coefficient | ArrayLike<Coefficient>>>
  | { re: GainValues; im: GainValues };

/**
 * Linear power gains with the transmitter's index first, or values with their `unit`. `order: "receiver-first"` swaps
 * the two axes of devices, and moves no other axis. Axes of length 1 may be added or left out. `shape` folds values
 * that were flattened, row by row.
 */
export type Gain =
  | GainValues
  | { values: GainValues; unit?: GainUnit; order?: GainOrder; shape?: readonly number[] }
  | { values: ComplexValues; unit: "amplitude"; order?: GainOrder; shape?: readonly number[] };

/** One value for all devices, or one for each. */
export type PerDevice = Quantity | ArrayLike<Quantity>;

/** As `PerDevice`, with null for a device that has no such limit. */
export type PerDeviceOrNone = Quantity | null | ArrayLike<Quantity | null>;

/**
 * How a receiver turns RF input into harvested power. An efficiency is a fraction, or text such as "80%".
 * A table's points are [input, output], with the output a power or an efficiency in "%".
 */
export type HarvesterModel =
  | { model: "linear"; efficiency: number | string }
  | { model: "saturating"; efficiency: number | string; sensitivity: Quantity; saturation: Quantity }
  | { model: "logistic"; saturation: Quantity; steepness: Quantity; midpoint: Quantity }
  | { model: "table"; points: readonly (readonly Quantity[])[] };

/** [x, y] in metres, with the base station at [0, 0]. */
export type Point = [x: number, y: number];

/** Where the devices are. */
export interface Positions {
  /** Each pair's transmitter. */
  transmitters: Point[];
  /** Each pair's receiver. */
  receivers: Point[];
  /** Each cellular user. */
  cellular: Point[];
}

/**
 * One cell to solve, with or without cellular users: ND pairs on NC channels. Channel j belongs to user j. A floor is a
 * constraint from below, and a sub-link is one pair on one channel.
 */
export interface AnyInstance {
  /** The version of this format. */
  format?: typeof INSTANCE_FORMAT;
  /** The JSON Schema, for editors. It checks the structure, but not units, ranges or shapes. */
  $schema?: string;
  /** Free text, which the solver ignores. */
  description?: string;
  /** Bare numbers that look like slips but are meant, such as "pairs.maxPower: 40 W". They get no warning. */
  confirmed?: readonly string[];
  /** Makes this a batch: every gain has one more axis, over the drops, and so may a device's keys. */
  dropAxis?: (typeof DROP_AXES)[number];
  /** What is maximised. Default `sum-rate`. */
  objective?: Objective;
  /** How many pairs may reuse one channel. Default 1, and "any" without users. */
  pairsPerChannel?: number | "any";
  /** The number of channels, where there are no users. Default 1. */
  channelCount?: number;
  /** The bandwidth of one channel. */
  bandwidth: Quantity;
  /** The noise at a pair's decoder, after the split: a power in one channel, or a density such as "-174 dBm/Hz". */
  noise: Quantity;
  /** One harvester for all pairs, or one for each. Leave it out for plain D2D underlay. */
  harvester?: HarvesterModel | readonly HarvesterModel[];
  /** The D2D pairs' constraints and weights. */
  pairs: {
    /** The cap on the pair's power, summed over its channels. */
    maxPower: PerDevice;
    /** The floor on the pair's total rate. Default 0. */
    minRate?: PerDevice;
    /** A sub-link sends at one of these powers, or not at all. Default: any power. */
    powerLevels?: Quantity | ArrayLike<Quantity>;
    /** The kind of receiver, for all pairs or for each. Default `power-splitting`. */
    receiver?: Receiver | readonly Receiver[];
    /** The floor on the rate of each sub-link. Default 0. */
    minLinkRate?: PerDevice;
    /** The floor on the harvested power. Above 0, it needs a `harvester`. Default 0. */
    minHarvest?: PerDevice;
    /** The pair's weight in the objective. Default 1. */
    weight?: PerDevice;
    /** The fewest channels that the pair may reuse. Default 0. */
    minChannels?: PerDevice;
    /** The most channels that the pair may reuse. Default: any number. */
    maxChannels?: PerDeviceOrNone;
    /** Fixes the decoder's share of the power, or of the time: above 0, and at most 1. Default: optimised. */
    split?: PerDeviceOrNone;
    /** The noise at the pair's decoder, after the split. Default: the instance's `noise`. */
    noise?: PerDevice;
    /** Noise and outside interference that arrive before the split, and are not harvested. Default 0. */
    antennaNoise?: PerDevice;
    /** The floor on the SINR of each sub-link: a ratio, or text in dB. Default 0. */
    minSinr?: PerDevice;
    /** Takes the gains for means under Rayleigh fading, and lets a sub-link miss its floor with this probability. */
    maxOutage?: PerDeviceOrNone;
    /** The power that the transmitter's circuits consume. `energy-efficiency` needs it above 0. */
    circuitPower?: PerDevice;
    /** The transmit power over the power that the amplifier consumes, for `energy-efficiency`. Default 1. */
    amplifierEfficiency?: PerDevice;
    /** The pairs' names, for tables and messages. */
    labels?: readonly string[];
  };
  /** The cellular users' constraints. Leave it out, with its three gains, for a network of D2D links alone. */
  cellular?: {
    /** The cap on the user's power. */
    maxPower: PerDevice;
    /** The floor on the user's rate. */
    minRate: PerDevice;
    /** The weight of the user's rate in `sum-rate`. Default 0. */
    weight?: PerDevice;
    /** The user's least power. Set it to `maxPower` to turn power control off. Default 0. */
    minPower?: PerDevice;
    /** Noise and outside interference at the base station, on the user's channel. Default `noise`. */
    noise?: PerDevice;
    /** The floor on the user's SINR: a ratio, or text in dB. Default 0. */
    minSinr?: PerDevice;
    /** Takes the gains for means under Rayleigh fading, and lets the user miss its floor with this probability. */
    maxOutage?: PerDeviceOrNone;
    /** The users' names, for tables and messages. */
    labels?: readonly string[];
  };
  /** The channel gains. Their shapes give the numbers of pairs and users. */
  gains: {
    /** Transmitter i to its receiver: [ND], or [ND][NC] per channel. Default: the diagonal of `pairToPair`. */
    pair?: Gain;
    /** User j to the base station: [NC]. */
    cellular?: Gain;
    /** Transmitter i to the base station: [ND], or [ND][NC] per channel. */
    pairToBase?: Gain;
    /** User j to receiver i: [NC][ND]. */
    cellularToPair?: Gain;
    /** Transmitter s to receiver i: [ND][ND], or [ND][ND][NC] per channel. Default 0, unless pairs may share. */
    pairToPair?: Gain;
  };
  /** Where the devices are, for plots only. */
  positions?: Omit<Positions, "cellular"> & Partial<Positions>;
}

/** An instance with cellular users, which names each of their gains. */
export interface Instance extends AnyInstance {
  /** The cellular users' constraints. */
  cellular: NonNullable<AnyInstance["cellular"]>;
  /** The channel gains, of which only `pairToPair` may be left out. */
  gains: AnyInstance["gains"] & Record<Exclude<GainName, "pairToPair">, Gain>;
  /** Where the devices are, for plots only. */
  positions?: Positions;
}
