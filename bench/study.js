// What a study costs beyond its solves: the share of time outside the solver, the gain from a second worker, and memory.
import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

/** One 5 x 30 `dual` solve a drop: with a single point and method, a drop's own costs weigh the most. */
const STUDY = { axes: [{ parameter: "pairs.minHarvest", values: ["1 mW"] }], methods: ["dual"] };

/** Each run has a process to itself. Plots are left out: their fixed cost in memory would hide any growth. */
const RUN = `
  const { runStudy } = require("swipt-d2d/study");
  const [study, options] = JSON.parse(process.argv[1]);
  const start = performance.now();
  runStudy(study, { ...options, plots: false }).then(() => {
    const seconds = (performance.now() - start) / 1000;
    console.log(JSON.stringify({ seconds, peakMegabytes: process.resourceUsage().maxRSS / 1024 }));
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
    return { ...JSON.parse(stdout), solverSeconds: Number(dual[names.indexOf("total_seconds")]) };
  } finally {
    rmSync(out, { recursive: true });
  }
}

/** Three runs: `drops` on one worker and on two, and a tenth as many on two. */
export async function benchStudy({ drops = 100_000 } = {}) {
  const few = Math.ceil(drops / 10);
  const [one, two, short] = [await measure(drops, 1), await measure(drops, 2), await measure(few, 2)];
  const [speedUp, outside, growth] = [
    one.seconds / two.seconds,
    1 - one.solverSeconds / one.seconds,
    two.peakMegabytes / short.peakMegabytes,
  ];
  return [
    {
      measure: "drops a second, two workers over one",
      value: speedUp,
      target: ">= 1.8",
      met: speedUp >= 1.8,
      detail: `${Math.round(drops / two.seconds)} against ${Math.round(drops / one.seconds)}, over ${drops} drops`,
    },
    {
      measure: "share of a dual study outside the solver",
      value: outside,
      target: "<= 0.15",
      met: outside <= 0.15,
      detail: `${one.solverSeconds.toFixed(2)} s of ${one.seconds.toFixed(2)} s in solve, on one worker`,
    },
    {
      measure: `peak memory, ${drops} drops over ${few}`,
      value: growth,
      target: "<= 1.3",
      met: growth <= 1.3,
      detail: `${two.peakMegabytes.toFixed(0)} MB against ${short.peakMegabytes.toFixed(0)} MB, on two workers`,
    },
  ];
}
