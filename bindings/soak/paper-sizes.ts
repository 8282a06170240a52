import type { PresetName, Scenario } from "../scenario/schema.js";
import type { Random } from "./stream.js";

export interface PaperSize {
  name: string;
  /** How often it is drawn, beside the others. */
  frequency: number;
  /** One of these is drawn. */
  presets: PresetName[];
  scenario: Scenario & { pairCount: number; cellularCount: number; pairsPerChannel: number | "any" };
}

function cell(pairCount: number, cellularCount: number, pairsPerChannel: number | "any"): PaperSize {
  return {
    name: `${pairCount} x ${cellularCount}, ${pairsPerChannel} a channel`,
    frequency: 4,
    presets: ["paper", "urban", "indoor", "macro"],
    scenario: { pairCount, cellularCount, pairsPerChannel },
  };
}

function links(pairCount: number, channelCount: number, frequency = 2): PaperSize {
  return {
    name: `${pairCount} links on ${channelCount}`,
    frequency,
    presets: ["adhoc"],
    scenario: { pairCount, cellularCount: 0, channelCount, pairsPerChannel: "any" },
  };
}

/** Sizes that are usual in papers. With this many pairs, the solver takes only the plainer variants, on one channel. */
export const HUGE = 1000;

export const PAPER_SIZES: readonly PaperSize[] = [
  cell(5, 30, 1),
  cell(10, 10, 1),
  cell(10, 30, 1),
  cell(10, 80, 1),
  ...[2, 3, 4].map((most) => cell(10, 4, most)),
  ...[2, 3, 4].map((most) => cell(20, 5, most)),
  cell(20, 10, "any"),
  ...[30, 50].flatMap((count) => [1, 2, 3, 4].map((channels) => links(count, channels))),
  links(HUGE, 1, 1),
];

export function drawSize(random: Random, sizes = PAPER_SIZES): PaperSize {
  return random.among(sizes.flatMap((size) => new Array<PaperSize>(size.frequency).fill(size)));
}
