import { formatsOf } from "../problem/format.js";
import type { Problem } from "../problem/problem.js";
import type { Progress, Result } from "../problem/result.js";
import { formatPercent, orDash } from "../report/text.js";
import { errorStream } from "./output.js";

/** In seconds: the longest time without a line. */
const INTERVAL = 1;
const WIDTHS = [1, 9, 18, 18, 9, 10];

type Figures = Pick<Progress, "nodes" | "value" | "upperBound" | "gap" | "seconds">;

/** Prints the search's progress on standard error. A star marks a new incumbent. */
export class SearchLog {
  private readonly start = performance.now();
  private last?: Figures;

  constructor(private readonly problem: Problem) {}

  add(progress: Figures): void {
    const isFirstBound = progress.upperBound !== null && this.last?.upperBound === null;
    const isDue = progress.seconds >= (this.last?.seconds ?? 0) + INTERVAL;
    if (this.improves(progress) || isFirstBound || isDue) this.print(progress);
  }

  close({ iterations, value, upperBound, gap }: Result): void {
    this.print({ nodes: iterations.nodes, value, upperBound, gap, seconds: (performance.now() - this.start) / 1000 });
  }

  private improves({ value }: Figures): boolean {
    return value !== null && value > (1 + 1e-6) * (this.last?.value ?? -1);
  }

  private print(figures: Figures): void {
    const { nodes, value, upperBound, gap, seconds } = figures;
    const format = (number: number): string => formatsOf(this.problem).value(number, 6);
    const write = (...cells: string[]): unknown =>
      errorStream().write(`${cells.map((cell, k) => cell.padStart(WIDTHS[k])).join("")}\n`);
    if (!this.last) write("", "nodes", "incumbent", "bound", "gap", "time");
    const mark = this.improves(figures) ? "*" : "";
    write(
      mark,
      `${nodes}`,
      orDash(value, format),
      orDash(upperBound, format),
      orDash(gap, formatPercent),
      `${seconds.toFixed(3)} s`,
    );
    this.last = figures;
  }
}
