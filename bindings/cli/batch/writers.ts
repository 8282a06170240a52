// Where a batch's results go. Row k is always drop k: those that a stopped batch left out are marked `unsolved`.
import { joinColumns, type PlacedColumns } from "../../async/columns.js";
import { type Job, UNSOLVED } from "../../async/outcome.js";
import type { FinishedChunk } from "../../async/run-batch.js";
import type { Form } from "../../async/tasks.js";
import { SolverError } from "../../core/solver-error.js";
import { RowFile } from "../../files/row-file.js";
import { checkWritable, partialPath, writeAtomically } from "../../files/write.js";
import { ARRAY_WRITERS, type ArrayWriter } from "../../files/writers/index.js";
import { counted } from "../../problem/errors.js";
import { writeOut } from "../standard-output.js";
import { formatOf } from "./format.js";

/** Of a batch that does not fit on the disk, each further try writes this share of the chunks of the one before. */
const SHRINKING = 0.75;

export interface Writer<F extends Form = Form> {
  form: F;
  isStandardOutput?: boolean;
  /** The file that holds the finished rows until `commit`, and still does if the process is killed. */
  draft?: string;
  /** A write has failed, so there is nothing to commit. */
  hasFailed?: boolean;
  /** Resolves to false once nobody reads on. */
  add(chunk: FinishedChunk<F>): Promise<boolean>;
  commit(): Promise<void>;
  /** Leaves any earlier file as it was, unless `commit` came first. */
  discard(): void;
}

function lineWriter(file?: RowFile): Writer<"lines"> {
  let next = 0;
  return {
    form: "lines",
    isStandardOutput: !file,
    draft: file?.draft,
    async add({ first, count, packed }) {
      let text = "";
      for (; next < first; next++) text += `${JSON.stringify({ index: next, status: UNSOLVED })}\n`;
      next += count;
      try {
        file?.write(text + packed);
        return file !== undefined || (await writeOut(text + packed));
      } catch (error) {
        this.hasFailed = true;
        throw error;
      }
    },
    commit: async () => file?.commit(),
    discard: () => file?.discard(),
  };
}

const lacksRoom = (error: unknown): error is SolverError =>
  error instanceof SolverError &&
  ["ENOSPC", "EDQUOT", "EFBIG"].includes((error.cause as NodeJS.ErrnoException | undefined)?.code ?? "");

function columnWriter(path: string, job: Job, encode: ArrayWriter): Writer<"columns"> {
  const parts: PlacedColumns[] = [];
  const write = async (to: string, some: PlacedColumns[]): Promise<void> =>
    writeAtomically(to, await encode(joinColumns(some, job)));

  /** Writes the first drops, about as many as fit, and says where they are. */
  async function salvage(): Promise<string> {
    const partial = partialPath(path);
    for (let length = parts.length; (length = Math.floor(SHRINKING * length)) > 0;) {
      try {
        await write(partial, parts.slice(0, length));
        const { first, count } = parts[length - 1];
        return `; ${partial} has the first ${counted(first + count, "row")}`;
      } catch (error) {
        if (!lacksRoom(error)) break;
      }
    }
    return "";
  }

  checkWritable(path);
  return {
    form: "columns",
    add: async ({ first, count, packed }) => parts.push({ first, count, packed }) > 0,
    commit: () =>
      write(path, parts).catch(async (error: unknown) => {
        throw lacksRoom(error) ? new SolverError(error.message + (await salvage())) : error;
      }),
    discard() {},
  };
}

/** Tries the file now, so that a bad path is found before anything is solved. */
export function openWriter(path: string | undefined, job: Job): Writer {
  if (path === undefined || path === "-") return lineWriter();
  const format = formatOf(path, ["csv", "npz", "mat"]);
  return format === "jsonl" ? lineWriter(new RowFile(path)) : columnWriter(path, job, ARRAY_WRITERS[format]);
}
