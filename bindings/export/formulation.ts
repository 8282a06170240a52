// The problem of docs/model.md as a MINLP. `swipt-d2d export --help` says how it is scaled and tightened.
import { sharesChannels } from "../problem/allocation.js";
import { InputError } from "../problem/errors.js";
import type { Problem } from "../problem/problem.js";
import {
  exp,
  type Expression,
  isConstant,
  leastOf,
  log,
  type Minlp,
  minus,
  mostOf,
  plus,
  product,
  sum,
  times,
  unitFor,
} from "./algebra.js";
import { Cell, indices } from "./cell.js";
import { addObjective } from "./objective.js";
import { leastUserPower, mostPower, Reach } from "./reach.js";
import { addReceiver, bestSplit, type Receiver } from "./receivers.js";
import { addLink, limitCapacity, type Link, rateScale, shannon } from "./sub-links.js";

export interface Formulation {
  model: Minlp;
  /** In the order of their channels. Those that can never meet their floor are left out. */
  links: Link[];
  userPowers: Expression[];
  receivers: Receiver[];
}

/** With these the model's text still fits in one JavaScript string. */
const MAX_SUB_LINKS = 100_000;
const MAX_CROSS_TERMS = 2_000_000;

const hasChannelCrossGains = ({ gains, pairCount }: Problem): boolean => gains.pairToPair.length > pairCount ** 2;

function checkSize(problem: Problem): void {
  const links = problem.pairCount * problem.channelCount;
  const cross = sharesChannels(problem) || hasChannelCrossGains(problem) ? links * problem.pairCount : 0;
  const refuse = (count: number, limit: number, what: string): void => {
    if (count > limit) throw new InputError("instance", `has ${count} ${what}, and a model can hold ${limit}`);
  };
  refuse(links, MAX_SUB_LINKS, "sub-links (pairs x channels)");
  refuse(cross, MAX_CROSS_TERMS, "cross gains (pairs x pairs x channels)");
}

function addUserPower(cell: Cell, j: number): Expression {
  const [least, most] = [leastUserPower(cell, j), cell.problem.cellular.maxPower[j]];
  return cell.model.variable(`cellularPower[${cell.channelNames[j]}]`, least, most, unitFor(least, most), "W");
}

const heardFromUsers = (cell: Cell, i: number, userPowers: Expression[]): Expression =>
  sum(userPowers.map((power, j) => times(cell.fromUser(j, i), power)));

/** A bound on what receiver i hears from the pairs: each spends its budget on the channel where it is heard best. */
function mostHeardFromPairs(cell: Cell, i: number): number {
  const { pairCount, channelCount, pairs } = cell.problem;
  let heard = 0;
  for (let k = 0; k < pairCount; k++) {
    let [best, uncapped] = [0, 0];
    const isFlat = k !== i && !hasChannelCrossGains(cell.problem);
    for (let j = 0; j < channelCount && !isFlat; j++) {
      best = Math.max(best, cell.gain(k, i, j));
      uncapped += cell.gain(k, i, j) * mostPower(cell, k, j);
    }
    heard += isFlat ? cell.gain(k, i, 0) * pairs.maxPower[k] : Math.min(uncapped, best * pairs.maxPower[k]);
  }
  return heard;
}

/** The pair's budget and its counts of channels. Gives its total power. */
function addBudget({ model, problem: { pairs }, pairNames }: Cell, i: number, own: Link[]): Expression {
  const at = pairNames[i];
  const [total, count] = [sum(own.map(({ power }) => power)), sum(own.map(({ reuse }) => reuse))];
  model.atMost(`minChannels[${at}]`, pairs.minChannels[i], count);
  if (pairs.maxChannels[i] < own.length) model.atMost(`maxChannels[${at}]`, count, pairs.maxChannels[i]);
  if (total.terms.size <= 1) return total;
  const most = Math.min(pairs.maxPower[i], mostOf(total));
  const unit = unitFor(
    own.reduce((least, { reach }) => Math.min(least, reach.faintPower), most),
    most,
  );
  const spent = model.variable(`totalPower[${at}]`, 0, most, unit, "W");
  model.equal(`maxPower[${at}]`, spent, total, unit);
  return spent;
}

/** A split under which the pair cannot meet its floors on rate and SINR, even with no interference. */
function neededSplit(cell: Cell, i: number, own: Link[]): number {
  const { pairs } = cell.problem;
  const rate = cell.nats(pairs.minRate[i]);
  if (own.length === 0 || (rate === 0 && pairs.minChannels[i] === 0)) return 0;
  const count = Math.min(own.length, pairs.maxChannels[i]);
  const snr = (own.reduce((best, { reach }) => Math.max(best, reach.gain), 0) * pairs.maxPower[i]) / pairs.noise[i];
  if (snr === 0 || count === 0) return 0;
  if (pairs.receiver[i] === "time-switching") return rate / (count * Math.log1p(snr / count));
  return Math.max(count * Math.expm1(rate / count), pairs.sinrFloor[i]) / snr;
}

