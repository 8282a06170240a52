import type { Command } from "commander";
import { nameOf } from "../../files/bytes.js";
import { inFile, readDocument } from "../../files/document.js";
import { loadInstance } from "../../files/instance.js";
import { InputError } from "../../problem/errors.js";
import { evaluateGiven } from "../../input/allocation.js";
import { FEASIBILITY_TOLERANCE } from "../../problem/evaluate.js";
import { formatRate } from "../../problem/format.js";
import { isRecord } from "../../input/lists.js";
import { RESULT_FORMAT } from "../../problem/result.js";
import { checkFormat } from "../../input/validate.js";
import { evaluationLines } from "../../report/evaluation-table.js";
import { EXIT } from "../exit.js";
import { printJson, printLines, tell, warn } from "../output.js";

async function run(
  instancePath: string,
  resultPath: string,
  flags: { json?: boolean; broken?: boolean },
): Promise<void> {
  if (instancePath === "-" && resultPath === "-") throw new InputError("standard input", "can stand for only one file");
  const { problem } = await loadInstance(instancePath, warn);
  const document = await readDocument(resultPath, warn);
  inFile(resultPath, () => checkFormat(document, RESULT_FORMAT));
  const { allocation, sumRate } = isRecord(document) && "allocation" in document ? document : { allocation: document };
  // MATLAB writes a null back as [].
  if (allocation !== document && (allocation === null || (Array.isArray(allocation) && allocation.length === 0))) {
    tell("error", `${nameOf(resultPath)}: holds no allocation to check`);
    process.exitCode = EXIT.noAllocation;
    return;
  }

  const evaluation = inFile(resultPath, () => evaluateGiven(problem, allocation));
  if (
    typeof sumRate === "number" &&
    Math.abs(sumRate - evaluation.sumRate) > FEASIBILITY_TOLERANCE * evaluation.sumRate
  ) {
    warn(
      `${nameOf(resultPath)}: claims ${formatRate(sumRate, 7)}, but its allocation gives ${formatRate(evaluation.sumRate, 7)}`,
    );
  }
  if (!evaluation.feasible) process.exitCode = EXIT.noAllocation;
  await (flags.json ? printJson(evaluation) : printLines(evaluationLines(problem, evaluation, flags.broken)));
}

export function define(command: Command): void {
  command
    .description("evaluate anyone's allocation, constraint by constraint")
    .argument("<instance>", "a JSON or YAML file, or - for standard input")
    .argument("<result>", "a result, or a bare allocation: owner, pairPower, cellularPower and split")
    .option("--broken", "list only the broken constraints in the table")
    .option("--json", "print the evaluation as JSON")
    .action(run);
}
