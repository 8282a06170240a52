import type { Problem } from "./problem.js";

/** Rates in bit/s, and each pair's total power in W. */
interface Outcome {
  pairRates: readonly number[];
  cellularRates: readonly number[];
  spent: readonly number[];
}

/** The objective over the served pairs, as `Objective` defines it. With no pair served, the pairs' part is 0. */
export function objectiveValue(
  { objective, pairCount, cellularCount, pairs, cellular }: Problem,
  { pairRates, cellularRates, spent }: Outcome,
  unserved?: ReadonlySet<number>,
): number {
  let [weights, weightedRates, weightedLogs, least, consumed] = [0, 0, 0, Infinity, 0];
  for (let i = 0; i < pairCount; i++) {
    if (unserved?.has(i)) continue;
    const weight = pairs.weight[i];
    weights += weight;
    weightedRates += weight * pairRates[i];
    if (objective === "proportional-fair") weightedLogs += weight * Math.log(pairRates[i]);
    least = Math.min(least, pairRates[i] / weight);
    consumed += spent[i] / pairs.amplifierEfficiency[i] + pairs.circuitPower[i];
  }
  switch (objective) {
    case "sum-rate":
      for (let j = 0; j < cellularCount; j++) weightedRates += cellular.weight[j] * cellularRates[j];
      return weightedRates;
    case "max-min":
      return weights > 0 ? least : 0;
    case "proportional-fair":
      return weights > 0 ? Math.exp(weightedLogs / weights) : 0;
    case "energy-efficiency":
      return consumed > 0 ? weightedRates / consumed : 0;
  }
}
