// A solve that starts from the last time slot's answer, against a cold one, when every gain has moved a little.
import type { GeneratedInstance, Result } from "swipt-d2d";
import { Stream } from "../bindings/scenario/random.js";
import { dropsOf, loadWarmSolver } from "./drops.js";
import { inTurns, mapValues, mean, meanTime, medianTime, timed, type Timed } from "./measure.js";
import { type Part, type Settings, target } from "./part.js";

const CHANGE = 0.05;
const DROPS = { dual: 2000, exact: 200 } as const;

type Grid = number | Grid[];

/** Each gain goes up or down by CHANGE, at random. */
function nextSlot(drop: GeneratedInstance, random: Stream): GeneratedInstance {
  let drawn = 0;
  const moved = (grid: Grid): Grid =>
    Array.isArray(grid) ? grid.map(moved) : grid * (random.uniform(drawn++) < 0.5 ? 1 - CHANGE : 1 + CHANGE);
  return { ...drop, gains: mapValues({ ...drop.gains }, moved) as GeneratedInstance["gains"] };
}

function summarise(method: string, { cold, warm }: Record<"cold" | "warm", Timed<Result>[]>) {
  const meanOf = (runs: Timed<Result>[], figure: "sumRate" | "gap"): number =>
    mean(runs.map(({ result }) => result[figure] ?? 0));
  return {
    method,
    drops: cold.length,
    coldMedianMs: medianTime(cold),
    warmMedianMs: medianTime(warm),
    fasterByMedian: medianTime(cold) / medianTime(warm),
    fasterByMean: meanTime(cold) / meanTime(warm),
    rateOverCold: meanOf(warm, "sumRate") / meanOf(cold, "sumRate"),
    coldGapPercent: 100 * meanOf(cold, "gap"),
    warmGapPercent: 100 * meanOf(warm, "gap"),
  };
}

export async function benchWarmStart({ seed, quick }: Settings): Promise<Part> {
  const solver = await loadWarmSolver(quick);
  const random = Stream.fromSeed(seed);
  const rows = (["dual", "exact"] as const).map((method) => {
    const slots = dropsOf({}, seed, quick ? 5 : DROPS[method])
      .map((drop, k) => ({ start: solver.solve(drop, { method }).allocation, drop: nextSlot(drop, random.child(k)) }))
      .filter(({ start }) => start);
    const runs = inTurns({ cold: false, warm: true }, slots.length, (isWarm, k) => {
      const options = isWarm ? { method, start: slots[k].start } : { method };
      return timed(() => solver.solve(slots[k].drop, options));
    });
    return summarise(method, runs);
  });
  return {
    title: `start from the last slot's answer, on paper drops whose every gain then changes by ${100 * CHANGE}%`,
    rows,
    targets: [
      target("dual's time, cold over warm", rows[0].fasterByMedian, ">=", 1.2),
      target("dual's mean rate, warm over cold", rows[0].rateOverCold, ">=", 0.999),
    ],
  };
}
