import { fromDecibels } from "../input/units.js";
import type { PresetName } from "./schema.js";

/** In SI units, but for `referenceLoss` in dB. */
export interface Preset {
  pairCount: number;
  cellularCount: number;
  radius: number;
  pairDistance: { min: number; max: number };
  pathLoss: { exponent: number; referenceLoss: number };
  bandwidth: number;
  noise: number;
  efficiency: number;
  pairs: { maxPower: number; minRate: number; minLinkRate: number; minHarvest: number };
  cellular: { maxPower: number; minRate: number };
}

const dBm = (level: number): number => fromDecibels(level - 30);
const CELL = { pairCount: 5, cellularCount: 30, radius: 200, bandwidth: 180e3 };

export const PRESETS: Record<PresetName, Preset> = {
  // A reconstruction of the article's lost parameter table, as generous as milliwatt harvests require.
  paper: {
    ...CELL,
    pairDistance: { min: 15, max: 25 },
    pathLoss: { exponent: 2, referenceLoss: 0 },
    noise: dBm(-35),
    efficiency: 0.8,
    pairs: { maxPower: dBm(23), minRate: 0.6e6, minLinkRate: 0.1e6, minHarvest: 1e-3 },
    cellular: { maxPower: dBm(36), minRate: 0.5e6 },
  },
  urban: {
    ...CELL,
    pairDistance: { min: 1, max: 4 },
    pathLoss: { exponent: 3, referenceLoss: 38 },
    noise: dBm(-105),
    efficiency: 0.5,
    pairs: { maxPower: dBm(20), minRate: 1e6, minLinkRate: 0.1e6, minHarvest: 20e-9 },
    cellular: { maxPower: dBm(23), minRate: 0.36e6 },
  },
};

/** The least gain at which one of the preset's users meets its floor alone: n (2^(R/B) - 1) / Q. */
export function schedulingThreshold({ noise, bandwidth, cellular }: Preset): number {
  return (noise * (2 ** (cellular.minRate / bandwidth) - 1)) / cellular.maxPower;
}
