import Benchmark from "benchmark";

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.round(share * (values.length - 1))];
export const median = (values) => quantile(values, 0.5);

/** The median of the samples that Benchmark.js takes of `work`. */
export function secondsPerCall(work, options = {}) {
  const benchmark = new Benchmark(work, { maxTime: 1.5, ...options }).run();
  if (benchmark.error) throw benchmark.error;
  return median(benchmark.stats.sample);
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
