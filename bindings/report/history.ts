import type { Progress, Result } from "../problem/result.js";

/** The reports of one solve in which its value or its bound moved, for a plot of its convergence. */
export class History {
  private readonly reports: Progress[] = [];
  private readonly start = performance.now();

  add(progress: Progress): void {
    const last = this.reports.at(-1);
    if (last?.value !== progress.value || last.upperBound !== progress.upperBound) this.reports.push(progress);
  }

  /** The core makes no report as it ends, so the result stands for one. */
  closeWith(result: Result): Progress[] {
    const { sumRate, value, upperBound, gap } = result;
    const seconds = (performance.now() - this.start) / 1000;
    const last = { sumRate, value, upperBound, gap, nodes: result.iterations.nodes, seconds, best: () => result };
    return [...this.reports, last];
  }
}
