import type { Command } from "commander";
import { formulate } from "../../export/formulation.js";
import { writeNl } from "../../export/nl.js";
import { inFile } from "../../files/document.js";
import { loadInstance } from "../../files/instance.js";
import { InputError, show } from "../../problem/errors.js";
import { terminalSafe } from "../../problem/terminal-safe.js";
import { writeModel } from "../model-files.js";
import { emit, printLines, warn } from "../output.js";

async function run(path: string, { out = "-" }: { out?: string }): Promise<void> {
  if (out !== "-" && !out.endsWith(".nl")) {
    throw new InputError("--out", `solvers look for a name that ends in .nl, such as model.nl; got ${show(out)}`);
  }
  const { problem } = await loadInstance(path, warn);
  const model = writeNl(inFile(path, () => formulate(problem)).model);
  if (out === "-") return emit(model.nl);
  await printLines((await writeModel(out.slice(0, -".nl".length), model)).map(terminalSafe));
}

const NOTES = `
The model maximises the objective's value divided by the bandwidth. Each
variable is scaled, and a comment beside its bounds in the .nl file gives its
unit. Subscripts are the devices' labels, or else count from 0. The starting
point has each power at its unit, between faint and full; it comes from no solve.

Variables, for pair i and channel j, where rho is the pair's split:
  reuse[i,j]        1 if the pair reuses the channel; absent where no floor,
                    channel count or power level needs it
  level[i,j,k]      1 if it sends at the kth power level that it can use
  power[i,j], totalPower[i], cellularPower[j]
                    the transmit powers
  harvestOdds[i]    1 / rho - 1, for power splitting
  harvestTime[i]    1 - rho, for time switching
  capacity[i,j]     at most ln(1 + SINR)
  rate[i], cellularRate[j]
                    the rates, in nats
  noiseRise[i,j]    on a shared channel, the logarithm of interference and
                    noise over their least value
  input[i], inputPiece[i,k], reachesPiece[i,k]
                    for time switching, the point on the harvester's curve

These steps tighten the model, and change its optimum by no more than a
solver's tolerance:
  - Each variable has the bounds that the floors imply. A pair has no variables
    on a channel where it can never meet its floor.
  - With power splitting, the harvest floor is written in convex form. Every
    SINR floor is also a linear row.
  - Linear perspective cuts bound each capacity by its power and reuse variable.
  - A user whose channel is not reused sends at full power, and a pair without
    a harvest floor decodes all that it receives.
  - A free split stays 1e-7 away from 0 and 1, where its terms are undefined.

"swipt-d2d check INSTANCE MODEL.sol" evaluates a solver's answer, from AMPL's
.sol text or SCIP's "write solution". It reads only the powers, reuse variables
and splits, and moves a value within 1e-5 of a bound or power level onto it.`;

export function define(command: Command): void {
  command
    .description("write an instance as a MINLP in AMPL's .nl format, for another solver")
    .argument("<instance>", "a JSON or YAML file, or - for standard input")
    .option("--out <model.nl>", "write to this file, and the names to MODEL.col and MODEL.row, not to standard output")
    .addHelpText("after", NOTES)
    .action(run);
}
