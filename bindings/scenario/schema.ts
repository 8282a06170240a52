import * as v from "valibot";
import type { HarvesterModel, Instance, Objective, Point } from "../problem/instance.js";
import { isRecord } from "../input/lists.js";
import {
  either,
  harvesters,
  objective,
  optionalCellularKeys,
  optionalPairKeys,
  perDevice,
  points,
  quantity,
} from "../input/schema.js";
import type { Quantity } from "../input/units.js";
import { choice, flag, numberBetween, section, text, wholeNumber } from "../input/validate.js";

export const SCENARIO_FORMAT = "swipt-d2d/scenario@1";
export const PRESET_NAMES = ["paper", "urban"] as const;
const PATH_LOSS_MODELS = ["log-distance", "free-space"] as const;
const FADING_MODELS = ["rayleigh", "rician", "none"] as const;

export type PresetName = (typeof PRESET_NAMES)[number];

/** How to draw a cell. Whatever is left out comes from the preset. */
export interface Scenario {
  format?: typeof SCENARIO_FORMAT;
  $schema?: string;
  /** Default `paper`. */
  preset?: PresetName;
  /** Default 1. */
  seed?: number;
  pairCount?: number;
  cellularCount?: number;
  radius?: Quantity;
  /** From a transmitter to its receiver, uniform. */
  pairDistance?: { min?: Quantity; max?: Quantity };
  pathLoss?: {
    model?: (typeof PATH_LOSS_MODELS)[number];
    /** For `log-distance`. */
    exponent?: number;
    /** For `log-distance`: the loss at 1 m, in dB. */
    referenceLoss?: Quantity;
    /** For `free-space`. */
    frequency?: Quantity;
  };
  /** The standard deviation of log-normal shadowing, in dB. */
  shadowing?: Quantity;
  fading?: {
    model?: (typeof FADING_MODELS)[number];
    /** For `rician`: a ratio, or text in dB. */
    kFactor?: Quantity;
    /** Fade `pair` and `pairToBase` anew on each channel. */
    perChannel?: boolean;
  };
  /** A user whose uplink gain is under this has its fade drawn again. A ratio, or text in dB. */
  minUplinkGain?: Quantity;
  objective?: Objective;
  bandwidth?: Quantity;
  noise?: Quantity;
  harvester?: HarvesterModel | readonly HarvesterModel[] | { efficiency: number | string };
  pairs?: Partial<Omit<Instance["pairs"], "labels">>;
  cellular?: Partial<Omit<Instance["cellular"], "labels">>;
  /** Devices placed by hand. One that is null, or past the end of its list, is drawn. */
  positions?: Partial<Record<"transmitters" | "receivers" | "cellular", readonly (Readonly<Point> | null)[]>>;
}

const anyQuantity = v.optional(quantity);
const anyLimit = v.optional(perDevice);
const anyPoints = v.optional(points);
const anyWhole = v.optional(wholeNumber(Number.MAX_SAFE_INTEGER));
const isEfficiencyAlone = (input: unknown): boolean => isRecord(input) && !("model" in input);

export const scenarioSchema = section({
  format: v.optional(v.literal(SCENARIO_FORMAT)),
  $schema: v.optional(text),
  preset: v.optional(choice(PRESET_NAMES)),
  seed: anyWhole,
  pairCount: anyWhole,
  cellularCount: anyWhole,
  radius: anyQuantity,
  pairDistance: v.optional(section({ min: anyQuantity, max: anyQuantity })),
  pathLoss: v.optional(
    section({
      model: v.optional(choice(PATH_LOSS_MODELS)),
      exponent: v.optional(numberBetween(0, 10)),
      referenceLoss: anyQuantity,
      frequency: anyQuantity,
    }),
  ),
  shadowing: anyQuantity,
  fading: v.optional(
    section({ model: v.optional(choice(FADING_MODELS)), kFactor: anyQuantity, perChannel: v.optional(flag) }),
  ),
  minUplinkGain: anyQuantity,
  objective,
  bandwidth: anyQuantity,
  noise: anyQuantity,
  harvester: v.optional(either(isEfficiencyAlone, section({ efficiency: quantity }), harvesters)),
  pairs: v.optional(section({ maxPower: anyLimit, minRate: anyLimit, ...optionalPairKeys })),
  cellular: v.optional(section({ maxPower: anyLimit, minRate: anyLimit, ...optionalCellularKeys })),
  positions: v.optional(section({ transmitters: anyPoints, receivers: anyPoints, cellular: anyPoints })),
});
export type CheckedScenario = v.InferOutput<typeof scenarioSchema>;
