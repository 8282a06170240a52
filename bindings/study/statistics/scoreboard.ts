// The figures by which solvers are compared. Its size does not grow with the instances, and their order does not matter.
import type { FalseClaim } from "./claims.js";
import { addExactly, type ExactSum, rounded } from "./exact-sum.js";

/** What one solver made of one instance. */
export interface Attempt {
  seconds: number;
  /** It gave an allocation that meets every constraint. */
  isFound: boolean;
  /** It proved the gap, or that there is no allocation, and nothing refutes that. */
  isSolved: boolean;
  falseClaim?: FalseClaim;
}

/** A row of benchmark.csv: one solver's totals. */
export interface Standing {
  /** The solver's label. */
  method: string;
  /** The number of instances that it was given. */
  instances: number;
  /** The number on which its allocation is feasible and serves every pair. */
  found: number;
  /** The number on which it proved a gap of 0.1%, or infeasibility, without being refuted. */
  solved: number;
  /**
   * The number of its bounds that lie below a known allocation's value by more than 0.01%. The status `optimal` without
   * a bound claims a bound within 0.1%.
   */
  falseBounds: number;
  /** The number of instances that it called infeasible although an allocation is known. */
  falseInfeasible: number;
  /** The shifted geometric mean of its times: exp(mean of ln(seconds + 1)) - 1. */
  shiftedMeanSeconds: number;
}

/** In seconds. It keeps the quickest solves from ruling a geometric mean. */
export const SHIFT = 1;
/** A profile's ratios are rounded up to this many steps for each doubling. */
const STEPS = 16;
/** In seconds: a time of 0 has no ratio. */
const SHORTEST = 1e-6;

export class Scoreboard {
  private instances = 0;
  private readonly scores;

  constructor(readonly names: string[]) {
    this.scores = names.map(() => ({
      counts: { found: 0, solved: 0, falseBounds: 0, falseInfeasible: 0 },
      logs: [] as ExactSum,
      /** How many instances it solved at each step of the ratio. */
      ratios: new Map<number, number>(),
    }));
  }

  /** One instance, with an attempt for each name. One that does not solve it is charged `penalty` seconds. */
  add(attempts: Attempt[], penalty: number): void {
    this.instances++;
    let quickest = Infinity;
    for (const { isSolved, seconds } of attempts) if (isSolved) quickest = Math.min(quickest, seconds);
    attempts.forEach(({ seconds, isFound, isSolved, falseClaim }, k) => {
      const { counts, logs, ratios } = this.scores[k];
      counts.found += Number(isFound);
      counts.solved += Number(isSolved);
      counts.falseBounds += Number(falseClaim === "bound");
      counts.falseInfeasible += Number(falseClaim === "infeasible");
      addExactly(logs, Math.log1p((isSolved ? seconds : penalty) / SHIFT));
      if (!isSolved) return;
      const step = Math.ceil(STEPS * Math.log2(Math.max(SHORTEST, seconds) / Math.max(SHORTEST, quickest)));
      ratios.set(step, (ratios.get(step) ?? 0) + 1);
    });
  }

  standings(): Standing[] {
    const { instances } = this;
    return this.scores.map(({ counts, logs }, k) => ({
      method: this.names[k],
      instances,
      ...counts,
      shiftedMeanSeconds: SHIFT * Math.expm1(rounded(logs) / instances),
    }));
  }

  /** Dolan and Moré's (2002): for each solver, the share of instances solved within a ratio of the quickest time. */
  profiles(): { ratio: number; share: number }[][] {
    return this.scores.map(({ ratios }) => {
      let solved = 0;
      const steps = [...new Set([0, ...ratios.keys()])].sort((a, b) => a - b);
      return steps.map((step) => ({
        ratio: 2 ** (step / STEPS),
        share: (solved += ratios.get(step) ?? 0) / this.instances,
      }));
    });
  }
}
