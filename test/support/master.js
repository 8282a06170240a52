import { solveWatched } from "./probe.js";
import { times } from "./random-cells.js";

/** The MILP that the master holds. Each cut is [constant, ...coefficients]. A `held` channel may not be idle. */
export function readMaster(kernel, pairCount, channelCount) {
  const links = times(pairCount, (pair) => times(channelCount, (channel) => ({ pair, channel })))
    .flat()
    .filter(({ pair, channel }) => kernel.masterAllows(pair, channel));
  const cuts = times(kernel.masterCuts(), (k) => [
    kernel.cutConstant(k),
    ...links.map(({ pair, channel }) => kernel.cutEntry(k, pair, channel)),
  ]);
  const [least, most] = [kernel.masterLeast, kernel.masterMost].map((limit) => times(pairCount, limit));
  const held = times(channelCount, (channel) => !kernel.masterAllows(pairCount, channel));
  return { links, cuts, least, most, held, total: kernel.masterTotal() };
}

/** That MILP in CPLEX's LP format. */
export function masterAsLp({ links, cuts, least, most, held, total }) {
  const names = links.map((_, c) => `x${c}`);
  const sum = (keep) => names.filter((_, c) => keep(links[c])).join(" + ") || "0 theta";
  const term = (value, c) => `${value > 0 ? "-" : "+"} ${Math.abs(value)} ${names[c]}`;
  const channels = [...new Set(links.map(({ channel }) => channel))];
  return [
    "Maximize\n theta\nSubject To",
    ...cuts.map(
      ([constant, ...coefficients], k) => ` cut${k}: theta ${coefficients.map(term).join(" ")} <= ${constant}`,
    ),
    ...least.map((count, i) => ` least${i}: ${sum(({ pair }) => pair === i)} >= ${count}`),
    ...most.map((count, i) => ` most${i}: ${sum(({ pair }) => pair === i)} <= ${count}`),
    ` total: ${sum(() => true)} = ${total}`,
    ...channels.map((j) => ` channel${j}: ${sum(({ channel }) => channel === j)} ${held[j] ? "=" : "<="} 1`),
    `Bounds\n theta free\nBinary\n ${names.join(" ")}\nEnd`,
  ].join("\n");
}

/** Calls `visit(master, optimum)` at every `stride`-th master of a GCRA solve; `optimum()` solves it to the end. */
export function visitMasters(core, instance, stride, visit) {
  const { kernel } = core;
  let seen = 0;
  const solveMaster = (cutoff, gap, nodeLimit) => {
    if (seen++ % stride === 0) {
      const master = readMaster(kernel, instance.gains.pair.length, instance.gains.cellular.length);
      visit(master, () => kernel.solveMaster(-Infinity, 0, 1e9));
    }
    return kernel.solveMaster(cutoff, gap, nodeLimit);
  };
  solveWatched(core, instance, { method: "gcra" }, { solveMaster });
}
