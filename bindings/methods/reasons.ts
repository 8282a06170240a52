// Says which devices and demands stand in the way of an allocation.
import type { Presolve } from "../core/exports/presolve.js";
import type { Search } from "../core/exports/search.js";
import { OBSTACLES } from "../core/exports/presolve.js";
import { counted } from "../problem/errors.js";
import { deviceName, formatPower, formatRate } from "../problem/format.js";
import { harvestedPower, maxHarvest } from "../problem/harvester.js";
import type { Problem } from "../problem/problem.js";
import type { Reason } from "../problem/result.js";
import type { Run } from "./run.js";

/** A demand is named if its price is at least this share of the highest; without a proof, prices say less. */
const NOTABLE_SHARE = 0.1;
const SUSPECT_SHARE = 0.5;

/** Both values with as many digits as tell them apart. */
function apart(format: (value: number, digits: number) => string, attainable: number, asked: number): string {
  let digits = 3;
  while (digits < 12 && format(attainable, digits) === format(asked, digits)) digits++;
  return `${format(attainable, digits)} of the ${format(asked, digits)} asked`;
}

function pairReason(
  problem: Problem,
  index: number,
  demand: NonNullable<(typeof OBSTACLES)[number]>,
  attainable: number | null,
  text: string,
): Reason {
  const asked = problem.pairs[demand][index];
  return { device: "pair", index, demand, asked, attainable, message: `${deviceName(problem, "pair", index)} ${text}` };
}

/** The users that miss their floor at full power with no pair on their channel. */
export function shortUsers({ kernel, problem, bitsPerNat }: Run<Presolve & Search>): Reason[] {
  const reasons: Reason[] = [];
  for (let index = 0; index < problem.cellularCount; index++) {
    if (!kernel.userIsShort(index)) continue;
    const asked = problem.cellular.minRate[index];
    const snr = (problem.cellular.maxPower[index] * problem.gains.cellular[index]) / problem.noise;
    const attainable = bitsPerNat * Math.log1p(snr);
    const message = `${deviceName(problem, "cellular", index)} can reach at most ${apart(formatRate, attainable, asked)}, even alone on its channel`;
    reasons.push({ device: "cellular", index, demand: "minRate", asked, attainable, message });
  }
  return reasons;
}

function hopelessPair({ kernel, problem, bitsPerNat }: Run<Presolve & Search>, i: number): Reason[] {
  const demand = OBSTACLES[kernel.obstacle(i)];
  if (!demand) return [];
  const asked = problem.pairs[demand][i];
  if (demand === "minHarvest") {
    const harvester = problem.pairs.harvester[i];
    const most = harvestedPower(harvester, kernel.attainable(i) * problem.noise);
    const ceiling = maxHarvest(harvester);
    const saturated = ceiling <= asked ? `; its harvester saturates at ${formatPower(ceiling)}` : "";
    return [pairReason(problem, i, demand, most, `can harvest at most ${apart(formatPower, most, asked)}${saturated}`)];
  }
  const most = kernel.attainable(i) * bitsPerNat;
  const where = demand === "minLinkRate" ? " on any one link" : "";
  const harvest = problem.pairs.minHarvest[i];
  const condition = harvest > 0 ? `, while it harvests ${formatPower(harvest)}` : "";
  return [
    pairReason(problem, i, demand, most, `can reach at most ${apart(formatRate, most, asked)}${where}${condition}`),
  ];
}

/** The pairs that fail with everything else in their favour. */
export function hopelessPairs(run: Run<Presolve & Search>): Reason[] {
  return run.served.flatMap((_, i) => hopelessPair(run, i));
}

/** If the pairs need more channels than there are: the neediest, as many as must go for the rest to fit. */
export function crowdedPairs({ kernel, problem, served }: Run<Presolve & Search>): Reason[] {
  const needs = served.map((_, i) => kernel.leastChannels(i));
  const total = needs.reduce((sum, need) => sum + need, 0);
  const { pair } = problem.gains;
  const gain = (i: number): number => problem.pairs.maxPower[i] * pair[(i * pair.length) / problem.pairCount];
  const reasons: Reason[] = [];
  let excess = total - problem.cellularCount;
  for (const i of [...needs.keys()].sort((a, b) => needs[b] - needs[a] || gain(a) - gain(b) || a - b)) {
    if (excess <= 0) break;
    excess -= needs[i];
    const own = `needs at least ${counted(needs[i], "channel")} for ${formatRate(problem.pairs.minRate[i])}`;
    reasons.push(
      pairReason(
        problem,
        i,
        "minRate",
        null,
        `${own}; the pairs need ${total} in all, and the cell has ${problem.cellularCount}`,
      ),
    );
  }
  return reasons;
}

/** The demands that the prices point to, dearest first. */
export function dearDemands({ kernel, problem, served }: Run<Presolve & Search>, proved: boolean): Reason[] {
  const demands = served
    .flatMap((isServed, i) =>
      isServed
        ? ([
            { i, demand: "minRate", price: kernel.rateBlame(i) },
            { i, demand: "minHarvest", price: kernel.harvestBlame(i) },
          ] as const)
        : [],
    )
    .filter(({ i, demand }) => problem.pairs[demand][i] > 0)
    .sort((a, b) => b.price - a.price || a.i - b.i);
  const verdict = proved ? "cannot" : "was not brought to";
  return demands
    .filter(({ price }, rank) => rank === 0 || price > (proved ? NOTABLE_SHARE : SUSPECT_SHARE) * demands[0].price)
    .map(({ i, demand }) => {
      const asked = problem.pairs[demand][i];
      const what = demand === "minRate" ? `reach ${formatRate(asked)}` : `harvest ${formatPower(asked)}`;
      return pairReason(problem, i, demand, null, `${verdict} ${what} together with the other demands`);
    });
}

/** For a pair that `admit` left out because the others do better without it. */
export function displaced(problem: Problem, i: number): Reason {
  const demand = problem.pairs.minRate[i] > 0 ? "minRate" : "minHarvest";
  return pairReason(problem, i, demand, null, "was left out, so that the other pairs can be served");
}
