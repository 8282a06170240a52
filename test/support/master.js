import { solveWatched } from "./probe.js";
import { times } from "./random-cells.js";

/** The MILP that the master holds. Each cut is [constant, ...coefficients]. */
export function readMaster(kernel, pairCount) {
  const links = times(kernel.masterLinks(), (c) => ({ pair: kernel.masterPair(c), channel: kernel.masterChannel(c) }));
  const cuts = times(kernel.masterCuts(), (k) => times(links.length + 1, (c) => kernel.cutEntry(k, c - 1)));
  return { links, cuts, counts: times(pairCount, kernel.masterCount) };
}

/** That MILP in CPLEX's LP format. */
export function masterAsLp({ links, cuts, counts }) {
  const names = links.map((_, c) => `x${c}`);
  const sum = (keep) => names.filter((_, c) => keep(links[c])).join(" + ") || "0 theta";
  const term = (value, c) => `${value > 0 ? "-" : "+"} ${Math.abs(value)} ${names[c]}`;
  const channels = [...new Set(links.map(({ channel }) => channel))];
  return [
    "Maximize\n theta\nSubject To",
    ...cuts.map(
      ([constant, ...coefficients], k) => ` cut${k}: theta ${coefficients.map(term).join(" ")} <= ${constant}`,
    ),
    ...counts.map((count, i) => ` pair${i}: ${sum(({ pair }) => pair === i)} = ${count}`),
    ...channels.map((j) => ` channel${j}: ${sum(({ channel }) => channel === j)} <= 1`),
    `Bounds\n theta free\nBinary\n ${names.join(" ")}\nEnd`,
  ].join("\n");
}

/** Calls `visit(master, optimum)` at every `stride`-th master of a GCRA solve; `optimum()` solves it to the end. */
export function visitMasters(core, instance, stride, visit) {
  const { kernel } = core;
  let seen = 0;
  const solveMaster = (cutoff, nodeLimit) => {
    if (seen++ % stride === 0) {
      visit(readMaster(kernel, instance.gains.pair.length), () => kernel.solveMaster(-Infinity, 1e9));
    }
    return kernel.solveMaster(cutoff, nodeLimit);
  };
  solveWatched(core, instance, { method: "gcra" }, { solveMaster });
}
