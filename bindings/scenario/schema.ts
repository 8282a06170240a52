import * as v from "valibot";
import type { HarvesterModel, Instance, Objective, Point } from "../problem/instance.js";
import { isRecord } from "../input/lists.js";
import {
  cellNoise,
  either,
  harvesters,
  objective,
  optionalCellularKeys,
  optionalPairKeys,
  pairChoiceKeys,
  perDevice,
  points,
  quantity,
  sharingKeys,
} from "../input/schema.js";
import type { Quantity } from "../input/units.js";
import { choice, flag, numberBetween, section, text, wholeNumber } from "../input/validate.js";
import { PATH_LOSS_MODELS, type PathLossModel, type Sight, SIGHTS } from "./path-loss.js";
import { MAX_STREAM } from "./random.js";

export const SCENARIO_FORMAT = "swipt-d2d/scenario@1";
export const PRESET_NAMES = ["paper", "urban", "indoor", "macro", "freeway", "adhoc"] as const;
const FADING_MODELS = ["rayleigh", "rician", "none"] as const;

export type PresetName = (typeof PRESET_NAMES)[number];

/** A path-loss model and its parameters. */
interface PathLoss {
  /**
   * If it is left out, a parameter of `log-distance` implies that model, and `frequency` replaces a preset's
   * `log-distance` by `free-space`.
   */
  model?: PathLossModel;
  /** For `log-distance`: the path-loss exponent. */
  exponent?: number;
  /** For `log-distance`: the loss at `referenceDistance`, in dB. */
  referenceLoss?: Quantity;
  /** For `log-distance`: the distance at which the loss is `referenceLoss`. Default 1 m. */
  referenceDistance?: Quantity;
  /** The carrier, for every model but `log-distance` and `macro`. */
  frequency?: Quantity;
  /** Line of sight. Default `drawn`, by the model's probability. */
  los?: Sight;
  /** For `winner-b1`: of both antennas. Default: their heights less 1 m, as in TR 36.885. TR 36.843 has 0.8 m. */
  effectiveHeight?: Quantity;
  /** For `winner-b1`: the loss is never less than in free space, as in TR 36.843. Default true. */
  freeSpaceFloor?: boolean;
}

interface AtEachEnd {
  /** At the base station. */
  base?: Quantity;
  /** At the pairs' and the users' devices. */
  device?: Quantity;
}

/** How to draw a cell. Whatever is left out comes from the preset. */
export interface Scenario {
  /** The version of this format. */
  format?: typeof SCENARIO_FORMAT;
  /** The JSON Schema, for editors. */
  $schema?: string;
  /** The setting to start from. Default `paper`. */
  preset?: PresetName;
  /** Chooses the cell. Default 1. */
  seed?: number;
  /** Cells of different streams are independent, whatever their seeds: give a test set its own. Default 0. */
  stream?: number;
  /** The number of D2D pairs. */
  pairCount?: number;
  /** The number of cellular users, each with its own channel. 0 draws a network of D2D links alone. */
  cellularCount?: number;
  /** The number of channels, where there are no users. Default 1. */
  channelCount?: number;
  /** How many pairs may reuse one channel. Default 1, and "any" without users. */
  pairsPerChannel?: Instance["pairsPerChannel"];
  /** Transmitters and users are uniform within this distance of the base station. */
  radius?: Quantity;
  /** The side of a square around the base station, in place of `radius`. */
  side?: Quantity;
  /** No transmitter or user is drawn nearer to the base station. */
  minBaseDistance?: Quantity;
  /** For `freeway`: the vehicles' speed in m/s, or text such as "70 km/h". They keep 2.5 s apart on average. */
  speed?: Quantity;
  /** The distance from a transmitter to its receiver is uniform in this range. */
  pairDistance?: { min?: Quantity; max?: Quantity };
  /** The path loss between devices. */
  pathLoss?: PathLoss;
  /** The path loss to the base station. Default: the preset's own model, or else `pathLoss`. */
  basePathLoss?: PathLoss;
  /** The antennas' heights. Default: the model's for the base station, and 1.5 m for devices. */
  heights?: AtEachEnd;
  /** The antennas' gains in dBi. `pair` is added on a pair's own link alone. */
  antennaGain?: AtEachEnd & { pair?: Quantity };
  /** The noise figures in dB. They are added to `noise`, but not to a `pairs.noise` or `cellular.noise` that is set. */
  noiseFigure?: AtEachEnd;
  /** The standard deviation of log-normal shadowing, in dB. Default: a standard model's own, or else 0. */
  shadowing?: Quantity;
  /** Small-scale fading, whose power gain has mean 1. */
  fading?: {
    /** The fades' distribution. */
    model?: (typeof FADING_MODELS)[number];
    /** For `rician`, which it implies if no model is named: a ratio, or text in dB. Default 4. */
    kFactor?: Quantity;
    /** Fade `pair` and `pairToBase` anew on each channel, and without users `pairToPair` too. */
    perChannel?: boolean;
  };
  /** A user whose uplink gain is under this has its fade drawn again. A ratio, or text in dB. */
  minUplinkGain?: Quantity;
  /** What is maximised. Any but `sum-rate` drops the weights of the preset `freeway`. */
  objective?: Objective;
  /** The bandwidth of one channel. */
  bandwidth?: Quantity;
  /** The noise in one channel, or a density, before the noise figures. */
  noise?: Quantity;
  /** As in an instance. An `efficiency` alone is a linear harvester. */
  harvester?: HarvesterModel | readonly HarvesterModel[] | { efficiency: number | string };
  /** The pairs' constraints and weights, as in an instance. */
  pairs?: Partial<Omit<Instance["pairs"], "labels">>;
  /** The cellular users' constraints, as in an instance. */
  cellular?: Partial<Omit<Instance["cellular"], "labels">>;
  /**
   * Devices placed by hand. One that is null, or past the end of its list, is drawn, and a drawn receiver follows its
   * transmitter. Without `pairCount` or `cellularCount`, the lists give the counts.
   */
  positions?: Partial<Record<"transmitters" | "receivers" | "cellular", readonly (Readonly<Point> | null)[]>>;
}

