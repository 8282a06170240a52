import type { Warn } from "../../problem/errors.js";
import { BOUND, type Plan } from "../plan/plan.js";
import { workOf } from "../plan/work.js";
import { readManifest } from "./manifest.js";
import type { Entry } from "./record.js";
import { RecordFile } from "./record-file.js";

/** A drop's entries by slot, with holes for those that are not known. */
export type Known = (Entry | undefined)[];

interface Source {
  folder: string;
  file: RecordFile;
  seriesCount: number;
  /** For each of its slots, the plan's slots that hold the same work. */
  targets: number[][];
  /** Whether it has work that the plan leaves out, and that a later plan may want back. */
  hasMore: boolean;
}

/** What the index holds of a line: its source, offset and length, and the drop's line before it. */
const FIELDS = 4;

/** The work in other folders that a plan can use. Only an index is in memory, and entries are read when wanted. */
export class Stock {
  private readonly sources: Source[] = [];
  private readonly slots = new Map<string, number[]>();
  private readonly points: Set<string>;
  /** Lines count from 1, and 0 is none. */
  private lines = new Float64Array(1024 * FIELDS);
  private lineCount = 0;
  private lastLine?: Uint32Array;

  constructor(
    private readonly plan: Plan,
    private readonly wants: (drop: number) => boolean,
  ) {
    const { slots, points } = workOf(plan);
    slots.forEach((key, slot) => this.slots.set(key, [...(this.slots.get(key) ?? []), slot]));
    this.points = new Set(points);
  }

  /** Where folders hold the same work, the last one added counts. */
  async add(folder: string, warn?: Warn): Promise<void> {
    const { plan } = await readManifest(folder);
    const work = workOf(plan);
    const seriesCount = plan.series.length;
    const targets = work.slots.map((key) => this.slots.get(key) ?? []);
    const isOutdated = (slot: number): boolean => {
      const { name, sha256 } = plan.series[slot % seriesCount];
      const isEdited = sha256 !== undefined && this.plan.allocators.some((stamp) => stamp.name === name);
      return (isEdited || name === BOUND) && this.points.has(work.points[Math.floor(slot / seriesCount)]);
    };
    const hasMore = targets.some((slots, slot) => slots.length === 0 && !isOutdated(slot));
    const source = { folder, file: new RecordFile(folder, plan), seriesCount, targets, hasMore };
    const number = this.sources.push(source) - 1;
    if (targets.every((slots) => slots.length === 0)) return;
    await source.file.read(({ drop }, offset, length) => {
      if (this.wants(drop)) this.index(drop, number, offset, length);
      else source.hasMore = true;
      return true;
    }, warn);
  }

  has(drop: number): boolean {
    return Boolean(this.lastLine?.[drop]);
  }

  /** The drop's entries that `isUsable`, under the plan's own points and names. */
  entriesOf(drop: number, isUsable: (entry: Entry) => boolean): Known {
    const { series } = this.plan;
    const known: Known = [];
    for (let line = this.lastLine?.[drop] ?? 0; line > 0; line = this.lines[line * FIELDS + 3]) {
      const [number, offset, length] = this.lines.subarray(line * FIELDS, (line + 1) * FIELDS);
      const { file, seriesCount, targets } = this.sources[number];
      file.recordAt(offset, length)?.results.forEach((entry, k) => {
        if (!isUsable(entry)) return;
        for (const slot of targets[entry.point * seriesCount + (k % seriesCount)]) {
          const place = { point: Math.floor(slot / series.length), method: series[slot % series.length].name };
          known[slot] ??= Object.assign({}, entry, place);
        }
      });
    }
    return known;
  }

  /** The folders that hold nothing of worth once every wanted drop is whole. */
  get exhausted(): string[] {
    return this.sources.filter(({ hasMore }) => !hasMore).map(({ folder }) => folder);
  }

  private index(drop: number, source: number, offset: number, length: number): void {
    const line = ++this.lineCount;
    if (line * FIELDS === this.lines.length) {
      const larger = new Float64Array(2 * this.lines.length);
      larger.set(this.lines);
      this.lines = larger;
    }
    this.lastLine ??= new Uint32Array(this.plan.study.drops);
    this.lines.set([source, offset, length, this.lastLine[drop]], line * FIELDS);
    this.lastLine[drop] = line;
  }
}
