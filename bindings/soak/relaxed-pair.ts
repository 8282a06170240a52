// Two cells, of which the second allows all that the first does. So its optimum is no lower.
import { generate } from "../scenario/generate.js";
import { drawSize, HUGE, PAPER_SIZES, type PaperSize } from "./paper-sizes.js";
import { KEY_SHARE, type PaperCell, plant, type PlantedCell, TIGHTNESSES } from "./planted-cell.js";
import { type Random, stream, times } from "./stream.js";

/** Sets these draws apart from those of other kinds of cell with the same seed. */
const RELAXED_STREAM = 2;

/** The new channels come last, and their users ask for nothing. A seed's earlier channels keep their gains. */
function withMoreChannels(random: Random, { cell, scenario }: PlantedCell): PaperCell {
  const { cellularCount = 0, channelCount = 1 } = scenario;
  const added = random.whole(1, 2);
  if (!cell.cellular) {
    const wider = { channelCount: channelCount + added };
    return { ...cell, ...wider, gains: generate({ ...scenario, ...wider }).gains };
  }
  const padded = ([key, limit]: [string, unknown]): [string, unknown] => [
    key,
    Array.isArray(limit) ? [...(limit as number[]), ...times(added, () => 0)] : limit,
  ];
  return {
    ...cell,
    cellular: Object.fromEntries(Object.entries(cell.cellular).map(padded)) as PaperCell["cellular"],
    gains: generate({ ...scenario, cellularCount: cellularCount + added }).gains,
  };
}

function withMoreLevels(random: Random, { cell }: PlantedCell): PaperCell {
  const { powerLevels = [], maxPower } = cell.pairs;
  const added = times(random.whole(1, 4), () => (maxPower as number) * random.decades(-2, 0));
  return { ...cell, pairs: { ...cell.pairs, powerLevels: [...powerLevels, ...added].sort((a, b) => a - b) } };
}

function withMorePairsPerChannel(random: Random, { cell }: PlantedCell): PaperCell {
  const next = (cell.pairsPerChannel as number) + 1;
  return { ...cell, pairsPerChannel: random.among([next, next, "any"] as const) };
}

const RELAXATIONS = {
  "more channels": withMoreChannels,
  "more levels": withMoreLevels,
  "more pairs a channel": withMorePairsPerChannel,
};
type Relaxation = keyof typeof RELAXATIONS;

export interface RelaxedPair {
  tight: PaperCell;
  relaxed: PaperCell;
  relaxation: Relaxation;
  /** What was planted in `tight`. */
  planted: PlantedCell;
}

export function relaxedPair(seed: number): RelaxedPair {
  const random = stream(seed, RELAXED_STREAM);
  const relaxation = random.among(Object.keys(RELAXATIONS) as Relaxation[]);
  const suits = ({ scenario }: PaperSize): boolean =>
    scenario.pairCount < HUGE && !(relaxation === "more pairs a channel" && scenario.pairsPerChannel === "any");
  const size = drawSize(random, PAPER_SIZES.filter(suits));
  // Half have no floors, which leaves the objective alone to steer the search.
  const tightness = random() < 0.5 ? 0 : random.among(TIGHTNESSES);
  const planted = plant(random, seed, size, {
    tightness,
    hasLevels: relaxation === "more levels" || random() < KEY_SHARE,
  });
  const tight = planted.cell;
  const description = `${tight.description} This copy has ${relaxation}.`;
  return { tight, relaxed: { ...RELAXATIONS[relaxation](random, planted), description }, relaxation, planted };
}
