import type { Command } from "commander";
import { inFile } from "../../files/document.js";
import { extensionAmong } from "../../files/extension.js";
import { loadInstance } from "../../files/instance.js";
import { methodOf } from "../../methods/solve.js";
import type { Problem } from "../../problem/problem.js";
import type { SolveOptions } from "../../problem/result.js";
import { positionsOf } from "../../input/points.js";
import { History } from "../../report/history.js";
import { resultLines } from "../../report/tables/result-table.js";
import { loadSolver } from "../../solver.js";
import { EXIT } from "../exit.js";
import { monitored } from "../monitor.js";
import { printJson, printLines, warn } from "../output.js";
import { SearchLog } from "../search-log.js";
import { checkOneInput, type SolveFlags, warnOfIgnored, withSolveFlags } from "../solve-flags.js";
import { abandonable } from "../stop.js";

interface Flags extends SolveFlags {
  verbose?: boolean;
  json?: boolean;
  out?: string;
  plot?: string;
  convergence?: string;
}

async function savePlot(path: string, svg: string): Promise<void> {
  const { writePlot } = await import("../../report/plots/plot-file.js");
  await abandonable(() => writePlot(path, svg, warn));
}

/** The flags as options, with the files that they name read. */
async function optionsOf({ owner, start, ...options }: SolveFlags, problem: Problem): Promise<SolveOptions> {
  const reader = () => import("../given-allocation.js");
  const read: SolveOptions = options;
  if (owner !== undefined)
    read.owner = typeof owner === "string" ? await (await reader()).readOwner(owner, problem) : owner;
  if (start !== undefined) read.start = await (await reader()).readStart(start, problem);
  return read;
}

async function run(path: string, { verbose, json, out, plot, convergence, ...flags }: Flags): Promise<void> {
  checkOneInput(path, flags.owner, flags.start);
  if (plot !== undefined) extensionAmong(["svg", "pdf"], plot, "--plot");
  if (convergence !== undefined) extensionAmong(["svg", "pdf"], convergence, "--convergence");
  warnOfIgnored(flags);
  const [solver, { instance, problem }] = await Promise.all([loadSolver(), loadInstance(path, warn)]);
  const positions = plot === undefined ? undefined : inFile(path, () => positionsOf(instance));
  const options = await optionsOf(flags, problem);
  const history = convergence === undefined ? undefined : new History();
  // GCRA's plot is drawn from its trace.
  if (history && methodOf(options) === "gcra") options.trace = true;
  const log = verbose ? new SearchLog(problem) : undefined;
  const solved = monitored((monitor) => {
    const follow = monitor.follow(methodOf(options), problem, !log);
    options.onProgress = (progress) => {
      history?.add(progress);
      log?.add(progress);
      return follow(progress);
    };
    return solver.solve(instance, options);
  });
  log?.close(solved);
  const reports = history?.closeWith(solved);

  const result = flags.trace ? solved : { ...solved, trace: undefined };
  if (!result.allocation) process.exitCode = EXIT.noAllocation;
  await (json || /\.json$/i.test(out ?? "") ? printJson(result, out) : printLines(resultLines(problem, result), out));
  if (plot && positions) {
    const { plotCell } = await import("../../report/plots/cell-plot.js");
    await savePlot(plot, await plotCell(problem, positions, result));
  }
  if (convergence && reports) {
    const { plotConvergence } = await import("../../report/plots/convergence-plot.js");
    await savePlot(convergence, await plotConvergence(solved, reports, problem));
  }
}

export function define(command: Command): void {
  withSolveFlags(command)
    .description("find an allocation; Ctrl-C prints the best so far")
    .argument("<instance>", "a JSON or YAML file, or - for standard input")
    .option("--verbose", "log the search's nodes, incumbent, bound, gap and time on standard error")
    .option("--json", "print the result as JSON")
    .option("--out <file>", "write to a file, as JSON if its name ends in .json")
    .option("--plot <file>", "draw the cell, and who reuses whose channel, as SVG or PDF")
    .option(
      "--convergence <file>",
      "draw the value and its bound, by iteration for gcra and else over time, as SVG or PDF",
    )
    .action(run);
}
