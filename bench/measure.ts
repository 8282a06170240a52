import Benchmark from "benchmark";

export const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
export const quantile = (values: number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.round(share * (values.length - 1))] ?? NaN;
export const median = (values: number[]): number => quantile(values, 0.5);

export const medianTime = (runs: { milliseconds: number }[]): number => median(runs.map((run) => run.milliseconds));
export const meanTime = (runs: { milliseconds: number }[]): number => mean(runs.map((run) => run.milliseconds));

export function mapValues<Name extends string, From, To>(
  table: Record<Name, From>,
  change: (each: From) => To,
): Record<Name, To> {
  const entries = Object.entries<From>(table).map(([name, each]) => [name, change(each)]);
  return Object.fromEntries(entries) as Record<Name, To>;
}

/** The median of the samples that Benchmark.js takes of `work`. */
export function secondsPerCall(work: () => void): number {
  const benchmark = new Benchmark(work, { minTime: 0.02, maxTime: 0.05 }).run();
  if (benchmark.error) throw benchmark.error;
  return median(benchmark.stats.sample);
}

/**
 * Each contender's results of `run(contender, turn)`, by name. All take one turn before any takes the next, so that a
 * change in the machine's speed meets them alike.
 */
export function inTurns<Name extends string, Contender, Outcome>(
  contenders: Record<Name, Contender>,
  turns: number,
  run: (contender: Contender, turn: number) => Outcome,
): Record<Name, Outcome[]> {
  const results = mapValues(contenders, (): Outcome[] => []);
  for (let turn = 0; turn < turns; turn++) {
    for (const name of Object.keys(contenders) as Name[]) results[name].push(run(contenders[name], turn));
  }
  return results;
}

export interface Timed<Outcome> {
  result: Outcome;
  milliseconds: number;
}

/** For work that differs from drop to drop: its result, and the median time of a few calls. */
export function timed<Outcome>(work: () => Outcome, calls = 1): Timed<Outcome> {
  const runs = Array.from({ length: calls }, () => {
    const start = performance.now();
    return { result: work(), milliseconds: performance.now() - start };
  });
  return { result: runs[0].result, milliseconds: medianTime(runs) };
}
