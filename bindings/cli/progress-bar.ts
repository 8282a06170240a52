import { SingleBar } from "cli-progress";
import { errorStream } from "./output.js";

function formatDuration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** A study's progress and time left, on standard error if that is a terminal. */
export class ProgressBar {
  private readonly bar = new SingleBar({
    stream: errorStream(),
    format: "[{bar}] {value}/{total} drops{left}",
    barsize: 30,
    clearOnComplete: true,
    // Cuts the line to fit, and leaves the terminal's own wrapping on, which a killed process could not restore.
    linewrap: true,
  });
  /** Where this run began: drops from an earlier one say nothing of its speed. */
  private origin?: { done: number; time: number };

  update({ done, total }: { done: number; total: number }): void {
    if (!errorStream().isTTY || process.env.TERM === "dumb") return;
    const time = process.uptime();
    const origin = (this.origin ??= { done, time });
    const seconds = ((total - done) * (time - origin.time)) / (done - origin.done);
    const left = Number.isFinite(seconds) ? `, ${formatDuration(seconds)} left` : "";
    if (this.bar.isActive) this.bar.update(done, { left });
    else this.bar.start(total, done, { left });
  }

  /** Frees the line. The next update draws it again. */
  clear(): void {
    this.bar.stop();
  }
}
