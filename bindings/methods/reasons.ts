// Says which devices and floors stand in the way of an allocation.
import type { Presolve } from "../core/exports/presolve.js";
import type { Search } from "../core/exports/search.js";
import { OBSTACLES } from "../core/exports/presolve.js";
import { switchesTime, tOf } from "../core/receivers.js";
import { counted } from "../problem/errors.js";
import { deviceName, formatsOf } from "../problem/format.js";
import { harvestedPower, maxHarvest } from "../problem/harvester.js";
import type { Problem } from "../problem/problem.js";
import type { Reason } from "../problem/result.js";
import type { Run } from "./run.js";

/** A floor is named if its price is at least this share of the highest; without a proof, prices say less. */
const NOTABLE_SHARE = 0.1;
const SUSPECT_SHARE = 0.5;

/** Both values with as many digits as tell them apart. */
function apart(format: (value: number, digits: number) => string, attainable: number, asked: number): [string, string] {
  let digits = 3;
  while (digits < 12 && format(attainable, digits) === format(asked, digits)) digits++;
  return [format(attainable, digits), format(asked, digits)];
}

const ofAsked = ([attainable, asked]: [string, string]): string => `${attainable} of the ${asked} asked`;

const formatSinr = (sinr: number, digits: number): string =>
  `${Number((10 * Math.log10(sinr)).toPrecision(digits))} dB`;

/** A device's floors on one link. `sinrFloor` is the stricter of the two, with the margin for `maxOutage`. */
interface LinkFloor {
  minRate: number;
  minSinr: number;
  maxOutage: number;
  sinrFloor: number;
  formatRate: (rate: number, digits?: number) => string;
}

function linkFloorOf(problem: Problem, device: Reason["device"], k: number): LinkFloor {
  const { pairs, cellular } = problem;
  const { minSinr, maxOutage, sinrFloor } = device === "pair" ? pairs : cellular;
  const minRate = device === "pair" ? pairs.minLinkRate[k] : cellular.minRate[k];
  return {
    minRate,
    minSinr: minSinr[k],
    maxOutage: maxOutage[k],
    sinrFloor: sinrFloor[k],
    formatRate: formatsOf(problem).rate,
  };
}

/** The floor as it was asked for, where a margin for outage has raised it. */
function withOutage({ minRate, minSinr, maxOutage, formatRate }: LinkFloor, bitsPerNat: number): string {
  const asked =
    minSinr >= Math.expm1(minRate / bitsPerNat) ? `an SINR of ${formatSinr(minSinr, 3)}` : formatRate(minRate);
  return `${asked} with an outage probability of at most ${maxOutage}`;
}

/** A link that reaches `nats`, in its share of the `time`, misses its floor: told as a rate where the floor is one, and otherwise as an SINR. */
function missedFloor(
  nats: number,
  floor: LinkFloor,
  bitsPerNat: number,
  time = 1,
): { byRate: boolean; asked: number; attainable: number; text: string; note: string } {
  const { minRate, maxOutage, sinrFloor, formatRate } = floor;
  const sinr = Math.expm1(nats / time);
  const byRate = sinrFloor <= (1 + 1e-9) * Math.expm1(minRate / bitsPerNat) || sinr >= sinrFloor;
  const [asked, attainable] = byRate ? [minRate, nats * bitsPerNat] : [sinrFloor, sinr];
  const [most, needed] = apart(byRate ? formatRate : formatSinr, attainable, asked);
  if (byRate || maxOutage === 0) {
    const text = `can reach at most ${byRate ? "" : "an SINR of "}${most} of the ${needed} asked`;
    return { byRate, asked, attainable, text, note: "" };
  }
  const note = `; it needs ${needed} to hold ${withOutage(floor, bitsPerNat)}`;
  return { byRate, asked, attainable, text: `can reach a mean SINR of at most ${most}`, note };
}

