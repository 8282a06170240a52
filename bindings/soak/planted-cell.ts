// Cells that are feasible by construction: an allocation is drawn first, and the floors are a share of what it achieves.
import { parseInstance } from "../input/instance.js";
import { type Allocation, type LinkAllocation, pairTotals, type SubLink, toAllocation } from "../problem/allocation.js";
import type { ConstraintKind } from "../problem/audit.js";
import { evaluate, type Evaluation } from "../problem/evaluate.js";
import { isFair, type Objective, OBJECTIVES, RECEIVERS } from "../problem/instance.js";
import { generate, type GeneratedInstance } from "../scenario/generate.js";
import type { Scenario } from "../scenario/schema.js";
import { drawSize, HUGE, type PaperSize } from "./paper-sizes.js";
import { randomHarvester } from "./random-cell.js";
import { type Random, stream, times } from "./stream.js";

/** Without a harvester where no pair harvests, and without `cellular` in a network of links. */
export type PaperCell = Omit<GeneratedInstance, "harvester" | "cellular" | "positions"> &
  Partial<Pick<GeneratedInstance, "harvester" | "cellular">> & { description?: string };

export interface PlantedCell {
  cell: PaperCell;
  allocation: Allocation;
  /** The allocation's. */
  value: number;
  size: PaperSize;
  /** It draws the cell's gains. */
  scenario: Scenario;
}

export interface Variant {
  /** The floors are this share of what the allocation achieves. */
  tightness: number;
  hasLevels: boolean;
}

export const TIGHTNESSES = [0.7, 0.9];
/** How often each optional key is set. */
export const KEY_SHARE = 0.25;
/** Sets these draws apart from those of the small cell with the same seed. */
const PLANTED_STREAM = 1;
/** Any floor on the SINR makes the evaluator list each sub-link's. */
const TOKEN_SINR = 1e-30;

/** Each pair in turn takes a channel with room, if one is left. Then some of the places that remain are taken. */
function drawAssignment(random: Random, pairCount: number, channelCount: number, most: number): number[][] {
  const assignment = times(channelCount, (): number[] => []);
  for (let i = 0; i < pairCount; i++) {
    const open = assignment.filter((pairs) => pairs.length < most);
    if (open.length > 0) random.among(open).push(i);
  }
  for (let extra = random.whole(0, Math.max(pairCount, channelCount)); extra > 0; extra--) {
    const [pairs, i] = [random.among(assignment), random.whole(0, pairCount - 1)];
    if (pairs.length < most && !pairs.includes(i)) pairs.push(i);
  }
  return assignment;
}

/** Powers within each pair's cap. With levels, it gives the cell some, of which the lowest fits on every sub-link. */
function drawSubLinks(random: Random, { pairs }: PaperCell, assignment: number[][], hasLevels: boolean): SubLink[] {
  const subLinks = assignment.flatMap((own, channel) => own.map((pair) => ({ pair, channel, power: 0 })));
  const cap = pairs.maxPower as number;
  const countOf = (pair: number): number => subLinks.filter((link) => link.pair === pair).length;
  const rooms = subLinks.map(({ pair }) => cap / countOf(pair));
  if (!hasLevels) return subLinks.map((link, k) => ({ ...link, power: rooms[k] * random.decades(-1.5, 0) }));
  const lowest = Math.min(...rooms) * random.among([1, random.decades(-1, 0)]);
  const levels = [...new Set([lowest, ...times(random.whole(0, 3), () => cap * random.decades(-2, 0))])];
  pairs.powerLevels = levels.sort((a, b) => a - b);
  return subLinks.map((link, k) => ({ ...link, power: random.among(levels.filter((level) => level <= rooms[k])) }));
}

function drawObjective(random: Random, cell: PaperCell, objectives: readonly Objective[], pairCount: number): void {
  const objective = (cell.objective = random.among(objectives));
  if (random() < KEY_SHARE) cell.pairs.weight = times(pairCount, () => random.decades(-0.5, 0.5));
  if (objective === "sum-rate" && cell.cellular && random() < KEY_SHARE) cell.cellular.weight = random.decades(-1, 0);
  if (objective === "energy-efficiency") cell.pairs.circuitPower ??= 0.1 * (cell.pairs.maxPower as number);
}

/** Gives each pair a harvester that suits what it receives, and the allocation its splits. */
function drawReceivers(random: Random, cell: PaperCell, planted: LinkAllocation): void {
  const probe = parseInstance({ ...cell, harvester: { model: "linear", efficiency: 1 } });
  const received = evaluate(probe, { ...planted, split: planted.split.map(() => 0) }).harvests;
  planted.split = received.map(() => 0.1 + 0.8 * random());
  cell.harvester = received.map((input) => randomHarvester(random, input)) as PaperCell["harvester"];
  if (random() < KEY_SHARE)
    cell.pairs.receiver = random.among([RECEIVERS[1], received.map(() => random.among(RECEIVERS))]);
  if (random() < KEY_SHARE) cell.pairs.split = planted.split;
}

