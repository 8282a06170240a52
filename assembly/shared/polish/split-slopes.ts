import { logOf } from "../../math/elementary";
import { Network } from "../network";

/** The step in ln t of the differences. They look forward, as a receiver may have no finite need behind t. */
const STEP: f64 = 1e-3;

/** The first and second derivatives, in ln t, of what a pair's receiver makes of its split. */
@unmanaged
export class SplitSlopes {
  noise: f64;
  noiseBend: f64;
  factor: f64;
  factorBend: f64;
  need: f64;
  needBend: f64;
  /** Of the logarithm of the SINR floor. */
  floor: f64;
  floorBend: f64;
  /** Of the pair's rate, summed over its sub-links. */
  rate: f64;
  /** The split's place in the system's border, or -1 if it is fixed. */
  place: i32;
  private padding: i32;

  measure(network: Network, i: i32, t: f64): void {
    const next = t * Math.exp(STEP);
    const last = t * Math.exp(2 * STEP);
    const noise = network.noise(i, next);
    const factor = network.rateFactor(i, next);
    const need = network.need(i, next);
    const floor = network.floor(i, next);
    const floorRise = floor > 0 ? logOf(floor, network.floor(i, t)) : 0;
    this.noiseBend = bend(noise - network.noise(i, t), network.noise(i, last) - noise);
    this.noise = slope(noise - network.noise(i, t), this.noiseBend);
    this.factorBend = bend(factor - network.rateFactor(i, t), network.rateFactor(i, last) - factor);
    this.factor = slope(factor - network.rateFactor(i, t), this.factorBend);
    this.needBend = bend(need - network.need(i, t), network.need(i, last) - need);
    this.need = slope(need - network.need(i, t), this.needBend);
    this.floorBend = floor > 0 ? bend(floorRise, logOf(network.floor(i, last), floor)) : 0;
    this.floor = slope(floorRise, this.floorBend);
    this.rate = 0;
  }
}

function bend(firstRise: f64, secondRise: f64): f64 {
  return (secondRise - firstRise) / (STEP * STEP);
}

function slope(firstRise: f64, bend: f64): f64 {
  return firstRise / STEP - 0.5 * STEP * bend;
}
