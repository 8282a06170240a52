// Every write of a file goes through here. A disk may take fewer bytes than it is given, and say so only in the count.
import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { asFileError } from "./bytes.js";

export type Piece = string | Uint8Array;

/** Characters gathered for one write. */
const BATCH = 1 << 16;
/** Leaves room for the rest of a draft's name within the 255 bytes that a name may take. */
const DRAFT_STEM = 50;

function writeAll(descriptor: number, piece: Piece): void {
  const bytes = typeof piece === "string" ? Buffer.from(piece) : piece;
  for (let done = 0; done < bytes.length;) {
    const count = fs.writeSync(descriptor, bytes, done, Math.min(bytes.length - done, 1 << 30));
    if (count === 0) throw Object.assign(new Error("nothing was written"), { code: "ENOSPC" });
    done += count;
  }
}

function onFile<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw asFileError(error, path);
  }
}

/** For steps whose failure loses nothing, or would hide the fault that is being reported. */
function ifPossible(action: () => void): void {
  try {
    action();
  } catch {
    return;
  }
}

/** Where a symbolic link leads, even if no file is there yet. */
function followLinks(path: string): string {
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return followLinks(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path)));
}

/**
 * A file written piece by piece, which takes the place of `path` only on `commit`. It makes its folder.
 * A method that fails discards the draft and throws an `InputError`, and `path` is then as it was.
 */
export class AtomicFile {
  private descriptor?: number;
  /** Absent for a device or a pipe, which must be written to and never replaced. */
  private move?: { draft: string; target: string };
  private pending = "";

  constructor(private readonly path: string) {
    this.attempt(() => {
      const existing = fs.statSync(path, { throwIfNoEntry: false });
      if (existing && !existing.isFile()) {
        this.descriptor = fs.openSync(path, "w");
        return;
      }
      const target = followLinks(path);
      fs.mkdirSync(dirname(target), { recursive: true });
      const mark = `${process.pid}-${Math.random().toString(36).slice(2)}`;
      const draft = join(dirname(target), `.${basename(target).slice(0, DRAFT_STEM)}.${mark}.tmp`);
      const descriptor = (this.descriptor = fs.openSync(draft, "wx"));
      this.move = { draft, target };
      if (!existing) return;
      ifPossible(() => fs.fchownSync(descriptor, existing.uid, existing.gid));
      ifPossible(() => fs.fchmodSync(descriptor, existing.mode));
    });
  }

  write(piece: Piece): void {
    if (typeof piece === "string" && (this.pending += piece).length < BATCH) return;
    this.attempt(() => {
      const descriptor = this.flush();
      if (typeof piece !== "string") writeAll(descriptor, piece);
    });
  }

  commit(): void {
    this.attempt(() => {
      const descriptor = this.flush();
      // A network disk may report a failed write only now.
      if (this.move) fs.fsyncSync(descriptor);
      this.descriptor = undefined;
      fs.closeSync(descriptor);
      if (this.move) fs.renameSync(this.move.draft, this.move.target);
      this.move = undefined;
    });
  }

  /** Does nothing after `commit`, so it suits a `finally`. */
  discard(): void {
    const { descriptor, move } = this;
    this.descriptor = this.move = undefined;
    if (descriptor !== undefined) ifPossible(() => fs.closeSync(descriptor));
    if (move) ifPossible(() => fs.unlinkSync(move.draft));
  }

  private flush(): number {
    if (this.descriptor === undefined) throw new Error(`${this.path} is already closed`);
    writeAll(this.descriptor, this.pending);
    this.pending = "";
    return this.descriptor;
  }

  private attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.discard();
      throw asFileError(error, this.path);
    }
  }
}

/** Writes a file whole or not at all, and makes its folder. What is too long for one string can come in pieces. */
export function writeAtomically(path: string, content: Piece | Iterable<Piece>): void {
  const file = new AtomicFile(path);
  try {
    for (const piece of typeof content === "string" || content instanceof Uint8Array ? [content] : content) {
      file.write(piece);
    }
    file.commit();
  } finally {
    file.discard();
  }
}

/** Adds to the end of a file that has no other writer: all of `piece`, or else none of it and an `InputError`. */
export function appendWhole(path: string, piece: Piece): void {
  onFile(path, () => {
    const descriptor = fs.openSync(path, "a");
    const { size } = fs.fstatSync(descriptor);
    try {
      writeAll(descriptor, piece);
    } catch (error) {
      ifPossible(() => fs.truncateSync(path, size));
      throw error;
    } finally {
      fs.closeSync(descriptor);
    }
  });
}
