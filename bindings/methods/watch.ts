import type { SolveOptions, StopReason } from "../problem/result.js";

/** 1 - sumRate / upperBound, or null without both. */
export function gapOf(sumRate: number | null, upperBound: number | null): number | null {
  if (sumRate === null || upperBound === null) return null;
  return upperBound > sumRate ? 1 - sumRate / upperBound : 0;
}

/** Keeps the time limit, and tells the caller of progress. */
export class Watch {
  stopReason: StopReason = "converged";
  private readonly start = performance.now();

  constructor(
    private readonly bitsPerNat: number,
    private readonly timeLimit: number,
    private readonly onProgress: SolveOptions["onProgress"],
  ) {}

  get stopped(): boolean {
    return this.stopReason !== "converged";
  }

  /** Takes the incumbent's sum rate and the bound, in nats, and tells whether to go on. */
  readonly keepGoing = (incumbent: number, bound: number): boolean => {
    if (this.stopped) return false;
    if (this.timeLimit === Infinity && !this.onProgress) return true;
    const seconds = (performance.now() - this.start) / 1000;
    const sumRate = incumbent > -Infinity ? incumbent * this.bitsPerNat : null;
    const upperBound = bound < Infinity ? Math.max(bound, incumbent, 0) * this.bitsPerNat : null;
    const answer = this.onProgress?.({ sumRate, value: sumRate, upperBound, gap: gapOf(sumRate, upperBound), seconds });
    if (answer === false) this.stopReason = "stopped";
    else if (seconds >= this.timeLimit) this.stopReason = "time-limit";
    return !this.stopped;
  };
}
