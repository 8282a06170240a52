import { setImmediate as yieldToSignals } from "node:timers/promises";
import type { Warn } from "../../problem/errors.js";
import { parseShard } from "../options.js";
import type { Plan } from "../plan/plan.js";
import { Tally } from "../statistics/tally.js";
import { DropSet } from "../store/drop-set.js";
import { addSpare, removeSpares, setAside, sparesOf } from "../store/folder.js";
import type { Manifest } from "../store/manifest.js";
import { type DropRecord, type Entry, isWhole, recordOf, succeeded } from "../store/record.js";
import { RecordFile } from "../store/record-file.js";
import { type Known, Stock } from "../store/stock.js";
import { isComplete, settle } from "./verdict.js";

/** Characters gathered for one write. */
const WRITE_SIZE = 1 << 16;

export interface LedgerOptions {
  /** Count only the drops of this shard. */
  shard?: string;
  /** Other folders whose work is to be copied in. */
  sources?: readonly string[];
  /** Given when the run can solve, and so can try again what an allocator failed at. */
  allocatorTimeLimit?: number;
  signal?: AbortSignal;
  onWarning?: Warn;
}

/** The accounts of a locked folder: which drops are whole, their tally, and what is known of the others. */
export class Ledger {
  readonly plan: Plan;
  readonly total: number;
  tally: Tally;
  private done = new DropSet();
  private records: RecordFile;
  private readonly stock: Stock;
  private readonly shard: { first: number; stride: number };
  /** Where this run saves the points of unfinished drops. */
  private journal?: { folder: string; file: RecordFile };

  private constructor(
    private readonly folder: string,
    private readonly manifest: Manifest,
    private readonly options: LedgerOptions,
  ) {
    const plan = (this.plan = manifest.plan);
    const { first, stride } = (this.shard = parseShard(options.shard));
    this.total = Math.max(0, Math.ceil((plan.study.drops - first) / stride));
    this.tally = new Tally(plan);
    this.records = new RecordFile(folder, plan);
    this.stock = new Stock(plan, (drop) => this.wants(drop));
  }

  /** Counts the folder's records, and adds the drops that can be put together from other work without solving. */
  static async open(folder: string, manifest: Manifest, options: LedgerOptions): Promise<Ledger> {
    const ledger = new Ledger(folder, manifest, options);
    await ledger.recall();
    const others = (options.sources ?? []).flatMap((source) => [...sparesOf(source), source]);
    for (const source of [...others, ...sparesOf(folder)]) await ledger.stock.add(source, options.onWarning);
    await ledger.assemble();
    return ledger;
  }

  get missing(): number {
    return this.total - this.done.size;
  }

  *unfinished(): Generator<number> {
    const { first, stride } = this.shard;
    for (let drop = first; drop < this.plan.study.drops; drop += stride) if (!this.done.has(drop)) yield drop;
  }

  /** For each point, the entries by series that earlier work holds of this drop. */
  knownOf(drop: number): Known[] | undefined {
    if (!this.stock.has(drop)) return undefined;
    const { points, series } = this.plan;
    const slots = this.stock.entriesOf(drop, (entry) => this.isUsable(entry));
    return points.map((_, point) => slots.slice(point * series.length, (point + 1) * series.length));
  }

  /** Counts a whole record, whose line is for the caller to `write`. */
  count(record: DropRecord): void {
    if (this.done.add(record.drop)) this.tally.add(record);
  }

  write(lines: string | Uint8Array): void {
    if (lines.length > 0) this.records.append(lines);
  }

  /** Saves records that have only some of the points. */
  writeParts(lines: Uint8Array): void {
    if (!this.journal) {
      const folder = addSpare(this.folder, this.manifest);
      this.journal = { folder, file: new RecordFile(folder, this.plan) };
    }
    this.journal.file.append(lines);
  }

  /** Once no drop is missing, removes the spare records that have all been used. */
  tidy(): void {
    if (this.missing > 0) return;
    const own = sparesOf(this.folder);
    const used = [...this.stock.exhausted, this.journal?.folder];
    removeSpares(
      this.folder,
      own.filter((spare) => used.includes(spare)),
    );
  }

  private wants(drop: number): boolean {
    return drop < this.plan.study.drops && drop % this.shard.stride === this.shard.first;
  }

  private isUsable(entry: Entry): boolean {
    const { status, cause, message, seconds, allocation } = entry;
    const { allocatorTimeLimit: limit } = this.options;
    // Version 0.1 recorded this fault of the machine as a result.
    if (status === "error" && cause === undefined && message?.startsWith("its thread died")) return false;
    if (limit === undefined) return true;
    if (cause === "crash" || (cause === "hang" && seconds < limit)) return false;
    return !(this.plan.study.allocations && succeeded(entry) && status !== "bounded" && !allocation);
  }

  /** If any entry is to be solved again, the records are set aside and written anew, so that no drop has two. */
  private async recall(): Promise<void> {
    let isOutdated = false;
    const take = (record: DropRecord): boolean => {
      if (!isWhole(this.plan, record)) return false;
      if (!this.wants(record.drop) || this.done.has(record.drop)) return true;
      if (record.results.every((entry) => this.isUsable(entry))) this.count(record);
      else isOutdated = true;
      return true;
    };
    await this.records.read(take, this.options.onWarning);
    if (!isOutdated) return;
    setAside(this.folder, this.manifest);
    [this.tally, this.done] = [new Tally(this.plan), new DropSet()];
    this.records = new RecordFile(this.folder, this.plan);
  }

  private async assemble(): Promise<void> {
    const { plan } = this;
    let [lines, seen] = ["", 0];
    for (const drop of this.unfinished()) {
      const known = this.knownOf(drop);
      if (!known) continue;
      if (known.every((entries, point) => isComplete(plan, point, entries))) {
        const results = known.flatMap((entries, point) => settle(plan, point, entries));
        const record = recordOf(plan, drop, results);
        this.count(record);
        lines += `${JSON.stringify(record)}\n`;
      }
      if (lines.length < WRITE_SIZE && ++seen % 100 > 0) continue;
      this.write(lines);
      lines = "";
      await yieldToSignals();
      if (this.options.signal?.aborted) break;
    }
    this.write(lines);
  }
}