function pairReason(
  problem: Problem,
  index: number,
  demand: Exclude<Reason["demand"], "maxPower">,
  attainable: number | null,
  text: string,
): Reason {
  const asked = problem.pairs[demand === "minSinr" ? "sinrFloor" : demand][index];
  return { device: "pair", index, demand, asked, attainable, message: `${deviceName(problem, "pair", index)} ${text}` };
}

/** The users that miss their floor at full power with no pair on their channel. */
export function shortUsers({ kernel, problem, bitsPerNat }: Run<Presolve & Search>): Reason[] {
  const reasons: Reason[] = [];
  for (let index = 0; index < problem.cellularCount; index++) {
    if (!kernel.userIsShort(index)) continue;
    const { maxPower, noise } = problem.cellular;
    const nats = Math.log1p((maxPower[index] * problem.gains.cellular[index]) / noise[index]);
    const floor = linkFloorOf(problem, "cellular", index);
    const { byRate, asked, attainable, text, note } = missedFloor(nats, floor, bitsPerNat);
    const message = `${deviceName(problem, "cellular", index)} ${text}, even alone on its channel${note}`;
    reasons.push({ device: "cellular", index, demand: byRate ? "minRate" : "minSinr", asked, attainable, message });
  }
  return reasons;
}

/** `input` is the most that the pair receives, times t / (1 + t) where its split is fixed. */
function mostHarvest(problem: Problem, i: number, input: number): number {
  const [harvester, split] = [problem.pairs.harvester[i], problem.pairs.split[i]];
  if (!switchesTime(problem, i) || Number.isNaN(split)) return harvestedPower(harvester, input);
  const t = tOf(problem, i, split);
  return split < 1 ? (1 - split) * (t > 0 ? harvestedPower(harvester, input * (1 + 1 / t)) : maxHarvest(harvester)) : 0;
}

function hopelessPair({ kernel, problem, bitsPerNat, assignment }: Run<Presolve & Search>, i: number): Reason[] {
  const demand = OBSTACLES[kernel.obstacle(i)];
  if (!demand) return [];
  const { rate: formatRate, power: formatPower } = formatsOf(problem);
  const asked = problem.pairs[demand][i];
  if (demand === "minHarvest") {
    const harvester = problem.pairs.harvester[i];
    const most = mostHarvest(problem, i, kernel.attainable(i) * problem.pairs.noise[i]);
    const ceiling = maxHarvest(harvester);
    const saturated = ceiling <= asked ? `; its harvester saturates at ${formatPower(ceiling)}` : "";
    return [
      pairReason(
        problem,
        i,
        demand,
        most,
        `can harvest at most ${ofAsked(apart(formatPower, most, asked))}${saturated}`,
      ),
    ];
  }
  const { minHarvest, maxChannels } = problem.pairs;
  const most = kernel.attainable(i);
  const condition =
    minHarvest[i] > 0
      ? `, while it harvests ${formatPower(minHarvest[i])}${switchesTime(problem, i) ? " by time switching" : ""}`
      : "";
  if (demand === "minChannels") {
    const text = `can use at most ${most} of the ${counted(asked, "channel")} asked`;
    return [pairReason(problem, i, demand, most, `${text}${assignment ? " in this assignment" : condition}`)];
  }
  if (demand === "minLinkRate") {
    const floor = linkFloorOf(problem, "pair", i);
    const { byRate, attainable, text, note } = missedFloor(most, floor, bitsPerNat, kernel.mostDecodingTime(i));
    const where = assignment ? "a channel assigned to it" : "any one link";
    return [pairReason(problem, i, byRate ? demand : "minSinr", attainable, `${text} on ${where}${condition}${note}`)];
  }
  const limited = maxChannels[i] < problem.channelCount ? ` on ${counted(maxChannels[i], "channel")}` : "";
  const text = `can reach at most ${ofAsked(apart(formatRate, most * bitsPerNat, asked))}${assignment ? " in this assignment" : limited}`;
  return [pairReason(problem, i, demand, most * bitsPerNat, text + condition)];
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
  const room = problem.channelCount * problem.pairsPerChannel;
  const each = problem.pairsPerChannel > 1 ? ` for ${problem.pairsPerChannel} pairs each` : "";
  let excess = total - room;
  for (const i of [...needs.keys()].sort((a, b) => needs[b] - needs[a] || gain(a) - gain(b) || a - b)) {
    if (excess <= 0) break;
    excess -= needs[i];
    const byRate = problem.pairs.minRate[i] > 0 && needs[i] > problem.pairs.minChannels[i];
    const purpose = byRate ? ` for ${formatsOf(problem).rate(problem.pairs.minRate[i])}` : "";
    const own = `needs at least ${counted(needs[i], "channel")}${purpose}`;
    reasons.push(
      pairReason(
        problem,
        i,
        byRate ? "minRate" : "minChannels",
        null,
        `${own}; the pairs need ${total} in all, and the cell has ${problem.channelCount}${each}`,
      ),
    );
  }
  return reasons;
}

