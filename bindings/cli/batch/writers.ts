// Where a batch's results go. Row k is always drop k: those that a stopped batch left out are marked `unsolved`.
import { joinColumns, type PlacedColumns } from "../../async/columns.js";
import { type Job, UNSOLVED } from "../../async/outcome.js";
import type { FinishedChunk } from "../../async/run-batch.js";
import type { Form } from "../../async/tasks.js";
import { extensionAmong } from "../../files/extension.js";
import { AtomicFile } from "../../files/write.js";
import { ARRAY_WRITERS, type ArrayWriter } from "../../files/writers/index.js";
import { writeOut } from "../standard-output.js";

export interface Writer<F extends Form = Form> {
  form: F;
  isStandardOutput?: boolean;
  /** A write has failed, so there is nothing to commit. */
  hasFailed?: boolean;
  /** Resolves to false once nobody reads on. */
  add(chunk: FinishedChunk<F>): Promise<boolean>;
  commit(): Promise<void>;
  /** Leaves any earlier file as it was, unless `commit` came first. */
  discard(): void;
}

function lineWriter(file?: AtomicFile): Writer<"lines"> {
  let next = 0;
  return {
    form: "lines",
    isStandardOutput: !file,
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

function columnWriter(file: AtomicFile, job: Job, encode: ArrayWriter): Writer<"columns"> {
  const parts: PlacedColumns[] = [];
  return {
    form: "columns",
    add: async ({ first, count, packed }) => parts.push({ first, count, packed }) > 0,
    commit: async () => {
      for (const piece of await encode(joinColumns(parts.splice(0), job))) file.write(piece);
      file.commit();
    },
    discard: () => file.discard(),
  };
}

/** Opens the file now, so that a bad path is found before anything is solved. */
export function openWriter(path: string | undefined, job: Job): Writer {
  if (path === undefined || path === "-") return lineWriter();
  if (!/\.\w+$/.test(path) || /\.ndjson$/i.test(path)) return lineWriter(new AtomicFile(path));
  const format = extensionAmong(["jsonl", "csv", "npz", "mat"], path, "--out");
  const file = new AtomicFile(path);
  return format === "jsonl" ? lineWriter(file) : columnWriter(file, job, ARRAY_WRITERS[format]);
}
