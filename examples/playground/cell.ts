import { type Instance, InputError, type Point, type Positions } from "swipt-d2d";
import type { Warn } from "../../bindings/problem/errors.js";
import { checkPoints } from "../../bindings/input/points.js";
import { parseInstance } from "../../bindings/input/instance.js";
import type { Problem } from "../../bindings/problem/problem.js";
import { gainsAfterMoves } from "./moves.js";

/** The most that the page can draw and keep live. */
export const MAX_PAIRS = 50;
export const MAX_CELLULAR = 500;

export type Demand =
  { group: "pairs"; name: "minRate" | "minLinkRate" | "minHarvest" } | { group: "cellular"; name: "minRate" };

/** The instance being edited. Whatever the user leaves alone stays as it was given. */
export class Cell {
  /** As given, before any edit. */
  readonly problem: Problem;
  readonly positions?: Positions;
  private readonly edited: Instance;
  private readonly origins?: Positions;

  /** @param exponent The path-loss exponent, for the links of a device that moves. */
  constructor(
    given: Instance,
    public exponent: number,
    warn?: Warn,
  ) {
    this.problem = parseInstance(given, warn);
    const { pairCount, cellularCount } = this.problem;
    if (pairCount > MAX_PAIRS || cellularCount > MAX_CELLULAR) {
      throw new InputError(
        "gains",
        `the playground shows up to ${MAX_PAIRS} pairs and ${MAX_CELLULAR} cellular users, not ${pairCount} and ${cellularCount}; use the command for larger cells`,
      );
    }
    this.edited = { ...given };
    const { positions } = given;
    if (!positions) return;
    const points = (kind: keyof Positions) => Array.from(checkPoints(positions[kind], kind, false)) as Point[];
    this.origins = {
      transmitters: points("transmitters"),
      receivers: points("receivers"),
      cellular: points("cellular"),
    };
    this.positions = structuredClone(this.origins);
  }

  /** Each device's demand, as given. */
  givenDemand(demand: Demand): Float64Array {
    return demand.group === "pairs" ? this.problem.pairs[demand.name] : this.problem.cellular[demand.name];
  }

  setDemand({ group, name }: Demand, value: number): void {
    Object.assign(this.edited, { [group]: { ...this.edited[group], [name]: value } });
  }

  /** A transmitter takes its receiver along. */
  move(kind: keyof Positions, index: number, to: Point): void {
    if (!this.positions) return;
    if (kind === "transmitters") {
      const [from, receiver] = [this.positions.transmitters[index], this.positions.receivers[index]];
      this.positions.receivers[index] = [receiver[0] + to[0] - from[0], receiver[1] + to[1] - from[1]];
    }
    this.positions[kind][index] = to;
    this.edited.positions = this.positions;
  }

  instance(): Instance {
    const { edited, origins, positions } = this;
    if (!origins || !positions || edited.positions !== positions) return edited;
    return { ...edited, gains: gainsAfterMoves(this.problem, origins, positions, this.exponent) };
  }
}
