// What a sub-link can do with no other pair on its channel. This gives the model its bounds and its cuts.
import { sinrFloor } from "../problem/problem.js";
import { ROUNDING } from "./algebra.js";
import type { Cell } from "./cell.js";

/** Interference and noise at a receiver are at least `slope` p + `base`, where p is its own transmitter's power. */
interface Line {
  slope: number;
  base: number;
}

/** The least power with which user j meets its floor on a channel of its own. It may be above the cap. */
export function leastUserPower({ problem: { cellular, gains } }: Cell, j: number): number {
  const needed = cellular.sinrFloor[j] > 0 ? (cellular.sinrFloor[j] * cellular.noise[j]) / gains.cellular[j] : 0;
  return Math.max(needed, cellular.minPower[j]);
}

/** The most that pair i may send on channel j, within its own cap and the user's floor. */
export function mostPower(cell: Cell, i: number, j: number): number {
  const { cellularCount, cellular, gains, pairs } = cell.problem;
  if (cellularCount === 0 || cellular.sinrFloor[j] === 0 || cell.toBase(i, j) === 0) return pairs.maxPower[i];
  const room = (gains.cellular[j] * cellular.maxPower[j]) / cellular.sinrFloor[j] - cellular.noise[j];
  return Math.min(pairs.maxPower[i], Math.max(0, room) / cell.toBase(i, j));
}

export class Reach {
  readonly gain: number;
  readonly sinrFloor: number;
  /** Of a sub-link in use. */
  readonly leastPower: number;
  readonly mostPower: number;
  /** The power levels within that range. */
  readonly levels: number[];
  private readonly lines: Line[];

  /** `mostSplit` is the largest share that the pair's harvest floor can leave its decoder. */
  constructor(cell: Cell, i: number, j: number, mostSplit: number) {
    const { cellularCount, cellular, gains, pairs, bandwidth } = cell.problem;
    const switches = pairs.receiver[i] === "time-switching";
    const ownNoise = pairs.antennaNoise[i] + pairs.noise[i] / (switches ? 1 : mostSplit);
    const linkRate = pairs.minLinkRate[i] && pairs.minLinkRate[i] / (switches ? mostSplit : 1);
    this.gain = cell.gain(i, i, j);
    this.sinrFloor = sinrFloor(linkRate, pairs.minSinr[i], pairs.maxOutage[i], bandwidth);

    const h = cell.fromUser(j, i);
    const userPower = cellularCount > 0 ? Math.min(leastUserPower(cell, j), cellular.maxPower[j]) : 0;
    this.lines = [{ slope: 0, base: h * userPower + ownNoise }];
    if (h > 0 && gains.cellular[j] > 0) {
      // The user answers the pair's power: q >= its SINR floor (b p + its noise) / c.
      const answer = (h * cellular.sinrFloor[j]) / gains.cellular[j];
      this.lines.push({ slope: answer * cell.toBase(i, j), base: answer * cellular.noise[j] + ownNoise });
    }

    const needed = ({ slope, base }: Line): number => {
      const margin = this.gain / this.sinrFloor - slope;
      return this.sinrFloor === 0 ? 0 : margin > 0 ? base / margin : Infinity;
    };
    const [least, most] = [Math.max(...this.lines.map(needed)), mostPower(cell, i, j)];
    const isWithin = (level: number): boolean => level >= least * (1 - ROUNDING) && level <= most * (1 + ROUNDING);
    const hasLevels = pairs.powerLevels.length > 0;
    this.levels = Array.from(pairs.powerLevels).filter(isWithin);
    this.leastPower = hasLevels ? (this.levels[0] ?? Infinity) : least;
    this.mostPower = hasLevels ? (this.levels.at(-1) ?? 0) : most;
  }

  get isUsable(): boolean {
    return this.leastPower <= this.mostPower * (1 + ROUNDING);
  }

  /** The power at which the SNR is 1. */
  get faintPower(): number {
    return this.lines[0].base / this.gain;
  }

  /** The most ln(1 + SINR) at a power, and its slope there. It is concave, so each tangent lies above it. */
  capacityAt(power: number): { value: number; slope: number } {
    const heard = ({ slope, base }: Line): number => slope * power + base;
    const line = this.lines.reduce((worst, each) => (heard(each) > heard(worst) ? each : worst));
    const signal = this.gain * power;
    return {
      value: Math.log1p(signal / heard(line)),
      slope: (this.gain * line.base) / (heard(line) * (heard(line) + signal)),
    };
  }
}
