// How dual's time and memory grow with the cell. Each size has a process to itself, for its peak memory.
import { execFileSync } from "node:child_process";
import { target } from "./measure.js";

const SIZES = [
  { pairCount: 5, cellularCount: 30, drops: 1001 },
  { pairCount: 10, cellularCount: 80, drops: 201 },
  { pairCount: 50, cellularCount: 500, drops: 21 },
  { pairCount: 200, cellularCount: 2000, drops: 5 },
  { pairCount: 500, cellularCount: 5000, drops: 11 },
  { pairCount: 1000, cellularCount: 10_000, drops: 1 },
];

export function benchGrowth({ seed }) {
  const rows = SIZES.map((size) => {
    const args = ["--expose-gc", "bench/growth-size.js", JSON.stringify({ ...size, seed })];
    return JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" }));
  });
  const [small, medium, large] = ["5 x 30", "50 x 500", "500 x 5000"].map((name) =>
    rows.find(({ cell }) => cell === name),
  );
  return {
    title: "Growth of dual with admit; memory is the whole process's, the instance included",
    rows,
    targets: [
      target("time a link, 500 x 5000 over 5 x 30", large.nsPerLink / small.nsPerLink, "<=", 1),
      target("time, 500 x 5000 over 50 x 500", large.medianMs / medium.medianMs, "<=", 200),
      target(
        "worst gap at 50 x 500 and 500 x 5000, in percent",
        Math.max(medium.worstGapPercent, large.worstGapPercent),
        "<=",
        1,
      ),
      target("peak memory at 500 x 5000, in MiB", large.peakMiB, "<=", 1024),
    ],
  };
}
