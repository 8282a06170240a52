import type { Problem } from "../problem/problem.js";
import type { Allocation } from "../problem/result.js";
import type { Kernel } from "./exports/index.js";
import { type KeepGoing, loadModule, type Module } from "./module.js";
import { SolverError } from "./solver-error.js";

/** The harvested share is rounded up by this much, for the error in summing what a receiver gets. */
const HARVEST_ALLOWANCE = 4e-15;

/** The noise, then the limits in the order that assembly/model/scaling.ts reads them, with rates in nats. */
function packLimits({ pairCount, cellularCount, bandwidth, noise, pairs, cellular }: Problem): Float64Array {
  const natsPerBit = Math.LN2 / bandwidth;
  const packed = new Float64Array(1 + 4 * pairCount + 2 * cellularCount);
  let at = 0;
  const append = (values: Float64Array, scale: number): void => {
    for (let k = 0; k < values.length; k++) packed[at++] = scale * values[k];
  };
  packed[at++] = noise;
  append(pairs.maxPower, 1);
  append(pairs.minRate, natsPerBit);
  append(pairs.minLinkRate, natsPerBit);
  append(pairs.minInput, 1);
  append(cellular.maxPower, 1);
  append(cellular.minRate, natsPerBit);
  return packed;
}

/** 1 / (1 + t), rounded down until 1 - split covers the harvested share t / (1 + t), however small that is. */
function splitOf(t: number): number {
  const harvested = (t / (1 + t)) * (1 + HARVEST_ALLOWANCE);
  const split = 1 - harvested;
  return Math.max(0, 1 - split < harvested ? split - Number.EPSILON / 2 : split);
}

/** One instance of the WASM module, which holds one problem at a time. */
export class Core {
  private constructor(
    private readonly module: Module,
    private readonly listener: { keepGoing: KeepGoing | null },
  ) {}

  static async load(bytes: BufferSource): Promise<Core> {
    const listener: Core["listener"] = { keepGoing: null };
    return new Core(
      await loadModule(bytes, (sumRate, bound) => listener.keepGoing?.(sumRate, bound) ?? true),
      listener,
    );
  }

  get kernel(): Kernel {
    return this.module.scalars;
  }

  /** Copies the problem in and runs `work` on it. Each call starts from an empty heap, so a trap leaves nothing behind. */
  with<T>(problem: Problem, keepGoing: KeepGoing, work: () => T): T {
    if (this.listener.keepGoing)
      throw new SolverError("solve was called from inside onProgress; load a second solver for that");
    const { pair, cellular, pairToBase, cellularToPair, pairToPair } = problem.gains;
    this.listener.keepGoing = keepGoing;
    try {
      this.module.scalars.reset();
      this.module.arrays.load(
        problem.pairCount,
        packLimits(problem),
        pair,
        cellular,
        pairToBase,
        cellularToPair,
        pairToPair,
      );
      return work();
    } catch (error) {
      if (!(error instanceof WebAssembly.RuntimeError)) throw error;
      throw new SolverError(`the WebAssembly core stopped (${error.message}); it may have run out of memory`, {
        cause: error,
      });
    } finally {
      this.listener.keepGoing = null;
    }
  }

  /** The incumbent, in SI units. */
  readAllocation({ pairCount, cellularCount, pairs, cellular }: Problem): Allocation {
    const packed = this.module.arrays.allocation();
    const allocation: Allocation = { owner: [], pairPower: [], cellularPower: [], split: [] };
    for (let j = 0; j < cellularCount; j++) {
      const owner = packed[j] | 0;
      allocation.owner.push(owner < 0 ? null : owner);
      allocation.pairPower.push(owner < 0 ? 0 : packed[cellularCount + j] * pairs.maxPower[owner]);
      allocation.cellularPower.push(packed[2 * cellularCount + j] * cellular.maxPower[j]);
    }
    for (let i = 0; i < pairCount; i++) allocation.split.push(splitOf(packed[3 * cellularCount + i]));
    return allocation;
  }
}
