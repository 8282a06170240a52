import type { Command } from "commander";
import { nameOf } from "../../files/bytes.js";
import { loadInstance } from "../../files/instance.js";
import { InputError, show } from "../../problem/errors.js";
import type { Instance, Point, Positions } from "../../problem/instance.js";
import { checkPoints } from "../../input/points.js";
import { METHODS, type SolveOptions } from "../../problem/result.js";
import { resultLines } from "../../report/result-table.js";
import { loadSolver } from "../../solver.js";
import { listOf, method, seconds, share, wholeNumber } from "../arguments.js";
import { EXIT } from "../exit.js";
import { monitored } from "../monitor.js";
import { printJson, printLines, warn } from "../output.js";

interface Flags extends Omit<SolveOptions, "onProgress"> {
  json?: boolean;
  out?: string;
  plot?: string;
}

function positionsOf({ positions }: Instance, path: string): Positions {
  if (!positions)
    throw new InputError(`${nameOf(path)}: positions`, "is missing, and --plot needs it to draw the cell");
  const read = (key: keyof Positions): Point[] => Array.from(checkPoints(positions[key], key, false)) as Point[];
  return { transmitters: read("transmitters"), receivers: read("receivers"), cellular: read("cellular") };
}

async function run(path: string, { json, out, plot, ...options }: Flags): Promise<void> {
  if (plot !== undefined && !/\.svg$/i.test(plot))
    throw new InputError("--plot", `writes SVG, so expected a name that ends in .svg, got ${show(plot)}`);
  const [solver, { instance, problem }] = await Promise.all([loadSolver(), loadInstance(path, warn)]);
  const positions = plot === undefined ? undefined : positionsOf(instance, path);
  const result = monitored((monitor) =>
    solver.solve(instance, { ...options, onProgress: monitor.follow(options.method ?? "dual") }),
  );
  if (!result.allocation) process.exitCode = EXIT.noAllocation;
  await (json || /\.json$/i.test(out ?? "") ? printJson(result, out) : printLines(resultLines(problem, result), out));
  if (positions) {
    const { plotCell } = await import("../../report/cell-plot.js");
    await printLines([(await plotCell(problem, positions, result)).trimEnd()], plot);
  }
}

export function define(command: Command): void {
  command
    .description("find an allocation; Ctrl-C prints the best so far")
    .argument("<instance>", "a JSON or YAML file, or - for standard input")
    .option("--method <name>", `${METHODS.join(", ")} (default: dual)`, method)
    .option("--time-limit <seconds>", "return the best so far after this long (default: none; 60 for exact)", seconds)
    .option("--gap <share>", "the relative gap that counts as optimal (default: 0.001)", share)
    .option("--admit", "serve as many pairs as can be served, when not all can")
    .option("--bound", "add a proved upper bound to any method's result")
    .option("--trace", "with gcra: list its steps")
    .option(
      "--counts <list>",
      "with gcra: run SCA-OA alone, with these channels a pair, such as 2,1,3",
      listOf(wholeNumber),
    )
    .option("--json", "print the result as JSON")
    .option("--out <file>", "write to a file, as JSON if its name ends in .json")
    .option("--plot <file>", "draw the cell, and who reuses whose channel, as SVG")
    .action(run);
}
