// Our branch-and-bound against HiGHS, on masters from real GCRA solves, both run to a proved optimum.
import loadHighs from "highs";
import { generate } from "swipt-d2d";
import { masterAsLp, visitMasters } from "../test/support/master.js";
import { loadProbe } from "../test/support/probe.js";
import { mean, median, timed } from "./measure.js";
import { target } from "./part.js";

const DROPS = 8;
const EVERY = 13;
const EXACTLY = { mip_rel_gap: 0, mip_feasibility_tolerance: 1e-9 };

function summarise(masters, runs) {
  const medianOf = (name) => median(runs.map((run) => run[name]));
  const meanOf = (name) => mean(runs.map((run) => run[name]));
  return {
    masters,
    count: runs.length,
    oursMedianMs: medianOf("ours"),
    highsMedianMs: medianOf("highs"),
    highsReadingMs: medianOf("reading"),
    oursMeanMs: meanOf("ours"),
    highsMeanMs: meanOf("highs"),
  };
}

export async function benchMaster({ seed }) {
  const [core, highs] = [await loadProbe({ optimised: true }), await loadHighs()];
  const runs = [];
  for (let drop = 0; drop <= DROPS; drop++) {
    visitMasters(core, generate({ seed: seed + drop }), EVERY, (master, optimum) => {
      const text = masterAsLp(master);
      const ours = timed(optimum);
      const theirs = timed(() => highs.solve(text, EXACTLY));
      // With no time to search, a call only reads the model and writes a solution.
      const reading = timed(() => highs.solve(text, { ...EXACTLY, time_limit: 0 })).milliseconds;
      const expected = theirs.result.Status === "Infeasible" ? -Infinity : theirs.result.ObjectiveValue;
      const agrees = ours.result === expected || Math.abs(ours.result - expected) <= 1e-6 * Math.abs(expected);
      // The first drop warms both up.
      if (drop > 0)
        runs.push({
          cuts: master.cuts.length,
          ours: ours.milliseconds,
          highs: theirs.milliseconds - reading,
          reading,
          agrees,
        });
    });
  }
  const rows = [
    summarise("all", runs),
    summarise(
      "with several cuts",
      runs.filter(({ cuts }) => cuts > 1),
    ),
  ];
  return {
    title: "OA masters; HiGHS's times leave out its reading of the model",
    rows,
    targets: [
      target("HiGHS's time over our master's", rows[0].highsMedianMs / rows[0].oursMedianMs, ">=", 5),
      target("share of masters with the same optimum", mean(runs.map(({ agrees }) => Number(agrees))), ">=", 1),
    ],
  };
}
