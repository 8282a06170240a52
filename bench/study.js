// What a study costs beyond its solves: the share of time outside the solver, the gain from a second worker, and memory.
import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { target } from "./measure.js";

const DROPS = 100_000;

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
async function measure(drops, workers) {
  const out = mkdtempSync(join(tmpdir(), "swipt-d2d-bench-"));
  try {
    const args = ["-e", RUN, JSON.stringify([STUDY, { out, drops, workers }])];
    const cwd = fileURLToPath(new URL("..", import.meta.url));
    const { stdout } = await promisify(execFile)(process.execPath, args, { cwd });
    const [names, dual] = readFileSync(join(out, "timings.csv"), "utf8")
      .split("\n", 2)
      .map((line) => line.split(","));
    return { drops, workers, ...JSON.parse(stdout), solverSeconds: Number(dual[names.indexOf("total_seconds")]) };
  } finally {
    rmSync(out, { recursive: true });
  }
}

export async function benchStudy() {
  const runs = [await measure(DROPS, 1), await measure(DROPS, 2), await measure(DROPS / 10, 2)];
  const [one, two, short] = runs;
  return {
    title: "A dual study of 5 x 30 drops",
    rows: runs.map((run) => ({ ...run, dropsPerSecond: run.drops / run.seconds })),
    targets: [
      target("drops a second, two workers over one", one.seconds / two.seconds, ">=", 1.8),
      target("share of a study outside the solver", 1 - one.solverSeconds / one.seconds, "<=", 0.15),
      target(`peak memory, ${two.drops} drops over ${short.drops}`, two.peakMiB / short.peakMiB, "<=", 1.3),
    ],
  };
}
