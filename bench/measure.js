import Benchmark from "benchmark";

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.round(share * (values.length - 1))];
export const median = (values) => quantile(values, 0.5);

export const mapValues = (table, change) =>
  Object.fromEntries(Object.entries(table).map(([name, each]) => [name, change(each)]));

/** The median of the samples that Benchmark.js takes of `work`. */
export function secondsPerCall(work) {
  const benchmark = new Benchmark(work, { minTime: 0.02, maxTime: 0.05 }).run();
  if (benchmark.error) throw benchmark.error;
  return median(benchmark.stats.sample);
}

/**
 * Each contender's results of `run(contender, turn)`, by name. All take one turn before any takes the next, so that a
 * change in the machine's speed meets them alike.
 */
export function inTurns(contenders, turns, run) {
  const results = mapValues(contenders, () => []);
  for (let turn = 0; turn < turns; turn++) {
    for (const [name, contender] of Object.entries(contenders)) results[name].push(run(contender, turn));
  }
  return results;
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
