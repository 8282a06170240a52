// How a solve came to its result: by GCRA's iterations if it has a trace, and otherwise over time.
import { isNormalised } from "../../problem/format.js";
import type { GreedyStep, Progress, Result } from "../../problem/result.js";
import { loadCanvas } from "./canvas.js";
import { plotChart } from "./chart-plot.js";
import type { Chart, Sample } from "./chart.js";
import { BOUND_LOOK, type Look, looksOfSeries } from "./look.js";
import { describeObjective, normalisedUnit, unitFor, withUnit } from "./plot-units.js";

interface History extends Pick<Chart, "x" | "steps"> {
  curves: { name: string; look: Look; samples: Sample[] }[];
}

/** More steps than this cannot be seen apart. */
const MOST_STEPS = 400;
/** Time is on a logarithmic scale when the solve took this many times as long as its first report. */
const LOGARITHMIC_FROM = 100;
const OA_LOOKS = { upper: { colour: "black", dash: "7 3.5" }, lower: { colour: "black", dash: "1.6 2.6" } };

const numbered = (values: (number | null)[]): Sample[] => values.map((y, k) => ({ x: k + 1, y: y ?? NaN }));

/**
 * Several greedy steps are shown round by round. SCA-OA alone is one step, and shows its inner iterations too, whose
 * two bounds are of each round's convex surrogate. A curve starts once every floor is met.
 */
function byIteration({ method, upperBound }: Result, trace: GreedyStep[], look: Look): History {
  const rounds = trace.flatMap((step) => step.rounds);
  const isInner = trace.length === 1;
  const iterations = rounds.flatMap(({ objective, bounds }) =>
    // While a floor is missed, the bounds hold a penalty and are no rates.
    (isInner ? bounds : bounds.slice(-1)).map(({ lower, upper }, k, all) => ({
      objective: k === all.length - 1 ? objective : null,
      lower: objective === null ? null : lower,
      upper: objective === null ? null : upper,
    })),
  );
  const of = (key: "objective" | "lower" | "upper"): Sample[] => numbered(iterations.map((each) => each[key]));
  const inner = [
    { name: "OA master problem", look: OA_LOOKS.upper, samples: of("upper") },
    { name: "OA best subproblem", look: OA_LOOKS.lower, samples: of("lower") },
  ];
  return {
    x: { label: isInner ? "OA iteration" : "SCA iteration", values: iterations.map((_, k) => k + 1) },
    curves: [
      { name: method, look, samples: of("objective").filter(({ y }) => !Number.isNaN(y)) },
      ...(isInner ? inner : []),
      { name: "upper bound", look: BOUND_LOOK, samples: numbered(iterations.map(() => upperBound)) },
    ],
  };
}

function overTime(result: Result, reports: readonly Progress[], look: Look): History {
  const end = reports.at(-1)?.seconds ?? 0;
  const clock = unitFor("time", [end]);
  const start = reports.find(({ value, upperBound }) => (value ?? upperBound) !== null)?.seconds ?? end;
  const logarithmic = start > 0 && end > LOGARITHMIC_FROM * start;
  const slotOf = (seconds: number): number =>
    Math.floor(MOST_STEPS * (logarithmic ? Math.log(seconds / start) / Math.log(end / start) : seconds / end));
  const kept = reports.filter(
    ({ seconds }, k) =>
      seconds >= start && (k + 1 === reports.length || slotOf(seconds) < slotOf(reports[k + 1].seconds)),
  );
  const history = [...kept, { ...result, seconds: end }];
  const samplesOf = (values: (number | null)[]): Sample[] =>
    values.map((y, k) => ({ x: clock.fromSi(history[k].seconds), y: y ?? NaN }));
  // While a baseline's bound is being proved, reports carry no value, and the last one holds.
  let held: number | null = null;
  const values = history.map(({ value }) => (held = value ?? held));
  // A bound that comes only with the result would be a line of no length, so it is drawn level.
  const isBoundLate = kept.every(({ upperBound, seconds }) => upperBound === null || seconds === end);
  const bounds = history.map(({ upperBound }) => (isBoundLate ? result.upperBound : upperBound));
  return {
    x: { label: withUnit("Time", clock.name), logarithmic, fromZero: true },
    steps: true,
    curves: [
      { name: `${result.method}, best so far`, look, samples: samplesOf(values) },
      { name: "upper bound", look: BOUND_LOOK, samples: samplesOf(bounds) },
    ],
  };
}

/** A solve's convergence as SVG. `reports` are what its `onProgress` was given, and `problem` is what it solved. */
export async function plotConvergence(
  result: Result,
  reports: readonly Progress[],
  problem: { objective?: string; bandwidth?: number } = {},
): Promise<string> {
  const [look] = looksOfSeries([{ name: result.method, method: result.method }]);
  const { trace = [], allocation, status } = result;
  const hasRounds = trace.some(({ rounds }) => rounds.length > 0);
  const { curves: all, ...history } = hasRounds ? byIteration(result, trace, look) : overTime(result, reports, look);
  const curves = all.filter(({ samples }) => samples.some(({ y }) => Number.isFinite(y)));
  const { label, kind } = describeObjective(problem.objective, result);
  const values = curves.flatMap(({ samples }) => samples.map(({ y }) => y));
  const unit = (isNormalised(problem) && normalisedUnit(kind)) || unitFor(kind, values);
  const scaled = curves.map((curve) => ({
    ...curve,
    samples: curve.samples.map(({ x, y }) => ({ x, y: unit.fromSi(y) })),
  }));
  const admission = "Pairs were left out. Each value and bound is of the set of pairs then being tried.";
  return plotChart(await loadCanvas(), {
    ...history,
    legends: [{ keys: curves.map(({ name, look }) => ({ name, ...look })) }],
    rows: [{ label: withUnit(label, unit.name) }],
    panels: [{ captions: [], rows: [scaled] }],
    notes: !allocation ? [`No allocation: ${status}.`] : allocation.unserved?.length ? [admission] : [],
  });
}
