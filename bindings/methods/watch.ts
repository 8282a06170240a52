import type { Incumbent } from "../core/exports/incumbent.js";
import type { Search } from "../core/exports/search.js";
import { gapOf, type Progress, type Result, type SolveOptions, type StopReason } from "../problem/result.js";
import { boundAbove } from "./contradiction.js";

interface Units {
  bitsPerNat: number;
  valueUnit: number;
}

/** Keeps the time limit, and tells the caller of progress. */
export class Watch {
  stopReason: StopReason = "converged";
  /** Set by `whileMuted`. */
  muted = false;
  /** While set, the core's bound is a baseline's own, and reports leave it out. */
  restricted = false;
  /** While set, the core holds a narrower problem than the one posed, and reports leave out its bound. */
  narrowed = false;
  /** While set, it is called at each of the core's reports, whether or not anybody follows the solve. */
  onReport?: () => void;
  private readonly start = performance.now();

  constructor(
    private readonly kernel: Incumbent & Search,
    private readonly units: Units,
    private readonly timeLimit: number,
    private readonly onProgress: SolveOptions["onProgress"],
    private best: () => Result,
  ) {}

  get stopped(): boolean {
    return this.stopReason !== "converged";
  }

  /** For work whose figures in the core are not the method's own: reports leave them out, and may offer `own` instead. */
  whileMuted<T>(work: () => T, own = this.best): T {
    const { muted, best } = this;
    [this.muted, this.best] = [true, own];
    const result = work();
    [this.muted, this.best] = [muted, best];
    return result;
  }

  /** A fixed answer for `whileMuted`: the best result as it is now. It costs nothing if nobody follows the solve. */
  bestNow(): () => Result {
    if (!this.onProgress) return this.best;
    const result = this.best();
    return () => result;
  }

  /** Tells the core whether to go on. */
  readonly keepGoing = (): boolean => {
    if (this.stopped) return false;
    this.onReport?.();
    if (this.timeLimit === Infinity && !this.onProgress) return true;
    const seconds = (performance.now() - this.start) / 1000;
    if (this.onProgress?.(this.progress(seconds)) === false) this.stopReason = "stopped";
    else if (seconds >= this.timeLimit) this.stopReason = "time-limit";
    return !this.stopped;
  };

  private progress(seconds: number): Progress {
    const [incumbent, bound] = [this.kernel.value(), this.kernel.bound()];
    const found = incumbent > -Infinity && !this.muted;
    const sumRate = found ? this.kernel.sumRate() * this.units.bitsPerNat : null;
    const value = found ? incumbent * this.units.valueUnit : null;
    const holds = bound < Infinity && !this.muted && !this.restricted && !this.narrowed;
    const upperBound = holds ? boundAbove(bound * this.units.valueUnit, value) : null;
    const figures = { sumRate, value, upperBound, gap: gapOf(value, upperBound), nodes: this.kernel.nodes(), seconds };
    return Object.defineProperty(figures, "best", { value: this.best }) as Progress;
  }
}
