import * as v from "valibot";
import { counted, InputError } from "../problem/errors.js";
import { expected, section, validate } from "../input/validate.js";
import { DropSet } from "./store/drop-set.js";
import { checkSameStudy, claimFolder, type Manifest, readManifest } from "./store/manifest.js";
import { folderPath, outputEntries } from "./options.js";
import { type OutputOptions, type StudyReport, writeOutputs } from "./outputs.js";
import type { DropRecord } from "./store/record.js";
import { RecordFile } from "./store/record-file.js";
import { countRecord, emptyTally } from "./statistics/tally.js";

export interface ReportOptions extends OutputOptions {
  /** The folder to merge into. A single folder is by default reported in place. */
  out?: string;
}

/** Characters gathered for one write. */
const WRITE_SIZE = 1 << 20;

const foldersSchema = section({
  folders: v.pipe(v.array(folderPath, expected("a list")), v.minLength(1, "is empty")),
});
const optionsSchema = section({ ...outputEntries, out: v.optional(folderPath) });

/** The study that all the folders hold, with the most drops that any was asked for. */
async function commonManifest(folders: readonly string[]): Promise<Manifest> {
  const { plan, version } = await readManifest(folders[0]);
  for (const folder of folders.slice(1)) {
    const held = await readManifest(folder);
    checkSameStudy(folder, held, { plan, version }, `it cannot be merged with ${folders[0]}`);
    plan.study.drops = Math.max(plan.study.drops, held.plan.study.drops);
  }
  return { plan, version };
}

/** Merges folders of one study, counting each drop once, and writes the tables and plots. Nothing is solved. */
export async function reportStudy(folders: readonly string[], options: ReportOptions = {}): Promise<StudyReport> {
  validate(foldersSchema, { folders }, "folders");
  validate(optionsSchema, options, "options");
  if (options.out === undefined && folders.length > 1)
    throw new InputError("out", "is missing; name a folder to merge into");
  const { out = folders[0], onWarning } = options;
  const manifest = await commonManifest(folders);
  const { plan } = manifest;
  if (options.out !== undefined) await claimFolder(out, manifest);

  const [target, done, tally] = [new RecordFile(out), new DropSet(), emptyTally(plan)];
  let missing = plan.study.drops;
  const count = (record: DropRecord): boolean => {
    if (!done.add(record.drop)) return false;
    if (record.drop < plan.study.drops) missing--;
    countRecord(tally, record);
    return true;
  };
  let unwritten = "";
  const flush = (): void => {
    if (unwritten) target.append(unwritten);
    unwritten = "";
  };
  const copy = (record: DropRecord): void => {
    if (count(record)) unwritten += `${JSON.stringify(record)}\n`;
    if (unwritten.length >= WRITE_SIZE) flush();
  };
  await target.read(plan, count, onWarning);
  for (const folder of folders) if (folder !== out) await new RecordFile(folder).read(plan, copy, onWarning);
  flush();

  if (missing > 0) {
    onWarning?.(
      `the summary lacks ${missing} of the study's ${counted(plan.study.drops, "drop")}; a shard is absent or unfinished`,
    );
  }
  return writeOutputs(out, plan, tally, missing, options);
}
