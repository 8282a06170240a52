import { formatsOf } from "../problem/format.js";
import type { Problem } from "../problem/problem.js";
import type { Progress } from "../problem/result.js";
import { formatPercent, orDash } from "../report/text.js";
import { InterruptWatch } from "./interrupt.js";
import { errorStream, showsProgress } from "./output.js";

/** In seconds. A solve that ends sooner gets no progress line and no watch for Ctrl-C, and so costs nothing extra. */
const LONG_SOLVE = 0.1;
const REDRAW_INTERVAL = 0.1;
const CLEAR_LINE = "\r\x1b[K";

/** Attends long solves: shows their progress on a terminal, and stops them at Ctrl-C. */
export class Monitor {
  private watch?: InterruptWatch;
  private nextDraw = process.uptime() + LONG_SOLVE;
  private drawn = false;

  get interrupted(): boolean {
    return this.watch?.interrupted ?? false;
  }

  /** An `onProgress` for one solve. */
  follow(label: string, problem: Problem, draws = true): (progress: Progress) => boolean {
    return (progress) => {
      if (process.uptime() >= this.nextDraw) {
        this.nextDraw = process.uptime() + REDRAW_INTERVAL;
        this.watch ??= new InterruptWatch();
        if (draws) this.draw(label, problem, progress);
      }
      return !this.interrupted;
    };
  }

  close(): void {
    this.watch?.release();
    if (this.drawn) errorStream().write(CLEAR_LINE);
  }

  private draw(label: string, problem: Problem, { seconds, value, upperBound, gap }: Progress): void {
    if (!showsProgress()) return;
    const stream = errorStream();
    const format = formatsOf(problem).value;
    const values = `best ${orDash(value, format)}, bound ${orDash(upperBound, format)}`;
    const line = `${label} ${seconds.toFixed(1)} s: ${values}, gap ${orDash(gap, formatPercent)}`;
    stream.write(CLEAR_LINE + line.slice(0, (stream.columns || 80) - 1));
    this.drawn = true;
  }
}

/** Runs synchronous solves under one monitor. */
export function monitored<T>(work: (monitor: Monitor) => T): T {
  const monitor = new Monitor();
  try {
    return work(monitor);
  } finally {
    monitor.close();
  }
}
