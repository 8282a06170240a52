import { appendFileSync, createReadStream, existsSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { asFileError } from "../files/bytes.js";
import { counted, InputError, type Warn } from "../problem/errors.js";
import { FILES } from "./manifest.js";
import type { Plan } from "./plan.js";
import { type DropRecord, parseRecord } from "./record.js";

const NEWLINE = 0x0a;
/** Above the longest record of the largest study. */
const LONGEST_LINE = 64e6;

/** A folder's records: JSON Lines in any order, only ever added to. */
export class RecordFile {
  private readonly path: string;
  /** What the last line needs before more can follow it. */
  private mendEnd?: () => void;

  constructor(folder: string) {
    this.path = join(folder, FILES.records);
  }

  /** Streams the whole records. A torn last line is passed over in silence, and other damage with a warning. */
  async read(plan: Plan, take: (record: DropRecord) => void, warn?: Warn): Promise<void> {
    if (!existsSync(this.path)) return;
    const parse = (line: string): DropRecord | undefined => parseRecord(plan, line.trim());
    let tail: Buffer = Buffer.alloc(0);
    let [length, lineNumber, damaged, firstDamaged] = [0, 0, 0, 0];
    for await (const chunk of this.chunks()) {
      length += chunk.length;
      const bytes = Buffer.concat([tail, chunk]);
      const end = bytes.lastIndexOf(NEWLINE);
      tail = bytes.subarray(end + 1);
      if (tail.length > LONGEST_LINE)
        throw new InputError(this.path, `line ${lineNumber + 1} is too long for a record`);
      for (const line of end < 0 ? [] : bytes.toString("utf8", 0, end).split("\n")) {
        lineNumber++;
        const record = parse(line);
        if (record) take(record);
        else if (line.trim() !== "" && damaged++ === 0) firstDamaged = lineNumber;
      }
    }
    if (damaged > 0) warn?.(`${this.path}: passed over ${counted(damaged, "damaged line")}, from line ${firstDamaged}`);
    if (tail.length === 0) return;
    const last = parse(tail.toString());
    if (last) take(last);
    this.mendEnd = () => (last ? appendFileSync(this.path, "\n") : truncateSync(this.path, length - tail.length));
  }

  /** Call `read` first. */
  append(lines: string): void {
    try {
      this.mendEnd?.();
      this.mendEnd = undefined;
      appendFileSync(this.path, lines);
    } catch (error) {
      const fault = asFileError(error, this.path);
      if (!(fault instanceof InputError)) throw fault;
      throw new InputError(fault.field, `${fault.detail}; the drops so far are kept, and the same command resumes`);
    }
  }

  private async *chunks(): AsyncGenerator<Buffer> {
    try {
      yield* createReadStream(this.path);
    } catch (error) {
      throw asFileError(error, this.path);
    }
  }
}
