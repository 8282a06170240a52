import { existsSync } from "node:fs";
import { join } from "node:path";
import * as v from "valibot";
import { inFile, readDocument } from "../../files/document.js";
import { writeAtomically } from "../../files/write.js";
import { isRecord } from "../../input/lists.js";
import { checkFormat, countUpTo, expected, section, text, validate } from "../../input/validate.js";
import { InputError } from "../../problem/errors.js";
import { type Plan, planStudy, recipeOf } from "../plan/plan.js";
import { shortText } from "../plan/schema.js";

const FOLDER_FORMAT = "swipt-d2d/study-folder@1";

export const FILES = {
  manifest: "manifest.json",
  records: "records.jsonl",
  summary: "summary.csv",
  timings: "timings.csv",
  outages: "outages.csv",
  differences: "differences.csv",
  benchmark: "benchmark.csv",
  spare: "spare-records",
};

/** What a folder's records are of. */
export interface Manifest {
  plan: Plan;
  /** Of the packages that solved them, the latest last. */
  versions: string[];
  /** Such as "2/8". */
  shard?: string;
}

const manifestSchema = section({
  format: v.literal(FOLDER_FORMAT),
  version: text,
  otherVersions: v.optional(v.array(text, expected("a list"))),
  shard: v.optional(text),
  allocators: v.array(section({ name: shortText, sha256: text }), expected("a list")),
  batch: v.optional(
    section({
      sha256: text,
      drops: countUpTo(Number.MAX_SAFE_INTEGER),
      scenario: v.custom<object>(isRecord, expected("an object")),
      varying: v.optional(v.array(text, expected("a list"))),
    }),
  ),
  study: v.unknown(),
});

export const hasManifest = (folder: string): boolean => existsSync(join(folder, FILES.manifest));

export async function readManifest(folder: string): Promise<Manifest> {
  if (!hasManifest(folder)) throw new InputError(folder, `is not a study's folder: it has no ${FILES.manifest}`);
  const path = join(folder, FILES.manifest);
  const document = await readDocument(path);
  return inFile(path, () => {
    checkFormat(document, FOLDER_FORMAT);
    const stored = validate(manifestSchema, document, "manifest");
    const { version, otherVersions = [], shard } = stored;
    return { plan: planStudy(stored), versions: [...otherVersions, version], shard };
  });
}

export function writeManifest(folder: string, { plan, versions, shard }: Manifest): void {
  const otherVersions = versions.length > 1 ? versions.slice(0, -1) : undefined;
  const document = { format: FOLDER_FORMAT, version: versions.at(-1), otherVersions, shard, ...recipeOf(plan) };
  writeAtomically(join(folder, FILES.manifest), `${JSON.stringify(document, null, 2)}\n`);
}
