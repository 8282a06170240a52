import { relative } from "node:path";
import * as v from "valibot";
import { expected, section, validate } from "../input/validate.js";
import { counted, InputError } from "../problem/errors.js";
import { folderPath, outputEntries } from "./options.js";
import { type OutputOptions, type StudyReport, writeOutputs } from "./outputs.js";
import { checkStudy, type Plan, planStudy } from "./plan/plan.js";
import type { Study } from "./plan/schema.js";
import { differenceBetween, includesAll, workOf } from "./plan/work.js";
import { Ledger } from "./run/ledger.js";
import { CHOOSE_ANOTHER, claimFolder, heldIn } from "./store/folder.js";
import { lockFolder } from "./store/lock.js";
import { type Manifest, readManifest } from "./store/manifest.js";

/** Options of `reportStudy`. */
export interface ReportOptions extends OutputOptions {
  /** The folder to merge into. A single folder is by default reported in place. */
  out?: string;
  /** The study as it now reads, with other labels or figures, or fewer points or methods. Its `drops` is not read. */
  study?: Study;
}

const foldersSchema = section({
  folders: v.pipe(v.array(folderPath, expected("a list")), v.minLength(1, "is empty")),
});
const optionsSchema = section({ ...outputEntries, out: v.optional(folderPath), study: v.optional(v.unknown()) });

const allOf = (...lists: string[][]): string[] => [...new Set(lists.flat())];

function checkSameStudy(folder: string, held: Plan, wanted: Plan, mend: string): void {
  const difference = differenceBetween(held, wanted);
  if (difference) throw new InputError(folder, `holds a different study, with ${difference}; ${mend}`);
}

/** The study that all the folders hold, with the most drops that any was last asked for. */
async function commonManifest(folders: readonly string[]): Promise<Manifest> {
  const common = await readManifest(folders[0]);
  for (const folder of folders.slice(1)) {
    const { plan, versions } = await readManifest(folder);
    checkSameStudy(folder, plan, common.plan, `it cannot be merged with ${folders[0]}`);
    common.plan.study.drops = Math.max(common.plan.study.drops, plan.study.drops);
    common.versions = allOf(common.versions, versions);
  }
  return common;
}

function revised(held: Plan, given: Study, folder: string): Plan {
  const { drops, allocations, batch } = held.study;
  const checked = checkStudy(given);
  if ((batch === undefined) === (checked.batch === undefined)) {
    const plan = planStudy({ ...held, study: { ...checked, drops, allocations, batch } });
    if (includesAll(workOf(held).slots, workOf(plan).slots)) return plan;
  }
  throw new InputError("study", `asks for points or methods that ${folder} does not hold; \`sweep\` solves them`);
}

/** Takes the folder to merge into, unless it holds another study. */
async function claim(out: string, { plan, versions }: Manifest, merged: Plan): Promise<Manifest> {
  const held = await heldIn(out);
  if (held && differenceBetween(held.plan, plan)) checkSameStudy(out, held.plan, merged, CHOOSE_ANOTHER);
  const manifest = { plan, versions: allOf(held?.versions ?? [], versions) };
  claimFolder(out, manifest, held);
  return manifest;
}

/** Merges folders of one study, counting each drop once, and writes the tables and plots. Nothing is solved. */
export async function reportStudy(folders: readonly string[], options: ReportOptions = {}): Promise<StudyReport> {
  validate(foldersSchema, { folders }, "folders");
  validate(optionsSchema, options, "options");
  if (options.out === undefined && folders.length > 1)
    throw new InputError("out", "is missing; name a folder to merge into");
  const { out = folders[0], study, onWarning } = options;
  const common = await commonManifest(folders);
  let manifest = study === undefined ? common : { ...common, plan: revised(common.plan, study, folders[0]) };

  const unlock = await lockFolder(out);
  try {
    if (options.out !== undefined) manifest = await claim(out, manifest, common.plan);
    else {
      // A sweep may have changed the study before the lock was taken.
      const held = await readManifest(out);
      manifest = study === undefined ? held : { ...held, plan: revised(held.plan, study, out) };
      if (study !== undefined) claimFolder(out, manifest, held);
    }
    const { plan, versions } = manifest;
    if (versions.length > 1) {
      onWarning?.(`the drops were solved by swipt-d2d ${versions.join(" and ")}, whose results may differ`);
    }
    const sources = folders.filter((folder) => relative(folder, out) !== "");
    const ledger = await Ledger.open(out, manifest, { sources, onWarning });
    if (ledger.missing > 0) {
      onWarning?.(
        `the summary lacks ${ledger.missing} of the study's ${counted(plan.study.drops, "drop")}; a shard is absent or unfinished`,
      );
    }
    ledger.tidy();
    return await writeOutputs(out, ledger.tally, ledger.missing, options);
  } finally {
    unlock();
  }
}
