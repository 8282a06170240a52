import { statSync, truncateSync } from "node:fs";
import { AtomicFile, ifPossible, partialPath, type Piece } from "./write.js";

const NEWLINE = 10;

/**
 * A file of lines, each of which is worth keeping. Its draft is in plain sight and gets each line at once, so a killed
 * process loses none. After a failed write, the draft stays, and ends at its last whole line.
 */
export class RowFile extends AtomicFile {
  /** The latest lines, and how many bytes came before them. */
  private latest = { start: 0, bytes: Buffer.alloc(0) };

  constructor(path: string) {
    super(path, (target) => {
      const draft = partialPath(target);
      return { target, draft, refuge: draft };
    });
  }

  /** Where the lines are until `commit`. A device or a pipe has no draft. */
  get draft(): string | undefined {
    return this.move?.draft;
  }

  override write(lines: Piece): void {
    this.latest = { start: this.latest.start + this.latest.bytes.length, bytes: Buffer.from(lines) };
    super.write(this.latest.bytes);
  }

  protected override dispose(draft: string): string | undefined {
    const { start, bytes } = this.latest;
    let length = start;
    ifPossible(() => {
      length += bytes.subarray(0, Math.max(0, statSync(draft).size - start)).lastIndexOf(NEWLINE) + 1;
      truncateSync(draft, length);
    });
    return length > 0 ? draft : super.dispose(draft);
  }
}
