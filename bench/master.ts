// Our branch-and-bound against HiGHS, on masters from real GCRA solves, both run to a proved optimum.
import loadHighs from "highs";
import { generate } from "swipt-d2d";
import { masterAsLp, type readMaster, visitMasters } from "../test/support/master.js";
import { loadProbe } from "../test/support/probe.js";
import { mean, median, timed } from "./measure.js";
import { type Part, type Settings, target } from "./part.js";

const DROPS = 8;
const EVERY = 5;
const EXACTLY = { mip_rel_gap: 0, mip_feasibility_tolerance: 1e-9 };

type Timing = "ours" | "highs" | "reading";
type Race = Record<Timing, number> & { cuts: number; agrees: boolean };
type Master = ReturnType<typeof readMaster>;

function summarise(masters: string, runs: Race[]) {
  const medianOf = (name: Timing): number => median(runs.map((run) => run[name]));
  const meanOf = (name: Timing): number => mean(runs.map((run) => run[name]));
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

export async function benchMaster({ seed, quick }: Settings): Promise<Part> {
  const [core, highs] = [await loadProbe({ optimised: !quick }), await loadHighs()];
  const runs: Race[] = [];
  for (let drop = 0; drop <= (quick ? 1 : DROPS); drop++) {
    visitMasters(core, generate({ seed: seed + drop }), EVERY, (master: Master, optimum: () => number) => {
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
