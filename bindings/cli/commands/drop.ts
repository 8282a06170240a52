import type { Command } from "commander";
import { existsSync, statSync } from "node:fs";
import { inFile } from "../../files/document.js";
import { suggest } from "../../input/validate.js";
import { InputError, show } from "../../problem/errors.js";
import { checkPlace, instanceAt } from "../../study/plan/drop.js";
import { readGivenDrops } from "../../study/plan/given-drops.js";
import { BOUND, planStudy } from "../../study/plan/plan.js";
import { readStudy } from "../../study/plan/study-file.js";
import { readManifest } from "../../study/store/manifest.js";
import { wholeNumber } from "../arguments.js";
import { printJson, warn } from "../output.js";

interface Flags {
  point?: number;
  method?: string;
  out?: string;
}

async function run(path: string, drop: number, { point = 0, method = BOUND, out }: Flags): Promise<void> {
  const held = existsSync(path) && statSync(path).isDirectory() ? (await readManifest(path)).plan : undefined;
  const study = held?.study ?? (await readStudy(path, warn));
  const given = await readGivenDrops(study);
  const plan = held ?? inFile(path, () => planStudy({ study, batch: given?.stamp }));
  if (given?.stamp.sha256 !== plan.batch?.sha256) {
    throw new InputError(study.batch ?? path, `no longer holds the gains that ${path} was solved with`);
  }
  checkPlace(plan, drop, point);
  const names = plan.series.map(({ name }) => name);
  const { settings, settingsOf } = plan.points[point];
  const own = method === BOUND ? settings : settingsOf[names.indexOf(method)];
  if (!own) throw new InputError("--method", `the study has no ${show(method)}; ${suggest(method, names)}`);
  await printJson(instanceAt(plan, drop, own, given?.dropAt(drop)), out);
}

export function define(command: Command): void {
  command
    .description("print one drop of a study as an instance")
    .argument("<study>", "a study file, or a folder that `sweep` wrote")
    .argument("<drop>", "its number in the records, from 0", wholeNumber)
    .option("--point <number>", "the point of the axes, as in the records and summary.csv (default: 0)", wholeNumber)
    .option("--method <label>", "with this method's own changes to the scenario")
    .option("--out <file>", "write to a file, not to standard output")
    .action(run);
}
