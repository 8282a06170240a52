import { Scheduler } from "../../async/scheduler.js";
import { SolverError } from "../../core/solver-error.js";
import type { GivenDrop } from "../plan/drop.js";
import { type DropRecord, type Entry, isWhole, parseRecord, recordOf } from "../store/record.js";
import { lineSpans } from "../store/record-file.js";
import type { Executor, Job, Solved } from "./executor.js";
import type { Ledger } from "./ledger.js";
import { isComplete, settle } from "./verdict.js";

/** Bounds the memory of one list of jobs, however fast they are. */
const MOST_ENTRIES = 500;

function slice({ drop, points, known, given }: Job, start: number, end?: number): Job {
  return { drop, points: points.slice(start, end), known: known?.slice(start, end), given };
}

/** The work that is left, in trials: a trial is one drop at one point. */
export class Backlog {
  private readonly drops: Iterator<number, undefined>;
  private readonly allPoints: number[];
  /** The rest of drops that are begun, which goes first. */
  private readonly begun: Job[] = [];
  /** The entries by point of each drop that is solved in parts. */
  private readonly parts = new Map<number, Entry[][]>();
  private untouched: number;

  constructor(
    private readonly ledger: Ledger,
    private readonly dropAt?: (drop: number) => GivenDrop,
  ) {
    this.drops = ledger.unfinished();
    this.untouched = ledger.missing;
    this.allPoints = [...ledger.plan.points.keys()];
  }

  /** Feeds an executor until every drop is stored, something fails, or the signal aborts; nothing is stored after that. */
  async run({ lanes, seconds, solve }: Executor, onStored: () => void, signal?: AbortSignal): Promise<void> {
    if (signal?.aborted) return;
    const scheduler = new Scheduler();
    const abort = (): void => scheduler.stop(signal);
    const store = (jobs: Job[], solved: Solved): number => {
      const trials = this.store(jobs, solved);
      onStored();
      return trials;
    };
    signal?.addEventListener("abort", abort);
    await scheduler
      .run({ lanes, seconds, take: (size) => this.take(size, lanes), solve, store })
      .finally(() => signal?.removeEventListener("abort", abort));
    if (scheduler.stopped && scheduler.stopped.reason !== signal) throw scheduler.stopped.reason;
  }

  /**
   * Jobs of up to `size` trials, and fewer at the end, so that no lane idles. Only a drop that does not fit by itself is
   * split. So quick drops go whole, and slow ones are shared out and saved by the point.
   */
  private take(size: number, lanes: number): Job[] | undefined {
    const { points, series } = this.ledger.plan;
    const left = this.untouched * points.length + this.begun.reduce((sum, job) => sum + job.points.length, 0);
    let trials = Math.max(1, Math.floor(Math.min(size, MOST_ENTRIES / series.length, left / lanes)));
    const jobs: Job[] = [];
    for (let job; trials > 0 && (job = this.begun.shift() ?? this.nextDrop());) {
      if (job.points.length <= trials) {
        jobs.push(job);
        trials -= job.points.length;
        continue;
      }
      this.begun.unshift(jobs.length > 0 ? job : slice(job, trials));
      return jobs.length > 0 ? jobs : [slice(job, 0, trials)];
    }
    return jobs.length > 0 ? jobs : undefined;
  }

  private nextDrop(): Job | undefined {
    const { value: drop } = this.drops.next();
    if (drop === undefined) return undefined;
    this.untouched--;
    const { plan } = this.ledger;
    const [known, given] = [this.ledger.knownOf(drop), this.dropAt?.(drop)];
    if (!known) return given ? { drop, points: this.allPoints, given } : { drop, points: this.allPoints };
    const parts: Entry[][] = [];
    const points = this.allPoints.filter((point) => !isComplete(plan, point, known[point]));
    for (const point of this.allPoints) if (!points.includes(point)) parts[point] = settle(plan, point, known[point]);
    if (parts.length > 0) this.parts.set(drop, parts);
    return { drop, points, known: points.map((point) => known[point]), given };
  }

  /** The drop's whole record, if these are the last of its points. */
  private join({ drop, results }: DropRecord): DropRecord | undefined {
    const { plan } = this.ledger;
    const parts = this.parts.get(drop) ?? [];
    for (const entry of results) (parts[entry.point] ??= []).push(entry);
    this.parts.set(drop, parts);
    if (!this.allPoints.every((point) => parts[point])) return undefined;
    this.parts.delete(drop);
    return recordOf(plan, drop, parts.flat());
  }

  /** Saves and counts what was solved, takes back the rest, and returns how many trials were solved. */
  private store(jobs: Job[], { lines }: Solved): number {
    const { ledger } = this;
    const { plan } = ledger;
    const bytes = Buffer.from(lines.buffer, lines.byteOffset, lines.byteLength);
    const [wholes, parts]: Buffer[][] = [[], []];
    let [answered, trials, unbroken] = [0, 0, 0];
    for (const [start, end] of lineSpans(bytes)) {
      const job = jobs.at(answered++);
      const record = parseRecord(plan, bytes.toString("utf8", start, end));
      const count = (record?.results.length ?? 0) / plan.series.length;
      const isAsked = ({ point }: Entry, k: number): boolean =>
        point === job?.points[Math.floor(k / plan.series.length)];
      if (!job || record?.drop !== job.drop || !record.results.every(isAsked)) {
        throw new SolverError(`a worker sent a damaged record of drop ${job?.drop}`);
      }
      trials += count;
      if (count < job.points.length) this.begun.push(slice(job, count));
      if (isWhole(plan, record)) {
        ledger.count(record);
        continue;
      }
      wholes.push(bytes.subarray(unbroken, start));
      unbroken = end + 1;
      const joined = this.join(record);
      if (joined) {
        ledger.count(joined);
        wholes.push(Buffer.from(`${JSON.stringify(joined)}\n`));
      } else parts.push(bytes.subarray(start, end + 1));
    }
    if (answered === 0) throw new SolverError("a worker sent no record");
    this.begun.push(...jobs.slice(answered));
    ledger.write(unbroken === 0 ? bytes : Buffer.concat([...wholes, bytes.subarray(unbroken)]));
    if (parts.length > 0) ledger.writeParts(Buffer.concat(parts));
    return trials;
  }
}
