// Shared channels: links on one channel beside their baselines, and a shared cell beside one pair a channel.
import { LINK_METHODS } from "swipt-d2d";
import { sizeOf } from "./drops.js";
import { mean, medianTime } from "./measure.js";
import { type Part, type Settings, type Target, target } from "./part.js";
import { type Contender, type Solve, solveApart, type SolvesTask } from "./solves.js";

const LINKS = [
  { pairCount: 10, drops: 21 },
  { pairCount: 20, drops: 7 },
  { pairCount: 50, drops: 51 },
  { pairCount: 500, drops: 5 },
  { pairCount: 2000, drops: 1 },
];
const CELLS = [
  { pairCount: 5, cellularCount: 30, drops: 21 },
  { pairCount: 10, cellularCount: 80, drops: 5 },
  { pairCount: 50, cellularCount: 500, drops: 1 },
];

/** `exact` takes exponential time, so it runs up to this many links. */
const MOST_EXACT_LINKS = 20;
/** In seconds. They keep the part short; a solve that reaches one is counted in `timedOut`. */
const TIME_LIMITS = { exact: 2, sharedCell: 40 };

const [ONE_PAIR, SHARED] = ["dual, one pair a channel", "dual, shared"];

const meanValue = (solves: Solve[]): number => mean(solves.map(({ value }) => value));

/** A row for each contender, beside the first. */
function measure(size: string, task: SolvesTask) {
  const { solves, peakMiB } = solveApart(task);
  const [first] = Object.values(solves);
  return Object.entries(solves).map(([method, own]) => ({
    size,
    method,
    drops: task.drops,
    medianMs: medianTime(own),
    timeOverFirst: medianTime(own) / medianTime(first),
    ratePercentOfFirst: (100 * meanValue(own)) / meanValue(first),
    meanGapPercent: own.every(({ gap }) => gap === 1) ? "" : 100 * mean(own.map(({ gap }) => gap)),
    timedOut: own.filter(({ timedOut }) => timedOut).length,
    peakMiB,
  }));
}

function measureLinks({ pairCount, drops }: (typeof LINKS)[number], { seed, quick }: Settings) {
  const methods = [...LINK_METHODS, "dual"] as const;
  const contenders: Record<string, Contender> = Object.fromEntries(methods.map((method) => [method, { method }]));
  contenders.itlinq = { method: "itlinq", order: "snr", eta: 0.5 };
  if (pairCount <= MOST_EXACT_LINKS) contenders.exact = { method: "exact", timeLimit: TIME_LIMITS.exact };
  const scenario = { preset: "adhoc", pairCount } as const;
  const warmUp = { pairCount: pairCount <= MOST_EXACT_LINKS ? 8 : 50 };
  return measure(`${pairCount} links`, { scenario, contenders, drops, warmUp, seed, quick });
}

function measureCell({ drops, ...scenario }: (typeof CELLS)[number], { seed, quick }: Settings) {
  const contenders: Record<string, Contender> = {
    [ONE_PAIR]: { admit: true },
    [SHARED]: { admit: true, pairsPerChannel: "any", timeLimit: TIME_LIMITS.sharedCell },
  };
  const warmUp = { pairCount: 3, cellularCount: 10 };
  return measure(sizeOf(scenario), { scenario, contenders, drops, warmUp, seed, quick });
}

export function benchShared(settings: Settings): Part {
  const title =
    "Shared channels: adhoc links, and paper cells with admit. Each size is compared with its first row, " +
    "and memory is that of the process that ran all of its rows";
  if (settings.quick) {
    const links = measureLinks({ pairCount: 5, drops: 2 }, settings);
    return {
      title,
      rows: [...links, ...measureCell({ pairCount: 2, cellularCount: 6, drops: 2 }, settings)],
      targets: [],
    };
  }
  const rows = [
    ...LINKS.flatMap((size) => measureLinks(size, settings)),
    ...CELLS.flatMap((size) => measureCell(size, settings)),
  ];
  const at = (size: string, method: string) => rows.filter((row) => row.size === size && row.method === method)[0];
  const beatsWmmse = (size: string, percent: number): Target =>
    target(`${size}: dual's rate, in percent of wmmse's`, at(size, "dual").ratePercentOfFirst, ">=", percent);
  const small = at("5 x 30", SHARED);
  return {
    title,
    rows,
    targets: [
      beatsWmmse("50 links", 104),
      beatsWmmse("500 links", 102.5),
      target("peak memory at 2000 links, in MiB", at("2000 links", "dual").peakMiB, "<=", 1024),
      target("5 x 30: time, shared over one pair a channel", small.timeOverFirst, "<=", 100),
      target(
        "5 x 30 shared: mean gap, in percent",
        small.meanGapPercent === "" ? 100 : Number(small.meanGapPercent),
        "<=",
        5,
      ),
      target("peak memory at 50 x 500 shared, in MiB", at("50 x 500", SHARED).peakMiB, "<=", 1024),
    ],
  };
}
