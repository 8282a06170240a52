import type { HarvesterModel, Instance } from "../problem/instance.js";
import { type Random, stream, times } from "./stream.js";

/** An instance in bare SI numbers, with a list for each limit. */
export interface RandomCell extends Instance {
  bandwidth: number;
  noise: number;
  pairs: Instance["pairs"] & { maxPower: number[]; minRate: number[] };
  cellular: Instance["cellular"] & { maxPower: number[] };
  gains: Instance["gains"] & { pair: number[] | number[][]; cellular: number[] };
}

export interface CellSize {
  mostPairs?: number;
  mostUsers?: number;
}

/** A harvester of any model, sized for inputs of about `input` W. */
export function randomHarvester(random: Random, input: number): HarvesterModel {
  const efficiency = 0.2 + 0.7 * random();
  const saturation = input * random.decades(-1, 1);
  const models: HarvesterModel[] = [
    { model: "linear", efficiency },
    { model: "saturating", efficiency, sensitivity: input * random.decades(-4, -1), saturation },
    { model: "logistic", saturation: 0.1 * saturation, steepness: 3 / saturation, midpoint: saturation * random() },
    { model: "table", points: [1, 2, 3].map((k) => [k * k * 0.2 * saturation, k * 0.1 * saturation]) },
  ];
  return models[Math.max(0, random.whole(-2, 3))];
}

/**
 * A cell with no geometry: SNRs from 0.1 to 1e8, some gains and demands zero, limits for each device, and sometimes
 * gains for each channel. Demands follow what each device could reach, so that about half of the cells are feasible.
 */
export function randomCell(seed: number, { mostPairs = 3, mostUsers = 6 }: CellSize = {}): RandomCell {
  const random = stream(seed);
  const pairCount = random.whole(1, mostPairs);
  const userCount = random.whole(Math.min(pairCount, mostUsers), mostUsers);
  const noise = random.decades(-16, -5);
  const bandwidth = random.decades(3, 8);
  const level = random.whole(-1, 6);
  const spread = random.whole(0, 2) + 0.2;
  const zeroShare = random() < 0.3 ? 0.3 : 0;
  const gain = (decades: number): number => noise * random.decades(decades - spread, decades + spread);
  const crossLevel = level - 4 * random() + 1;
  const cross = (): number => (random() < zeroShare ? 0 : gain(crossLevel));
  const onChannels = (make: () => number): number[] | number[][] =>
    random() < 0.3 ? times(pairCount, () => times(userCount, make)) : times(pairCount, make);
  const sometimes = (value: number): number => (random() < 0.15 ? 0 : value);
  const capacity = (snr: number): number => bandwidth * Math.log2(1 + snr);

  const gains = {
    pair: onChannels(() => gain(level)),
    cellular: times(userCount, () => gain(level + 1)),
    pairToBase: onChannels(cross),
    cellularToPair: times(userCount, () => times(pairCount, cross)),
    pairToPair: times(pairCount, (s) => times(pairCount, (r) => (s === r ? 0 : cross()))),
  };
  const pairPower = times(pairCount, () => random.decades(-1, 0));
  const userPower = times(userCount, () => random.decades(-1, 0));
  const signal = times(pairCount, (i) => pairPower[i] * Math.max(...[gains.pair[i]].flat()));
  const heard = times(pairCount, (i) =>
    userPower.reduce((sum, q, j) => sum + q * gains.cellularToPair[j][i], signal[i]),
  );
  return {
    format: "swipt-d2d/instance@1",
    bandwidth,
    noise,
    harvester: heard.map((input) => randomHarvester(random, input)),
    pairs: {
      maxPower: pairPower,
      minRate: signal.map((power) => sometimes(capacity(power / noise) * random.decades(-1.3, 0.1))),
      minLinkRate: signal.map((power) => sometimes(capacity(power / noise) * random.decades(-2, -0.4))),
      minHarvest: heard.map((input) => sometimes(input * random.decades(-3.5, -0.5))),
    },
    cellular: {
      maxPower: userPower,
      minRate: userPower.map((q, j) => sometimes(capacity((q * gains.cellular[j]) / noise) * random.decades(-1.5, 0))),
    },
    gains,
  };
}