function drawChannelLimits(random: Random, { pairs }: PaperCell, counts: number[]): void {
  if (random() < KEY_SHARE) pairs.minChannels = counts.map((count) => Math.min(count, random.whole(1, 2)));
  if (random() < KEY_SHARE) pairs.maxChannels = counts.map((count) => Math.max(1, count + random.whole(0, 1)));
}

/** For each pair or user, the least value among its constraints of one kind; 0 if it has none. */
function leastValues({ constraints }: Evaluation, device: string, kind: ConstraintKind, count: number): number[] {
  const least = times(count, () => Infinity);
  for (const each of constraints) {
    if (each.device === device && each.kind === kind) least[each.index] = Math.min(least[each.index], each.value);
  }
  return least.map((value) => (value < Infinity ? value : 0));
}

/** Sets the floors, and gives the allocation's value. */
function drawFloors(random: Random, cell: PaperCell, planted: LinkAllocation, tightness: number): number {
  const { pairs, cellular } = cell;
  const probe = {
    ...cell,
    pairs: { ...pairs, minSinr: TOKEN_SINR },
    cellular: cellular && { ...cellular, minSinr: TOKEN_SINR },
  };
  const reached = evaluate(parseInstance(probe), planted);
  const floors = (values: number[]): number[] => values.map((value) => tightness * value);
  const ofSubLinks = (kind: ConstraintKind): number[] =>
    floors(leastValues(reached, "pair", kind, planted.split.length));
  pairs.minRate = floors(reached.pairRates);
  pairs.minHarvest = floors(reached.harvests);
  if (random() < KEY_SHARE) pairs.minLinkRate = ofSubLinks("minLinkRate");
  if (random() < KEY_SHARE) pairs.minSinr = ofSubLinks("minSinr");
  if (cellular) {
    cellular.minRate = floors(reached.cellularRates);
    if (random() < KEY_SHARE)
      cellular.minSinr = floors(leastValues(reached, "cellular", "minSinr", planted.cellularPower.length));
  }
  return reached.value;
}

/** A cell of this size, with a random objective and a random combination of the optional keys. */
export function plant(random: Random, seed: number, size: PaperSize, { tightness, hasLevels }: Variant): PlantedCell {
  const scenario = { ...size.scenario, preset: random.among(size.presets), seed };
  const { pairCount, cellularCount, channelCount = cellularCount, pairsPerChannel } = scenario;
  const drawn = { ...generate(scenario), positions: undefined, harvester: undefined };
  const cell: PaperCell = { ...drawn, pairs: { ...drawn.pairs, minRate: 0, minLinkRate: 0, minHarvest: 0 } };
  const { cellular } = cell;

  const most = pairsPerChannel === "any" ? Infinity : pairsPerChannel;
  const subLinks = drawSubLinks(random, cell, drawAssignment(random, pairCount, channelCount, most), hasLevels);
  if (cellular && random() < KEY_SHARE) cellular.minPower = cellular.maxPower;
  const userPower = (): number => (cellular?.maxPower as number) * (cellular?.minPower ? 1 : random.decades(-1, 0));
  const planted = { subLinks, cellularPower: times(cellularCount, userPower), split: times(pairCount, () => 1) };

  const counts = pairTotals(pairCount, subLinks).channels;
  // A pair without a channel would hold a fair objective at 0.
  const suits = (objective: Objective): boolean =>
    !(isFair(objective) && counts.includes(0)) && !(objective === "proportional-fair" && pairCount >= HUGE);
  drawObjective(random, cell, OBJECTIVES.filter(suits), pairCount);
  drawChannelLimits(random, cell, counts);
  if (pairCount < HUGE && random() < (cellular ? 0.5 : KEY_SHARE)) drawReceivers(random, cell, planted);
  const value = drawFloors(random, cell, planted, tightness);
  cell.description = `${size.name}, from the preset ${scenario.preset}. An allocation of value ${value} is feasible.`;
  return { cell, allocation: toAllocation(parseInstance(cell), planted), value, size, scenario };
}

export function plantedCell(seed: number): PlantedCell {
  const random = stream(seed, PLANTED_STREAM);
  const size = drawSize(random);
  return plant(random, seed, size, { tightness: random.among(TIGHTNESSES), hasLevels: random() < KEY_SHARE });
}
