import type { Command } from "commander";
import { crossCheck, soakCell } from "../../soak/cross-check.js";
import { loadSolver } from "../../solver.js";
import { seconds, wholeNumber } from "../arguments.js";
import { EXIT } from "../exit.js";
import { printJson, printLines } from "../output.js";

const DEFAULT_SECONDS = 60;

interface Flags {
  seconds?: number;
  cells?: number;
  seed?: number;
  print?: boolean;
}

async function run({ cells = Infinity, seed: first = 1, print, ...flags }: Flags): Promise<void> {
  if (print) return printJson(soakCell(first));
  const solver = await loadSolver();
  const end = performance.now() + 1000 * (flags.seconds ?? (cells < Infinity ? Infinity : DEFAULT_SECONDS));
  const counts = { cells: 0, failed: 0, infeasible: 0, notFound: 0, unproved: 0 };
  for (let seed = first; counts.cells < cells && performance.now() < end; seed++, counts.cells++) {
    let faults: string[];
    try {
      const check = crossCheck(solver, soakCell(seed), seed);
      faults = check.faults;
      counts.infeasible += Number(check.exact.status === "infeasible");
      counts.unproved += Number(check.exact.status === "feasible" || check.exact.status === "not-found");
      counts.notFound += Number(check.dual.status === "not-found");
    } catch (error) {
      faults = [String(error)];
    }
    if (faults.length === 0) continue;
    counts.failed++;
    process.exitCode = EXIT.fault;
    await printLines(faults.map((fault) => `seed ${seed}: ${fault}`));
  }
  await printLines([
    `${counts.cells} cells from seed ${first}: ${counts.failed} failed a check`,
    `${counts.infeasible} were proved infeasible; dual ended not-found on ${counts.notFound}; exact was cut short on ${counts.unproved}`,
  ]);
}

export function define(command: Command): void {
  command
    .description("solve random cells of every objective, and check each allocation and bound")
    .option("--seconds <seconds>", `how long to go on (default: ${DEFAULT_SECONDS}, or until --cells)`, seconds)
    .option("--cells <count>", "how many cells to solve", wholeNumber)
    .option("--seed <number>", "the first cell's seed (default: 1)", wholeNumber)
    .option("--print", "print that cell as an instance, and solve nothing")
    .action(run);
}
