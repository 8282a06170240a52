// What a study costs beyond its solves: the share of time outside the solver, the gain from a second worker, and memory.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { childScript, inScratchFolder, runWithPeakMemory } from "./child.js";
import { inTurns, mapValues, median } from "./measure.js";
import { type Part, type Settings, target } from "./part.js";

/** One and two workers take turns, so that a change in the machine's speed meets both. The long study is ten of them. */
const TURNS = 3;
const DROPS_A_TURN = 10_000;

/** One 5 x 30 `dual` solve a drop: with a single point and method, a drop's own costs weigh the most. */
const STUDY = { axes: [{ parameter: "pairs.minHarvest", values: ["1 mW"] }], methods: ["dual"] };

/** Each run has a process to itself. Plots are left out: their fixed cost in memory would hide any growth. */
function measure(folder: string, drops: number, workers: number) {
  const out = join(folder, "study");
  const task = JSON.stringify([STUDY, { out, drops, workers, plots: false }]);
  const { stdout, peakMiB } = runWithPeakMemory([childScript("study"), task]);
  const [names, dual] = readFileSync(join(out, "timings.csv"), "utf8")
    .split("\n", 2)
    .map((line) => line.split(","));
  rmSync(out, { recursive: true });
  return { drops, workers, peakMiB, seconds: Number(stdout), solving: Number(dual[names.indexOf("total_seconds")]) };
}

function summarise(runs: ReturnType<typeof measure>[]) {
  const [{ drops, workers }] = runs;
  return {
    drops,
    workers,
    runs: runs.length,
    dropsPerSecond: median(runs.map(({ seconds }) => drops / seconds)),
    shareOutsideSolver: median(runs.map(({ seconds, solving }) => 1 - solving / (workers * seconds))),
    peakMiB: median(runs.map(({ peakMiB }) => peakMiB)),
  };
}

export function benchStudy({ quick }: Settings): Promise<Part> {
  const [turns, drops] = quick ? [1, 10] : [TURNS, DROPS_A_TURN];
  return inScratchFolder((folder) => {
    const runs = inTurns({ one: 1, two: 2 }, turns, (workers) => measure(folder, drops, workers));
    const { one, two } = mapValues(runs, summarise);
    const long = summarise([measure(folder, 10 * drops, 2)]);
    const outside = Math.max(one.shareOutsideSolver, two.shareOutsideSolver);
    return {
      title: "A dual study of 5 x 30 drops",
      rows: [one, two, long],
      targets: [
        target("drops a second, two workers over one", two.dropsPerSecond / one.dropsPerSecond, ">=", 1.8),
        target("share of a study outside the solver", outside, "<=", 0.15),
        target(`peak memory, ${long.drops} drops over ${two.drops}`, long.peakMiB / two.peakMiB, "<=", 1.3),
      ],
    };
  });
}