const anyQuantity = v.optional(quantity);
const anyLimit = v.optional(perDevice);
const anyPoints = v.optional(points);
const anyWhole = v.optional(wholeNumber(Number.MAX_SAFE_INTEGER));
const atEachEnd = v.optional(section({ base: anyQuantity, device: anyQuantity }));
const pathLoss = v.optional(
  section({
    model: v.optional(choice(PATH_LOSS_MODELS)),
    exponent: v.optional(numberBetween(0, 10)),
    referenceLoss: anyQuantity,
    referenceDistance: anyQuantity,
    frequency: anyQuantity,
    los: v.optional(choice(SIGHTS)),
    effectiveHeight: anyQuantity,
    freeSpaceFloor: v.optional(flag),
  }),
);
const isEfficiencyAlone = (input: unknown): boolean => isRecord(input) && !("model" in input);

export const scenarioSchema = section({
  format: v.optional(v.literal(SCENARIO_FORMAT)),
  $schema: v.optional(text),
  preset: v.optional(choice(PRESET_NAMES)),
  seed: anyWhole,
  stream: v.optional(wholeNumber(MAX_STREAM)),
  pairCount: anyWhole,
  cellularCount: anyWhole,
  ...sharingKeys,
  radius: anyQuantity,
  side: anyQuantity,
  minBaseDistance: anyQuantity,
  speed: anyQuantity,
  pairDistance: v.optional(section({ min: anyQuantity, max: anyQuantity })),
  pathLoss,
  basePathLoss: pathLoss,
  heights: atEachEnd,
  antennaGain: v.optional(section({ base: anyQuantity, device: anyQuantity, pair: anyQuantity })),
  noiseFigure: atEachEnd,
  shadowing: anyQuantity,
  fading: v.optional(
    section({ model: v.optional(choice(FADING_MODELS)), kFactor: anyQuantity, perChannel: v.optional(flag) }),
  ),
  minUplinkGain: anyQuantity,
  objective,
  bandwidth: anyQuantity,
  noise: v.optional(cellNoise),
  harvester: v.optional(either(isEfficiencyAlone, section({ efficiency: quantity }), harvesters)),
  pairs: v.optional(section({ maxPower: anyLimit, minRate: anyLimit, ...optionalPairKeys, ...pairChoiceKeys })),
  cellular: v.optional(section({ maxPower: anyLimit, minRate: anyLimit, ...optionalCellularKeys })),
  positions: v.optional(section({ transmitters: anyPoints, receivers: anyPoints, cellular: anyPoints })),
});
export type CheckedScenario = v.InferOutput<typeof scenarioSchema>;
