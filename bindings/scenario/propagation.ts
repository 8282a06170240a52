import type { GainName, Point, Positions } from "../problem/instance.js";
import { fromDecibels } from "../input/units.js";
import { BASE_STATION } from "./geometry.js";
import type { Stream } from "./random.js";

/** gain = min(1, referenceGain x max(1, d)^-exponent x shadowing x fade) */
export interface Propagation {
  referenceGain: number;
  exponent: number;
  /** Standard deviation in dB. */
  shadowing: number;
  /** Rician K: 0 is Rayleigh fading, and Infinity none. */
  kFactor: number;
  perChannel: boolean;
  minUplinkGain: number;
}

export interface DrawnGains extends Record<GainName, number[] | number[][]> {
  cellular: number[];
  cellularToPair: number[][];
  pairToPair: number[][];
}

const SPEED_OF_LIGHT = 299_792_458;

/** Friis's gain at 1 m between isotropic antennas: (c / (4 pi f))^2. */
export function freeSpaceGain(frequency: number): number {
  return (SPEED_OF_LIGHT / (4 * Math.PI * frequency)) ** 2;
}

/** Each link has four draws in its transmitter's stream: two for its fade, then two for its shadowing. */
const DRAWS_PER_LINK = 4;

/** A user still under the threshold after this many fades is out of reach, and keeps its first. */
const MOST_FADES = 64;

function meanGain(model: Propagation, from: Point, to: Point, stream: Stream, link: number): number {
  const squared = Math.max(1, (from[0] - to[0]) ** 2 + (from[1] - to[1]) ** 2);
  const gain = model.referenceGain * Math.exp((-model.exponent / 2) * Math.log(squared));
  return model.shadowing === 0 ? gain : gain * fromDecibels(model.shadowing * stream.normal(DRAWS_PER_LINK * link + 2));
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
  const mean = meanGain(model, user, BASE_STATION, stream, 0);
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
): DrawnGains {
  const fromEach = <Row>(
    kind: number,
    senders: Point[],
    draw: (from: Point, stream: Stream, k: number) => Row,
  ): Row[] => {
    const streams = random.child(kind);
    return senders.map((from, k) => draw(from, streams.child(k), k));
  };
  const fromPairs = (kind: number, target: (i: number) => Point): number[] | number[][] =>
    fromEach(kind, transmitters, (from, stream, i) => {
      const mean = meanGain(model, from, target(i), stream, 0);
      return model.perChannel ? cellular.map((_, j) => faded(model, mean, stream, j)) : faded(model, mean, stream, 0);
    }) as number[] | number[][];
  const toReceivers = (from: Point, stream: Stream, own: number): number[] => {
    const row: number[] = [];
    for (let i = 0; i < receivers.length; i++) {
      row.push(i === own ? 0 : faded(model, meanGain(model, from, receivers[i], stream, i), stream, i));
    }
    return row;
  };
  return {
    pair: fromPairs(0, (i) => receivers[i]),
    cellular: fromEach(1, cellular, (from, stream) => uplinkGain(model, from, stream)),
    pairToBase: fromPairs(2, () => BASE_STATION),
    cellularToPair: fromEach(3, cellular, (from, stream) => toReceivers(from, stream, -1)),
    pairToPair: fromEach(4, transmitters, toReceivers),
  };
}
