// For `admit`: makes an allocation for some of the pairs out of a candidate that does not serve them all.
import type { Incumbent } from "../core/exports/incumbent.js";
import type { Search } from "../core/exports/search.js";
import { type LinkAllocation, pairTotals, type SubLink } from "../problem/allocation.js";
import type { Constraint, ConstraintKind } from "../problem/audit.js";
import { evaluate } from "../problem/evaluate.js";
import { better } from "./found.js";
import type { Found, Run } from "./run.js";

/** What a pair can miss while it is silent. Silence mends every other constraint. */
const DEMANDS: readonly ConstraintKind[] = ["minRate", "minHarvest", "minChannels"];
/** In this many rounds only the worse half of the pairs that miss a demand go, as their silence may be enough for the rest. */
const GENTLE_ROUNDS = 4;

const isDemand = ({ device, kind }: Constraint): boolean => device === "pair" && DEMANDS.includes(kind);
const within = (most: number, value: number): number => (value >= 0 && value <= most ? value : most);

/** With every number in its range, and only the sub-links that the caller's assignment allows. */
function wellFormed({ problem, assignment }: Run, { subLinks, cellularPower, split }: LinkAllocation): LinkAllocation {
  const isAllowed = ({ pair, channel, power }: SubLink): boolean =>
    power >= 0 && power < Infinity && (!assignment || assignment[channel].includes(pair));
  return {
    subLinks: subLinks.filter(isAllowed),
    cellularPower: cellularPower.map((power, j) => within(problem.cellular.maxPower[j], power)),
    split: split.map((rho) => within(1, rho)),
  };
}

/** The pairs that lack a sub-link which the caller's assignment makes them keep. */
function offAssignment({ problem, assignment, options }: Run, subLinks: readonly SubLink[]): number[] {
  if (!assignment || options.release) return [];
  const { channels } = pairTotals(problem.pairCount, subLinks);
  return assignment.flat().filter((i) => --channels[i] < 0);
}

/** The pairs that miss a demand, those that reach the least share of it first. */
function neediest(broken: readonly Constraint[]): number[] {
  const reached = ({ value, limit }: Constraint): number => value / limit || 0;
  const missed = broken.filter(isDemand).sort((a, b) => reached(a) - reached(b));
  return [...new Set(missed.map(({ index }) => index))];
}

/** Takes off the sub-links that have a part in a broken constraint. A user whose channel is cleared sends at full power. */
function silence({ problem }: Run, allocation: LinkAllocation, broken: readonly Constraint[]): void {
  const hasPart = (link: SubLink, { device, index, channel = link.channel }: Constraint): boolean =>
    device === "pair" ? index === link.pair && channel === link.channel : index === link.channel;
  allocation.subLinks = allocation.subLinks.filter((link) => !broken.some((each) => hasPart(link, each)));
  for (const { device, index } of broken) {
    if (device === "cellular") allocation.cellularPower[index] = problem.cellular.maxPower[index];
  }
}

/** Leaves pairs out until the rest is feasible. A silent pair takes its energy away, so others may have to follow it. */
export function salvage(run: Run, candidate: LinkAllocation): Found | null {
  const allocation = wellFormed(run, candidate);
  const served = [...run.served];
  for (let round = 0, before = ""; ; round++) {
    for (const i of offAssignment(run, allocation.subLinks)) served[i] = false;
    allocation.subLinks = allocation.subLinks.filter(({ pair }) => served[pair]);
    allocation.unserved = [...served.keys()].filter((i) => !served[i]);
    const { constraints, ...measurement } = evaluate(run.problem, allocation);
    if (measurement.feasible) return { allocation, measurement };
    // What is left may be beyond mending, such as a user who misses their floor alone.
    const state = [allocation.subLinks.length, allocation.unserved.length, ...allocation.cellularPower].join();
    if (state === before) return null;
    before = state;
    const broken = constraints.filter(({ met }) => !met);
    const needy = neediest(broken);
    for (const i of needy.slice(0, round < GENTLE_ROUNDS ? Math.ceil(needy.length / 2) : undefined)) served[i] = false;
    const others = broken.filter((constraint) => !isDemand(constraint));
    silence(run, allocation, others);
  }
}

export const readCandidate = ({ core, posed }: Run): LinkAllocation => core.readAllocation(posed, "candidate");

export function keepSalvage(run: Run, candidate = readCandidate(run)): void {
  run.kept.found = better(run.kept.found, salvage(run, candidate));
}

/**
 * Runs the local search. The very first candidate is salvaged at once, so that there is something to give from then on, and
 * the last one if the search fails. The core ends such a search by trying silence, so candidates are read at its reports.
 */
export function findOrSalvage(run: Run<Incumbent & Search>): void {
  const { kernel, watch, kept } = run;
  let last: LinkAllocation | undefined;
  watch.onReport = () => {
    if (kernel.value() > -Infinity) return;
    const candidate = readCandidate(run);
    if (candidate.subLinks.length === 0) return;
    if (kept.found) last = candidate;
    else keepSalvage(run, candidate);
  };
  kernel.findAllocation();
  watch.onReport = undefined;
  if (kernel.value() === -Infinity) keepSalvage(run, last);
}
