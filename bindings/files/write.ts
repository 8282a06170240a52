// Every write of a file goes through here. A disk may take fewer bytes than it is given, and say so only in the count.
import * as fs from "node:fs";
import { dirname, join, parse, resolve } from "node:path";
import { asFileError } from "./bytes.js";

export type Piece = string | Uint8Array;

/** Characters gathered for one write. */
const BATCH = 1 << 16;
/** Leaves room for the rest of a draft's name within the 255 bytes that a name may take. */
const DRAFT_STEM = 50;
/** What Windows and its shared disks answer while another program, such as a virus scanner, has a file open. */
const HELD = ["EPERM", "EACCES", "EBUSY"];
/** Milliseconds before each further try on such a file. */
const WAITS = [10, 20, 40, 80, 150, 300, 600, 800];

export const piecesOf = (content: Piece | Iterable<Piece>): Iterable<Piece> =>
  typeof content === "string" || content instanceof Uint8Array ? [content] : content;

function writeAll(descriptor: number, piece: Piece): void {
  const bytes = typeof piece === "string" ? Buffer.from(piece) : piece;
  for (let done = 0; done < bytes.length;) {
    const count = fs.writeSync(descriptor, bytes, done, Math.min(bytes.length - done, 1 << 30));
    if (count === 0) throw Object.assign(new Error("nothing was written"), { code: "ENOSPC" });
    done += count;
  }
}

function onFile<T>(path: string, action: () => T, explain?: (cause: string) => string): T {
  try {
    return action();
  } catch (error) {
    throw asFileError(error, path, explain);
  }
}

function onceFree<T>(action: () => T): T {
  for (const wait of WAITS) {
    try {
      return action();
    } catch (error) {
      if (!HELD.includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, wait);
    }
  }
  return action();
}

/** Waits for files that another program holds, as `remove` does. */
export function moveFile(from: string, to: string): void {
  onFile(from, () => onceFree(() => fs.renameSync(from, to)));
}

/** Removes a file, or with `recursive` a folder, if it is there. */
export function remove(path: string, { recursive = false } = {}): void {
  onFile(path, () => onceFree(() => fs.rmSync(path, { recursive, force: true })));
}

/**
 * Makes a folder and those above it. Node's own recursion never ends where a folder exists but takes no new one, as
 * one that has been deleted under the process does.
 */
export function makeFolder(path: string): void {
  const isThere = (): boolean => !!fs.statSync(path, { throwIfNoEntry: false })?.isDirectory();
  if (isThere()) return;
  if (dirname(path) !== path) makeFolder(dirname(path));
  try {
    fs.mkdirSync(path);
  } catch (error) {
    // Another process may have made it meanwhile.
    if (!isThere()) throw error;
  }
}

/** For steps whose failure loses nothing, or would hide the fault that is being reported. */
export function ifPossible(action: () => void): void {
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

interface Move {
  draft: string;
  target: string;
  /** Where a finished draft goes if it cannot replace the target: in plain sight, and with the target's extension. */
  refuge: string;
}

function hiddenMoveTo(target: string): Move {
  const { dir, name, ext } = parse(target);
  const marked = `${name.slice(0, DRAFT_STEM)}.${process.pid}-${Math.random().toString(36).slice(2)}`;
  return { target, draft: join(dir, `.${marked}.tmp`), refuge: join(dir, marked + ext) };
}

/** A free name for a part of what `path` is to hold: r.partial.csv for r.csv, or if that is taken, r.partial-2.csv. */
export function partialPath(path: string): string {
  const { dir, name, ext } = parse(path);
  for (let number = 1; ; number++) {
    const partial = join(dir, `${name.slice(0, DRAFT_STEM)}.partial${number > 1 ? `-${number}` : ""}${ext}`);
    if (!fs.lstatSync(partial, { throwIfNoEntry: false })) return partial;
  }
}

function replaceOrKeep({ draft, target, refuge }: Move, name: string): void {
  try {
    onceFree(() => fs.renameSync(draft, target));
  } catch (error) {
    ifPossible(() => fs.renameSync(draft, refuge));
    const kept = [refuge, draft].find((path) => fs.existsSync(path));
    throw asFileError(error, name, (cause) =>
      kept ? `cannot be replaced (${cause}); if it is open, close it. The new content is in ${kept}` : cause,
    );
  }
}

/**
 * A file written piece by piece, which takes the place of `path` only on `commit`. It makes its folder.
 * A method that fails throws as `asFileError` says, and `path` is then as it was. An unfinished draft is discarded; a
 * finished one is kept, and the error names it.
 */
export class AtomicFile {
  private descriptor?: number;
  /** Absent for a device or a pipe, which must be written to and never replaced. */
  protected move?: Move;
  private pending = "";

  constructor(
    private readonly path: string,
    moveTo = hiddenMoveTo,
  ) {
    this.attempt(() => {
      const existing = fs.statSync(path, { throwIfNoEntry: false });
      if (existing && !existing.isFile()) {
        this.descriptor = fs.openSync(path, "w");
        return;
      }
      const move = moveTo(followLinks(path));
      makeFolder(dirname(move.target));
      const descriptor = (this.descriptor = fs.openSync(move.draft, "wx"));
      this.move = move;
      if (!existing) return;
      ifPossible(() => fs.fchownSync(descriptor, existing.uid, existing.gid));
      ifPossible(() => fs.fchmodSync(descriptor, existing.mode));
    });
  }

  /** Text may wait for more. Bytes are written at once. */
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
    });
    const { move } = this;
    this.move = undefined;
    if (move) replaceOrKeep(move, this.path);
  }

  /** Does nothing after `commit`, so it suits a `finally`. Gives the path of anything that `dispose` kept. */
  discard(): string | undefined {
    const { descriptor, move } = this;
    this.descriptor = this.move = undefined;
    if (descriptor !== undefined) ifPossible(() => fs.closeSync(descriptor));
    return move && this.dispose(move.draft);
  }

  protected dispose(draft: string): string | undefined {
    ifPossible(() => fs.unlinkSync(draft));
    return undefined;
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
      const kept = this.discard();
      throw asFileError(error, this.path, (cause) => (kept ? `${cause}; the rows so far are in ${kept}` : cause));
    }
  }
}

/** Throws what a write to `path` would throw at its start. A pipe is not tried, as its reader would take that for the end. */
export function checkWritable(path: string): void {
  if (!onFile(path, () => fs.statSync(path, { throwIfNoEntry: false }))?.isFIFO()) new AtomicFile(path).discard();
}

/** Writes a file whole or not at all, and makes its folder. What is too long for one string can come in pieces. */
export function writeAtomically(path: string, content: Piece | Iterable<Piece>): void {
  const file = new AtomicFile(path);
  try {
    for (const piece of piecesOf(content)) file.write(piece);
    file.commit();
  } finally {
    file.discard();
  }
}

/** Adds to the end of a file that has no other writer: all of `piece`, or else none of it and an error. */
export function appendWhole(path: string, piece: Piece, explain?: (cause: string) => string): void {
  const append = (): void => {
    const descriptor = onceFree(() => fs.openSync(path, "a"));
    const { size } = fs.fstatSync(descriptor);
    try {
      writeAll(descriptor, piece);
    } catch (error) {
      ifPossible(() => fs.truncateSync(path, size));
      throw error;
    } finally {
      fs.closeSync(descriptor);
    }
  };
  onFile(path, append, explain);
}
