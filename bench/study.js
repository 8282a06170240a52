// What a study costs beyond its solves: the share of time outside the solver, the gain from a second worker, and memory.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { inTurns, mapValues, median, target } from "./measure.js";

const DROPS = 100_000;
/** One and two workers take turns on shorter studies, so that a change in the machine's speed meets both. */
const TURNS = 5;
const DROPS_A_TURN = 30_000;

/** One 5 x 30 `dual` solve a drop: with a single point and method, a drop's own costs weigh the most. */
const STUDY = { axes: [{ parameter: "pairs.minHarvest", values: ["1 mW"] }], methods: ["dual"] };

/** Each run has a process to itself. Plots are left out: their fixed cost in memory would hide any growth. */
const RUN = `
  const { runStudy } = require("swipt-d2d/study");
  const [study, options] = JSON.parse(process.argv[1]);
  const start = performance.now();
  runStudy(study, { ...options, plots: false }).then(async () => {
    const seconds = (performance.now() - start) / 1000;
    const { peakMiB } = await import("./bench/peak-memory.js");
    console.log(JSON.stringify({ seconds, peakMiB: peakMiB() }));
  });`;

/** `seconds` is the whole of `runStudy`, from starting the threads to writing the summary. */
function measure(drops, workers) {
  const out = mkdtempSync(join(tmpdir(), "swipt-d2d-bench-"));
  try {
    const args = ["-e", RUN, JSON.stringify([STUDY, { out, drops, workers }])];
    const cwd = fileURLToPath(new URL("..", import.meta.url));
    const stdout = execFileSync(process.execPath, args, { cwd, encoding: "utf8" });
    const [names, dual] = readFileSync(join(out, "timings.csv"), "utf8")
      .split("\n", 2)
      .map((line) => line.split(","));
    return { drops, workers, ...JSON.parse(stdout), solverSeconds: Number(dual[names.indexOf("total_seconds")]) };
  } finally {
    rmSync(out, { recursive: true });
  }
}

function summarise(runs) {
  const medianOf = (figure) => median(runs.map(figure));
  const [{ drops, workers }] = runs;
  return {
    drops,
    workers,
    runs: runs.length,
    dropsPerSecond: medianOf(({ seconds }) => drops / seconds),
    shareOutsideSolver: medianOf(({ seconds, solverSeconds }) => 1 - solverSeconds / (workers * seconds)),
    peakMiB: medianOf(({ peakMiB }) => peakMiB),
  };
}

export function benchStudy() {
  const runs = inTurns({ one: 1, two: 2 }, TURNS, (workers) => measure(DROPS_A_TURN, workers));
  const { one, two } = mapValues(runs, summarise);
  const [short, long] = [DROPS / 10, DROPS].map((drops) => summarise([measure(drops, 2)]));
  return {
    title: "A dual study of 5 x 30 drops",
    rows: [one, two, short, long],
    targets: [
      target("drops a second, two workers over one", two.dropsPerSecond / one.dropsPerSecond, ">=", 1.8),
      target(
        "share of a study outside the solver",
        Math.max(one.shareOutsideSolver, two.shareOutsideSolver),
        "<=",
        0.15,
      ),
      target(`peak memory, ${long.drops} drops over ${short.drops}`, long.peakMiB / short.peakMiB, "<=", 1.3),
    ],
  };
}
