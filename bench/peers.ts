// `exact` against SCIP and Bonmin, which get the exported model: the time to a proved gap of 0.1%.
import type { Scenario } from "swipt-d2d";
import { methodContender, peerContender } from "../bindings/library/contenders.js";
import { type PeerName, PEERS, whyMissing } from "../bindings/library/peers.js";
import { race, type Run } from "../bindings/library/race.js";
import { dropsOf, loadWarmSolver, sizeOf } from "./drops.js";
import { mean, median } from "./measure.js";
import { type Part, type Row, type Settings, target } from "./part.js";

/** SCIP can finish the first, and the second is the article's. So few users cannot feed the preset's own harvest floor. */
const CELLS: Scenario[] = [{ pairCount: 3, cellularCount: 5, pairs: { minHarvest: "0.1 mW" } }, {}];
const QUICK_CELLS: Scenario[] = [{ pairCount: 1, cellularCount: 2, pairs: { minHarvest: "0.01 mW" } }];
/** The peers' tolerances are absolute, so their answers get more room than our own 1e-6. */
export const PEER_TOLERANCE = 1e-4;

/** The peers that are wanted and installed, and a note on those that are only wanted. */
export function findPeers(settings: Settings, names: PeerName[]): { peers: PeerName[]; note?: string } {
  const wanted = names.filter((name) => settings[name]);
  const missing = wanted.map(whyMissing);
  return { peers: wanted.filter((_, k) => !missing[k]), note: missing.filter(Boolean).join("\n") || undefined };
}

export async function benchPeers(settings: Settings): Promise<Part> {
  const { seed, quick, peerSeconds: timeLimit } = settings;
  const count = quick ? 1 : settings.peerDrops;
  const solver = await loadWarmSolver(quick);
  const { peers, note } = findPeers(settings, ["scip", "bonmin"]);
  const contenders = [
    methodContender(solver, "exact", timeLimit),
    ...peers.map((name) => peerContender(name, { timeLimit, isFirstEnough: true })),
  ];
  const part: Part = {
    title: `Time to a proved 0.1% on ${count} paper drops that have an allocation; a run counts as ${timeLimit} s at most, and Bonmin, which can prove nothing, stops at its first allocation`,
    note,
    rows: [],
    targets: [],
  };
  for (const cell of quick ? QUICK_CELLS : CELLS) {
    const drops: Run[][] = [];
    for (let next = seed; drops.length < count; next++) {
      if (solver.solve(dropsOf(cell, next, 1)[0]).status === "infeasible") continue;
      const drop = { name: String(next), scenario: { ...cell, seed: next }, bestKnown: null };
      drops.push(await race(solver, contenders, drop, { timeLimit, tolerance: PEER_TOLERANCE }));
    }
    // A crash is counted by itself, and enters no other figure.
    const survivedBy = (k: number): Run[][] => drops.filter((runs) => runs[k].verdict !== "crash");
    const medianOf = (k: number, some: Run[][]): number =>
      median(some.map((runs) => Math.min(timeLimit, runs[k].seconds)));
    contenders.forEach(({ name }, k) => {
      const survived = survivedBy(k);
      const runs = survived.map((each) => each[k]);
      const gaps = runs.map(({ value, upperBound }) => (upperBound ? 1 - (value ?? 0) / upperBound : 1));
      const row: Row = {
        cell: sizeOf(cell),
        contender: name,
        found: runs.filter(({ isFound }) => isFound).length,
        proved: runs.filter(({ isSolved }) => isSolved).length,
        falseClaims: runs.filter(({ falseClaim }) => falseClaim).length,
        crashed: drops.length - survived.length,
        medianMs: 1000 * medianOf(k, survived),
        medianGapPercent: 100 * median(gaps),
        meanPercentOfExact: 100 * mean(survived.map(([exact], d) => (runs[d].value ?? 0) / (exact.value ?? NaN))),
      };
      part.rows.push(row);
      if (k === 0) return;
      const measure = `${PEERS[peers[k - 1]].title}'s time over exact's, ${sizeOf(cell)}`;
      part.targets.push(target(measure, medianOf(k, survived) / medianOf(0, survived), ">=", 1000));
    });
  }
  return part;
}
