import { Command, CommanderError } from "commander";
import { version } from "../../package.json";
import { SolverError } from "../core/solver-error.js";
import { addressSpaceLimit } from "../machine/address-space.js";
import { InputError } from "../problem/errors.js";
import { terminalSafe } from "../problem/terminal-safe.js";
import { EXIT } from "./exit.js";
import { errorStream, tell } from "./output.js";
import { outputStream } from "./standard-output.js";

/** Each module declares one command's arguments and action. Only the one that is named gets loaded. */
const COMMANDS: Record<string, () => Promise<{ define(command: Command): void }>> = {
  generate: () => import("./commands/generate.js"),
  solve: () => import("./commands/solve.js"),
  batch: () => import("./commands/batch.js"),
  check: () => import("./commands/check.js"),
  compare: () => import("./commands/compare.js"),
  export: () => import("./commands/export.js"),
  library: () => import("./commands/library.js"),
  sweep: () => import("./commands/sweep.js"),
  reproduce: () => import("./commands/reproduce.js"),
  report: () => import("./commands/report.js"),
  drop: () => import("./commands/drop.js"),
  soak: () => import("./commands/soak.js"),
  worker: () => import("./commands/worker.js"),
  serve: () => import("./commands/serve.js"),
};

const EPILOGUE = `
"-" in place of a file is standard input.
Exit status: 0 done; 1 a fault in swipt-d2d or the machine; 2 bad input or usage;
3 no allocation, or for check, one that breaks a constraint;
130 stopped, as by Ctrl-C.

Example:
  swipt-d2d generate --seed 1 | swipt-d2d solve -`;

async function run(args: string[]): Promise<void> {
  const program = new Command("swipt-d2d")
    .description("Allocate channels, powers and power splits in a SWIPT device-to-device cell.")
    .version(version)
    .addHelpText("after", EPILOGUE)
    .configureOutput({
      writeOut: (text) => outputStream().write(text),
      writeErr: (text) => errorStream().write(text),
      outputError: (text, write) => write(text.split("\n").map(terminalSafe).join("\n")),
    })
    .exitOverride();
  if (addressSpaceLimit() < Infinity) {
    const { hasFlag, relaunch } = await import("../machine/capped.js");
    if (!hasFlag()) return relaunch();
    const { fitCommand } = await import("./fit-command.js");
    program.hook("preAction", (_, command) => fitCommand(command));
  }
  for (const name of Object.hasOwn(COMMANDS, args[0]) ? [args[0]] : Object.keys(COMMANDS)) {
    (await COMMANDS[name]()).define(program.command(name));
  }
  await program.parseAsync(args, { from: "user" });
}

function exitStatusOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  if (error instanceof InputError) {
    tell("error", error.message);
    return EXIT.badInput;
  }
  const unforeseen = `a fault in swipt-d2d ${version}, not in your input: ${String(error)}`;
  tell("error", error instanceof SolverError ? error.message : unforeseen);
  if (process.env.SWIPT_D2D_DEBUG && error instanceof Error) errorStream().write(`${error.stack}\n`);
  return EXIT.fault;
}

run(process.argv.slice(2)).catch((error: unknown) => (process.exitCode = exitStatusOf(error)));
