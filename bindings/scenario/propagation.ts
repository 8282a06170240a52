import type { GainName, Point, Positions } from "../problem/instance.js";
import { fromDecibels } from "../input/units.js";
import { BASE_STATION } from "./geometry.js";
import { type Sight, SPEED_OF_LIGHT, STANDARD_MODELS, type StandardName, type WinnerVariant } from "./path-loss.js";
import type { Stream } from "./random.js";

/** The mean gain of one kind of link. Shadowing is a standard deviation in dB, and heights are in metres. */
export type LinkModel = { antennaGain: number; high: number; low: number } &
  /** referenceGain x d^-exponent */
  (
    | { model: "power-law"; referenceGain: number; exponent: number; shadowing: number }
    /** A shadowing of null is the model's own. */
    | ({ model: StandardName; frequency: number; los: Sight; shadowing: number | null } & WinnerVariant)
  );

/** gain = min(1, antenna gains x path gain at max(1 m, d) x shadowing x fade) */
export interface Propagation {
  toDevice: LinkModel;
  /** On a pair's own link, where that differs from `toDevice`. */
  toOwn?: LinkModel;
  toBase: LinkModel;
  /** Rician K: 0 is Rayleigh fading, and Infinity none. */
  kFactor: number;
  perChannel: boolean;
  minUplinkGain: number;
}

/** Without users there are only `pair` and `pairToPair`, which then has `pair` on its diagonal, on each channel if that has. */
export interface DrawnGains extends Record<GainName, number[] | number[][]> {
  /** User j to the base station. */
  cellular: number[];
  /** User j to receiver i. */
  cellularToPair: number[][];
  /** Transmitter k to receiver i. */
  pairToPair: number[][];
}

/** Friis's gain at 1 m between isotropic antennas: (c / (4 pi f))^2. */
export function freeSpaceGain(frequency: number): number {
  return (SPEED_OF_LIGHT / (4 * Math.PI * frequency)) ** 2;
}

/**
 * Each link has four draws in its transmitter's stream: two for its fade, then two for its shadowing.
 * Its line of sight is drawn from a child of that stream.
 */
const DRAWS_PER_LINK = 4;

/** A user still under the threshold after this many fades is out of reach, and keeps its first. */
const MOST_FADES = 64;

function shadowed(gain: number, deviation: number, stream: Stream, link: number): number {
  return deviation === 0 ? gain : gain * fromDecibels(deviation * stream.normal(DRAWS_PER_LINK * link + 2));
}

function meanGain(kind: LinkModel, from: Point, to: Point, stream: Stream, link: number): number {
  const { antennaGain, high, low } = kind;
  const groundSquared = (from[0] - to[0]) ** 2 + (from[1] - to[1]) ** 2;
  const squared = Math.max(1, groundSquared + (high - low) ** 2);
  if (kind.model === "power-law") {
    const gain = kind.referenceGain * Math.exp((-kind.exponent / 2) * Math.log(squared));
    return shadowed(antennaGain * gain, kind.shadowing, stream, link);
  }
  const { chanceOfSight, inSight, outOfSight = inSight } = STANDARD_MODELS[kind.model];
  const ground = Math.sqrt(groundSquared);
  const isBlocked =
    kind.los === "drawn" && chanceOfSight
      ? stream.child(0).uniform(link) > chanceOfSight(ground)
      : kind.los === "never";
  const { loss, shadowing } = isBlocked ? outOfSight : inSight;
  const { frequency, effectiveHeight, freeSpaceFloor } = kind;
  const path = { ground, direct: Math.sqrt(squared), high, low, f: frequency / 1e9, effectiveHeight, freeSpaceFloor };
  const gain = fromDecibels(-loss(path));
  return shadowed(antennaGain * gain, kind.shadowing ?? shadowing, stream, link);
}

/** The fade is |sqrt(K) + z|^2 / (K + 1), with z a unit complex Gaussian, so its mean is 1. */
function faded({ kFactor }: Propagation, mean: number, stream: Stream, link: number): number {
  if (kFactor === Infinity) return Math.min(1, mean);
  const scattered = stream.exponential(DRAWS_PER_LINK * link);
  const cross =
    kFactor === 0 ? 0 : 2 * Math.sqrt(kFactor * scattered) * Math.cos(stream.angle(DRAWS_PER_LINK * link + 1));
  return Math.min(1, (mean * Math.max(0, kFactor + scattered + cross)) / (kFactor + 1));
}

function uplinkGain(model: Propagation, user: Point, stream: Stream): number {
  const mean = meanGain(model.toBase, user, BASE_STATION, stream, 0);
  for (let attempt = 0; attempt < MOST_FADES; attempt++) {
    const gain = faded(model, mean, stream, attempt);
    if (gain >= model.minUplinkGain) return gain;
  }
  return faded(model, mean, stream, 0);
}

/** Each transmitter has its own stream for each kind of link, so no fade depends on the cell's size or layout. */
export function drawGains(
  model: Propagation,
  { transmitters, receivers, cellular }: Positions,
  random: Stream,
  channelCount = cellular.length || 1,
): DrawnGains {
  const perChannel = model.perChannel && (cellular.length > 0 || channelCount > 1);
  const onEachChannel = (draw: (j: number) => number): number[] =>
    Array.from({ length: channelCount }, (_, j) => draw(j));
  const fromEach = <Row>(
    kind: number,
    senders: Point[],
    draw: (from: Point, stream: Stream, k: number) => Row,
  ): Row[] => {
    const streams = random.child(kind);
    return senders.map((from, k) => draw(from, streams.child(k), k));
  };
  const fromPairs = (kind: number, link: LinkModel, target: (i: number) => Point): number[] | number[][] =>
    fromEach(kind, transmitters, (from, stream, i) => {
      const mean = meanGain(link, from, target(i), stream, 0);
      return perChannel ? onEachChannel((j) => faded(model, mean, stream, j)) : faded(model, mean, stream, 0);
    }) as number[] | number[][];
  const toReceivers = (from: Point, stream: Stream, own: number): number[] => {
    const row: number[] = [];
    for (let i = 0; i < receivers.length; i++) {
      row.push(i === own ? 0 : faded(model, meanGain(model.toDevice, from, receivers[i], stream, i), stream, i));
    }
    return row;
  };
  const pair = fromPairs(0, model.toOwn ?? model.toDevice, (i) => receivers[i]);
  if (cellular.length === 0) {
    // The first channel has the fades of a network with one; child 0 of a stream is for line of sight.
    const toReceiversByChannel = (from: Point, stream: Stream): number[][] =>
      receivers.map((to, i) => {
        const mean = meanGain(model.toDevice, from, to, stream, i);
        return onEachChannel((j) => faded(model, mean, j === 0 ? stream : stream.child(j), i));
      });
    const pairToPair = fromEach<(number | number[])[]>(
      4,
      transmitters,
      perChannel ? toReceiversByChannel : toReceivers,
    );
    pair.forEach((own, i) => (pairToPair[i][i] = Array.isArray(own) ? [...own] : own));
    return { pair, pairToPair } as DrawnGains;
  }
  return {
    pair,
    cellular: fromEach(1, cellular, (from, stream) => uplinkGain(model, from, stream)),
    pairToBase: fromPairs(2, model.toBase, () => BASE_STATION),
    cellularToPair: fromEach(3, cellular, (from, stream) => toReceivers(from, stream, -1)),
    pairToPair: fromEach(4, transmitters, toReceivers),
  };
}
