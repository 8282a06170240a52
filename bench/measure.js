import Benchmark from "benchmark";

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.round(share * (values.length - 1))];
export const median = (values) => quantile(values, 0.5);

const TURNS = 15;

/** The median of the samples that Benchmark.js takes of `work`. */
function secondsPerCall(work) {
  const benchmark = new Benchmark(work, { minTime: 0.02, maxTime: 0.05 }).run();
  if (benchmark.error) throw benchmark.error;
  return median(benchmark.stats.sample);
}

/** Seconds a call for each of `works`, by name. They take short turns, so that all meet the machine in the same states. */
export function secondsInTurns(works) {
  const turns = Array.from({ length: TURNS }, () => Object.values(works).map(secondsPerCall));
  return Object.fromEntries(Object.keys(works).map((name, k) => [name, median(turns.map((turn) => turn[k]))]));
}

/** For work that differs from drop to drop: its result, and the median time of a few calls. */
export function timed(work, calls = 1) {
  const runs = Array.from({ length: calls }, () => {
    const start = performance.now();
    return { result: work(), milliseconds: performance.now() - start };
  });
  return { result: runs[0].result, milliseconds: median(runs.map(({ milliseconds }) => milliseconds)) };
}

export function target(measure, value, relation, limit) {
  return { measure, value, target: `${relation} ${limit}`, met: relation === ">=" ? value >= limit : value <= limit };
}
