import { describeAxis } from "../../bindings/study/plan/axis.js";

/**
 * Findings made up for drawing, with no solving. `rowOf` gets the series's place and the index of each axis's value, and
 * gives means; each gets limits 5% to either side. `samplesOf` gets the same, and gives the samples of a distribution.
 */
export function madeUpFindings({ axes: given = [], methods, rowOf, samplesOf, objective = () => "sum-rate" }) {
  const axes = given.map((axis) => describeAxis(axis, "axis"));
  const points = axes.reduce(
    (made, { shown }) => shown.flatMap((_, k) => made.map(({ indices }) => ({ indices: [...indices, k] }))),
    [{ indices: [] }],
  );
  const series = methods.map((entry) => {
    const { method, label = method, admit = false, scenario } = typeof entry === "string" ? { method: entry } : entry;
    return {
      name: label,
      method: label === "bound" ? undefined : method,
      isBound: label === "bound",
      admit,
      hasOwnScenario: Boolean(scenario),
    };
  });
  const withLimits = ([key, mean]) => [
    [key, mean],
    [`${key}Low`, mean && 0.95 * mean],
    [`${key}High`, mean && 1.05 * mean],
  ];
  const summary = points.flatMap(({ indices }) =>
    series.map((_, s) => Object.fromEntries(Object.entries(rowOf(s, ...indices)).flatMap(withLimits))),
  );
  const cdf = (point, s) => {
    const values = samplesOf?.(s, ...points[point].indices)?.toSorted((a, b) => a - b);
    return values ? { values, shares: values.map((_, k) => (k + 1) / values.length) } : null;
  };
  return { axes, points, series, summary, objective, cdf, meanSeconds: (point, s) => 1e-3 * (1 + point + 10 * s) };
}
