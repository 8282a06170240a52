import { closeSync, createReadStream, existsSync, openSync, readSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { asFileError } from "../../files/bytes.js";
import { appendWhole } from "../../files/write.js";
import { counted, InputError, type Warn } from "../../problem/errors.js";
import type { Plan } from "../plan/plan.js";
import { FILES } from "./manifest.js";
import { type DropRecord, parseRecord, RECORD_FORMAT } from "./record.js";

const NEWLINE = 0x0a;
/** Near the longest text that Node can hold. */
const LONGEST_LINE = 500e6;

const OPENING = `{"format":"${RECORD_FORMAT}"`;

/** Whether a last line is the start of one record and no more, which is all that may ever be cut off. */
function isTorn(line: string): boolean {
  // After a power cut, a file can end in zeros.
  const start = line.replaceAll("\0", "");
  if (!OPENING.startsWith(start.slice(0, OPENING.length)) || start.includes(OPENING, 1)) return false;
  return !start.trimEnd().endsWith("}]}");
}

/** Where each line of some bytes starts and ends. What follows the last newline is no line yet. */
export function* lineSpans(bytes: Buffer): Generator<[start: number, end: number]> {
  for (let start = 0, end; (end = bytes.indexOf(NEWLINE, start)) >= 0; start = end + 1) yield [start, end];
}

/** A folder's records: JSON Lines in any order, only ever added to. */
export class RecordFile {
  readonly path: string;
  /** What the last line needs before more can follow it. */
  private mendEnd?: () => void;

  constructor(
    folder: string,
    private readonly plan: Plan,
  ) {
    this.path = join(folder, FILES.records);
  }

  /**
   * Streams the records, each with its place in bytes. `take` returns false for one that it holds to be damaged.
   * A torn last line is passed over in silence, and other damage with a warning.
   */
  async read(take: (record: DropRecord, offset: number, length: number) => boolean, warn?: Warn): Promise<void> {
    if (!existsSync(this.path)) return;
    let [lineNumber, offset, sound, damaged, firstDamaged] = [0, 0, 0, 0, 0];
    const readLine = (line: string, length: number): void => {
      lineNumber++;
      const record = parseRecord(this.plan, line.trim());
      if (record && take(record, offset, length)) sound++;
      else if (line.trim() !== "" && damaged++ === 0) firstDamaged = lineNumber;
      offset += length + 1;
    };

    let tail: Buffer[] = [];
    let length = 0;
    for await (const chunk of this.chunks()) {
      length += chunk.length;
      tail.push(chunk);
      if (length - offset > LONGEST_LINE) {
        throw new InputError(this.path, `line ${lineNumber + 1} is too long for a record`);
      }
      if (!chunk.includes(NEWLINE)) continue;
      const bytes = Buffer.concat(tail);
      for (const [start, end] of lineSpans(bytes)) readLine(bytes.toString("utf8", start, end), end - start);
      tail = [bytes.subarray(bytes.lastIndexOf(NEWLINE) + 1)];
    }
    const last = Buffer.concat(tail).toString();
    if (last !== "" && isTorn(last)) this.mendEnd = () => truncateSync(this.path, offset);
    else if (last !== "") {
      readLine(last, length - offset);
      this.mendEnd = () => appendWhole(this.path, "\n");
    }

    if (damaged === 0) return;
    if (sound === 0) {
      throw new InputError(
        this.path,
        `holds no record of the study in ${FILES.manifest}, as JSON Lines in UTF-8; restore it, or delete it to start again`,
      );
    }
    warn?.(`${this.path}: passed over ${counted(damaged, "damaged line")}, from line ${firstDamaged}`);
  }

  /** The record at a place that `read` gave. The file is opened anew, as a merge may draw on thousands. */
  recordAt(offset: number, length: number): DropRecord | undefined {
    const bytes = Buffer.allocUnsafe(length);
    let descriptor: number | undefined;
    try {
      descriptor = openSync(this.path, "r");
      const count = readSync(descriptor, bytes, 0, length, offset);
      return parseRecord(this.plan, bytes.toString("utf8", 0, count).trim());
    } catch (error) {
      throw asFileError(error, this.path);
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  }

  /** If the file exists, call `read` first. */
  append(lines: string | Uint8Array): void {
    const explain = (cause: string): string => `${cause}; the drops so far are kept, and the same command resumes`;
    try {
      this.mendEnd?.();
      this.mendEnd = undefined;
      appendWhole(this.path, lines, explain);
    } catch (error) {
      throw asFileError(error, this.path, explain);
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
