import type { Command } from "commander";
import { nameOf, readBytes } from "../../files/bytes.js";
import { inFile } from "../../files/document.js";
import { decodeText } from "../../files/formats/decode.js";
import { parseDocument } from "../../files/formats/parse-document.js";
import { loadInstance } from "../../files/instance.js";
import { InputError } from "../../problem/errors.js";
import { evaluateGiven } from "../../input/allocation.js";
import { type Evaluation, FEASIBILITY_TOLERANCE } from "../../problem/evaluate.js";
import { isRecord } from "../../input/lists.js";
import { doubt } from "../../input/plausible.js";
import { RULES } from "../../input/warning-rules.js";
import type { Objective } from "../../problem/instance.js";
import type { Problem } from "../../problem/problem.js";
import { RESULT_FORMAT } from "../../problem/result.js";
import { checkFormat } from "../../input/validate.js";
import { evaluationLines } from "../../report/tables/evaluation-table.js";
import { share } from "../arguments.js";
import { EXIT } from "../exit.js";
import { printJson, printLines, tell, warn } from "../output.js";

/** Holds the figures that a result states to its allocation, and to each other. */
function doubtClaims(
  result: Record<string, unknown>,
  evaluation: Evaluation,
  objective: Objective,
  tolerance: number,
  name: string,
): void {
  const [sumRate, value, bound] = [result.sumRate, result.value, result.upperBound].map((figure) =>
    typeof figure === "number" ? figure : NaN,
  );
  const ofRate = { objective: "sum-rate", stated: sumRate, actual: evaluation.sumRate, tolerance } as const;
  const ofValue = { objective, stated: value, actual: evaluation.value, tolerance };
  [ofRate, ofValue].some((claim) => doubt(RULES.value, claim, name, warn));
  // An allocation that breaks a constraint may pass a true bound, but the value stated beside the bound may not.
  const reached = Math.max(value || 0, evaluation.feasible ? evaluation.value : 0);
  doubt(RULES.upperBound, { objective, stated: bound, actual: reached, tolerance }, name, warn);
}

/** By its name, or on standard input by a line that only a solver writes. */
const isSolution = (path: string, bytes: Buffer): boolean =>
  /\.sol$/i.test(path) || (path === "-" && /^(Options\r?$|solution status:)/m.test(bytes.toString("latin1")));

/** A solver's answer to the exported model, in the form of a result. */
async function readAnswer(problem: Problem, path: string, bytes: Buffer): Promise<unknown> {
  const { parseSolution } = await import("../../export/solution.js");
  const text = decodeText(bytes, nameOf(path), warn);
  const { allocation, message } = inFile(path, () => parseSolution(problem, text));
  if (message) tell("note", `the solver says: ${message}`);
  return { allocation };
}

async function run(
  instancePath: string,
  resultPath: string,
  flags: { json?: boolean; broken?: boolean; tolerance?: number },
): Promise<void> {
  if (instancePath === "-" && resultPath === "-") throw new InputError("standard input", "can stand for only one file");
  const { problem } = await loadInstance(instancePath, warn);
  const bytes = await readBytes(resultPath);
  const document = isSolution(resultPath, bytes)
    ? await readAnswer(problem, resultPath, bytes)
    : await parseDocument(bytes, nameOf(resultPath), warn);
  inFile(resultPath, () => checkFormat(document, RESULT_FORMAT));
  const result = isRecord(document) && "allocation" in document ? document : { allocation: document };
  const { allocation } = result;
  // MATLAB writes a null back as [].
  if (allocation !== document && (allocation === null || (Array.isArray(allocation) && allocation.length === 0))) {
    tell("error", `${nameOf(resultPath)}: holds no allocation to check`);
    process.exitCode = EXIT.noAllocation;
    return;
  }

  const { tolerance = FEASIBILITY_TOLERANCE } = flags;
  const warnOfResult = (message: string): void => warn(`${nameOf(resultPath)}: ${message}`);
  const evaluation = inFile(resultPath, () => evaluateGiven(problem, allocation, { tolerance, warn: warnOfResult }));
  doubtClaims(result, evaluation, problem.objective, Math.max(tolerance, FEASIBILITY_TOLERANCE), nameOf(resultPath));
  if (!evaluation.feasible) process.exitCode = EXIT.noAllocation;
  await (flags.json ? printJson(evaluation) : printLines(evaluationLines(problem, evaluation, flags.broken)));
}

export function define(command: Command): void {
  command
    .description("evaluate anyone's allocation, constraint by constraint")
    .argument("<instance>", "a JSON or YAML file, or - for standard input")
    .argument(
      "<result>",
      "a result, or a bare allocation: power, or owner and pairPower; with users, cellularPower; with a harvester, split; or a solver's .sol file for the model that `export` wrote",
    )
    .option("--broken", "list only the broken constraints in the table")
    .option("--tolerance <share>", "a constraint is met within this share of its limit (default: 1e-6)", share)
    .option("--json", "print the evaluation as JSON")
    .action(run);
}