/** The rules of channel j, and its user's floor. Gives the user's rate, where the objective counts it. */
function addChannel(cell: Cell, j: number, links: Link[], userPower?: Expression): Expression {
  const { model, problem } = cell;
  const { cellular, gains, pairsPerChannel } = problem;
  const at = cell.channelNames[j];
  const count = sum(links.map(({ reuse }) => reuse));
  if (pairsPerChannel < links.length) model.atMost(`pairsPerChannel[${at}]`, count, pairsPerChannel);
  if (!userPower) return plus();

  const signal = times(gains.cellular[j], userPower);
  const disturbance = sum([cellular.noise[j], ...links.map(({ pair, power }) => times(cell.toBase(pair, j), power))]);
  const [floor, least, most] = [cellular.sinrFloor[j], leastOf(userPower), mostOf(userPower)];
  if (floor > 0) model.atMost(`cellularMinSinr[${at}]`, disturbance, times(1 / floor, signal), cellular.noise[j]);
  // A user whose channel is not reused loses nothing by full power.
  if (least < most) model.atMost(`fullPowerAlone[${at}]`, minus(most, userPower), times(most - least, count), most);
  if (problem.objective !== "sum-rate" || cellular.weight[j] === 0) return plus();
  const best = Math.log1p(mostOf(signal) / cellular.noise[j]);
  const rate = model.variable(`cellularRate[${at}]`, Math.log1p(floor), best, Math.min(1, best), "nats");
  if (!isConstant(rate)) model.atMost(`cellularShannon[${at}]`, rate, shannon(signal, disturbance), rateScale(best));
  return rate;
}

/**
 * With time switching, a sub-link's floor moves with the split: rho ln(1 + m SINR) >= minLinkRate, where m is
 * -ln(1 - maxOutage), or else 1.
 */
function addSwitchedFloor(cell: Cell, { pair, at, reuse, capacity }: Link, time: Expression): void {
  const { minLinkRate, maxOutage, receiver } = cell.problem.pairs;
  const floor = cell.nats(minLinkRate[pair]);
  if (floor === 0 || receiver[pair] !== "time-switching") return;
  const margin = -Math.log1p(-maxOutage[pair]);
  const safe = margin > 0 ? log(plus(1 - margin, times(margin, exp(capacity)))) : capacity;
  cell.model.atMost(`switchedLinkRate[${at}]`, times(floor, reuse), product(time, safe), rateScale(floor));
}

function addPairRate(cell: Cell, i: number, own: Link[], time: Expression): Expression {
  const { model, problem } = cell;
  const at = cell.pairNames[i];
  const capacity = sum(own.map((link) => link.capacity));
  const [floor, most] = [cell.nats(problem.pairs.minRate[i]), mostOf(time) * mostOf(capacity)];
  const rate = model.variable(`rate[${at}]`, Math.min(floor, most), most, Math.min(1, most), "nats");
  model.atMost(`pairRate[${at}]`, rate, product(time, capacity), rateScale(floor, most));
  if (floor > most) model.atMost(`minRate[${at}]`, floor, rate, floor);
  for (const link of own) addSwitchedFloor(cell, link, time);
  return rate;
}

export function formulate(problem: Problem): Formulation {
  checkSize(problem);
  const cell = new Cell(problem);
  const [everyPair, everyChannel] = [indices(problem.pairCount), indices(problem.channelCount)];
  const userPowers = indices(problem.cellularCount).map((j) => addUserPower(cell, j));
  const fromUsers = everyPair.map((i) => heardFromUsers(cell, i, userPowers));
  const mostSplits = everyPair.map((i) => bestSplit(cell, i, mostOf(fromUsers[i]) + mostHeardFromPairs(cell, i)));

  const ofPair = everyPair.map((): Link[] => []);
  const ofChannel = everyChannel.map((j) =>
    everyPair.flatMap((i) => {
      const reach = new Reach(cell, i, j, mostSplits[i]);
      const link = reach.isUsable ? [addLink(cell, i, j, reach)] : [];
      ofPair[i].push(...link);
      return link;
    }),
  );
  const spent = everyPair.map((i) => addBudget(cell, i, ofPair[i]));

  const heard = (i: number, links: Link[]): Expression =>
    sum(links.map(({ pair, channel, power }) => times(cell.gain(pair, i, channel), power)));
  const heardFrom = (k: number, i: number): Expression =>
    k === i || hasChannelCrossGains(problem) ? heard(i, ofPair[k]) : times(cell.gain(k, i, 0), spent[k]);
  const receivers = everyPair.map((i) => {
    const received = problem.pairs.minHarvest[i] > 0 ? [fromUsers[i], ...everyPair.map((k) => heardFrom(k, i))] : [];
    return addReceiver(cell, i, sum(received), neededSplit(cell, i, ofPair[i]), mostSplits[i]);
  });

  const links = ofChannel.flat();
  for (const link of links) {
    const { pair: i, channel: j } = link;
    const others = sharesChannels(problem) ? ofChannel[j].filter((other) => other !== link) : [];
    limitCapacity(
      cell,
      link,
      plus(times(cell.fromUser(j, i), userPowers[j] ?? 0), heard(i, others), receivers[i].noise),
    );
  }
  const userRates = everyChannel
    .map((j) => addChannel(cell, j, ofChannel[j], userPowers[j]))
    .slice(0, userPowers.length);
  const pairRates = everyPair.map((i) => addPairRate(cell, i, ofPair[i], receivers[i].time));
  addObjective(cell, { pairRates, userRates, spent });
  // From silence, or from full power, a local solver may reach no feasible point. A power's unit lies between them.
  for (const power of [...userPowers, ...spent, ...links.map((link) => link.power)]) cell.model.startAtUnit(power);
  return { model: cell.model, links, userPowers, receivers };
}
