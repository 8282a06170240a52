import { appendFileSync, createReadStream, existsSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { asFileError } from "../../files/bytes.js";
import { counted, InputError, type Warn } from "../../problem/errors.js";
import { FILES } from "./manifest.js";
import type { Plan } from "../plan/plan.js";
import { type DropRecord, parseRecord, RECORD_FORMAT } from "./record.js";

const NEWLINE = 0x0a;
/** Above the longest record of the largest study. */
const LONGEST_LINE = 64e6;

const OPENING = `{"format":"${RECORD_FORMAT}"`;

/** Whether a last line is the start of one record and no more, which is all that may ever be cut off. */
function isTorn(line: string): boolean {
  // After a power cut, a file can end in zeros.
  const start = line.replaceAll("\0", "");
  if (!OPENING.startsWith(start.slice(0, OPENING.length)) || start.includes(OPENING, 1)) return false;
  return !start.trimEnd().endsWith("}]}");
}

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
    let [lineNumber, whole, damaged, firstDamaged] = [0, 0, 0, 0];
    const readLine = (line: string): void => {
      lineNumber++;
      const record = parseRecord(plan, line.trim());
      if (record) {
        whole++;
        take(record);
      } else if (line.trim() !== "" && damaged++ === 0) firstDamaged = lineNumber;
    };

    let tail: Buffer = Buffer.alloc(0);
    let length = 0;
    for await (const chunk of this.chunks()) {
      length += chunk.length;
      const bytes = Buffer.concat([tail, chunk]);
      const end = bytes.lastIndexOf(NEWLINE);
      tail = bytes.subarray(end + 1);
      if (tail.length > LONGEST_LINE)
        throw new InputError(this.path, `line ${lineNumber + 1} is too long for a record`);
      if (end >= 0) bytes.toString("utf8", 0, end).split("\n").forEach(readLine);
    }
    const last = tail.toString();
    if (last !== "" && isTorn(last)) this.mendEnd = () => truncateSync(this.path, length - tail.length);
    else if (last !== "") {
      readLine(last);
      this.mendEnd = () => appendFileSync(this.path, "\n");
    }

    if (damaged === 0) return;
    if (whole === 0) {
      throw new InputError(
        this.path,
        `holds no record of the study in ${FILES.manifest}, as JSON Lines in UTF-8; restore it, or delete it to start again`,
      );
    }
    warn?.(`${this.path}: passed over ${counted(damaged, "damaged line")}, from line ${firstDamaged}`);
  }

  /** Call `read` first. */
  append(lines: string | Buffer): void {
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
