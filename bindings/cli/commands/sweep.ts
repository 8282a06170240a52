import type { Command } from "commander";
import { type StudyFlags, sweepFile, withStudyFlags } from "../study-runner.js";

const NOTES = `
The same command resumes a study that was stopped. A damaged record is skipped
with a warning, and its drop is solved again. If a thread dies or memory runs
out, the run stops without recording an outage; resume with fewer --workers.

Only one command at a time may use a folder. Plots from an earlier run are
removed whenever the summary is written, even with --no-plots. Results that the
study no longer includes are kept in spare-records; delete it to free the space.

Memory use does not grow with the drops, except that changing or merging a study
keeps an index of about 50 bytes for each earlier drop.`;

export function define(command: Command): void {
  withStudyFlags(command)
    .description("run a Monte Carlo study, and write summary.csv and plots")
    .argument("<study>", "a JSON or YAML file, or - for standard input")
    .addHelpText("after", NOTES)
    .action(async (path: string, flags: StudyFlags) => {
      await sweepFile(path, flags);
    });
}
