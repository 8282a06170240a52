import { existsSync } from "node:fs";
import { join } from "node:path";
import * as v from "valibot";
import { inFile, readDocument } from "../../files/document.js";
import { writeAtomically } from "../../files/write.js";
import { InputError } from "../../problem/errors.js";
import { checkFormat, expected, section, text, validate } from "../../input/validate.js";
import { differenceBetween, type Plan, planStudy } from "../plan/plan.js";
import { shortText } from "../plan/schema.js";

const FOLDER_FORMAT = "swipt-d2d/study-folder@1";

export const FILES = {
  manifest: "manifest.json",
  records: "records.jsonl",
  summary: "summary.csv",
  timings: "timings.csv",
};

/** What a folder's records are of. */
export interface Manifest {
  plan: Plan;
  /** Of the package that solved them. */
  version: string;
  /** Such as "2/8". */
  shard?: string;
}

const manifestSchema = section({
  format: v.literal(FOLDER_FORMAT),
  version: text,
  shard: v.optional(text),
  allocators: v.array(section({ name: shortText, sha256: text }), expected("a list")),
  study: v.unknown(),
});

export async function readManifest(folder: string): Promise<Manifest> {
  const path = join(folder, FILES.manifest);
  if (!existsSync(path)) throw new InputError(folder, `is not a study's folder: it has no ${FILES.manifest}`);
  const document = await readDocument(path);
  return inFile(path, () => {
    checkFormat(document, FOLDER_FORMAT);
    const { version, shard, allocators, study } = validate(manifestSchema, document, "manifest");
    return { plan: planStudy(study, allocators), version, shard };
  });
}

/** Refuses a folder whose records could not be counted together with those of `wanted`. */
export function checkSameStudy(folder: string, held: Manifest, wanted: Manifest, mend: string): void {
  const difference = differenceBetween(held.plan, wanted.plan);
  if (difference) throw new InputError(folder, `holds a different study, with ${difference}; ${mend}`);
  if (held.version !== wanted.version) {
    throw new InputError(
      folder,
      `was solved by swipt-d2d ${held.version}, whose results may differ from ${wanted.version}'s; ${mend}`,
    );
  }
}

/** Makes a folder the study's own, unless it holds another's work. */
export async function claimFolder(folder: string, manifest: Manifest): Promise<void> {
  const { plan, version, shard } = manifest;
  const mend = "choose another folder, or delete this one";
  if (existsSync(join(folder, FILES.manifest))) {
    const held = await readManifest(folder);
    checkSameStudy(folder, held, manifest, mend);
    if (held.shard && shard && held.shard !== shard) {
      throw new InputError(folder, `holds shard ${held.shard}; give shard ${shard} a folder of its own`);
    }
  } else {
    const stray = Object.values(FILES).find((name) => existsSync(join(folder, name)));
    if (stray) throw new InputError(folder, `holds a ${stray} of unknown origin; ${mend}`);
  }
  const allocators = plan.allocators.map(({ name, sha256 }) => ({ name, sha256 }));
  const document = { format: FOLDER_FORMAT, version, shard, allocators, study: plan.study };
  writeAtomically(join(folder, FILES.manifest), `${JSON.stringify(document, null, 2)}\n`);
}