/** The floor that makes a pair need channels, or else the floor on each of its links. */
function rateDemand({ pairs }: Problem, i: number): "minRate" | "minChannels" | "minLinkRate" | "minSinr" {
  return (["minRate", "minChannels", "minLinkRate"] as const).find((name) => pairs[name][i] > 0) ?? "minSinr";
}

/** The floors that the prices point to, dearest first; or those of the `suspects`, if there are any. */
export function dearDemands(
  { kernel, problem, served, bitsPerNat }: Run<Presolve & Search>,
  proved: boolean,
  suspects: Reason[] = [],
): Reason[] {
  const { rate: formatRate, power: formatPower } = formatsOf(problem);
  const named = new Set(suspects.map(({ index }) => index));
  const demands = served
    .flatMap((isServed, i) =>
      isServed && (named.size === 0 || named.has(i))
        ? ([
            { i, demand: rateDemand(problem, i), price: kernel.rateConflict(i) },
            { i, demand: "minHarvest", price: kernel.harvestConflict(i) },
          ] as const)
        : [],
    )
    .filter(({ i, demand }) => problem.pairs[demand][i] > 0)
    .sort((a, b) => b.price - a.price || a.i - b.i);
  return demands
    .filter(({ price }, rank) => rank === 0 || price > (proved ? NOTABLE_SHARE : SUSPECT_SHARE) * demands[0].price)
    .map(({ i, demand }) => {
      const asked = problem.pairs[demand][i];
      const floor = linkFloorOf(problem, "pair", i);
      const plainFloor = demand === "minSinr" ? `an SINR of ${formatSinr(asked, 3)}` : formatRate(asked);
      const onEachLink = `${floor.maxOutage > 0 ? withOutage(floor, bitsPerNat) : plainFloor} on each link`;
      const [verb, verbs, what] = {
        minRate: ["reach", "reaches", formatRate(asked)],
        minChannels: ["hold", "holds", counted(asked, "channel")],
        minLinkRate: ["reach", "reaches", onEachLink],
        minSinr: ["reach", "reaches", onEachLink],
        minHarvest: ["harvest", "harvests", formatPower(asked)],
      }[demand];
      const reason = pairReason(
        problem,
        i,
        demand,
        null,
        `${proved ? `cannot ${verb}` : verbs} ${what} together with the other floors`,
      );
      return proved ? reason : { ...reason, message: `no allocation was found in which ${reason.message}` };
    });
}

/** For a pair that `admit` left out because the others do better without it. */
export function displaced(problem: Problem, i: number): Reason {
  const { minRate, minChannels } = problem.pairs;
  const demand = minRate[i] > 0 || minChannels[i] > 0 ? rateDemand(problem, i) : "minHarvest";
  return pairReason(problem, i, demand, null, "was left out, so that the other pairs can be served");
}
