import { type Command, InvalidArgumentError, Option } from "commander";
import { join } from "node:path";
import { formulate } from "../../export/formulation.js";
import { writeNl } from "../../export/nl.js";
import { parseInstance } from "../../input/instance.js";
import { nameAmong, suggest } from "../../input/validate.js";
import { chooseInstances, type NamedInstance } from "../../library/library.js";
import { PEERS, type PeerName } from "../../library/peers.js";
import { InputError, show } from "../../problem/errors.js";
import { gapOf, type Method, METHODS } from "../../problem/result.js";
import { terminalSafe } from "../../problem/terminal-safe.js";
import { formatPercent, orDash, table } from "../../report/text.js";
import { generate } from "../../scenario/generate.js";
import { parseScenario } from "../../scenario/settings.js";
import { withAllocatorFlag } from "../allocator-flags.js";
import { listOf, seconds, share } from "../arguments.js";
import type { RunFlags } from "../library-run.js";
import { writeModel } from "../model-files.js";
import { printJson, printLines } from "../output.js";

const DEFAULT_TIME_LIMIT = 10;
const SOLVERS = [...METHODS, ...(Object.keys(PEERS) as PeerName[])];

interface Flags extends RunFlags {
  write?: "json" | "nl";
  json?: boolean;
}

function solverName(text: string): Method | PeerName {
  const known = nameAmong(SOLVERS, text);
  if (known) return known;
  throw new InvalidArgumentError(`There is no solver ${show(text)}; ${suggest(text, SOLVERS)}`);
}

function listLines(instances: NamedInstance[]): string[] {
  const figure = (value: number): string => value.toExponential(5);
  const rows = instances.map(({ name, scenario, difficulty, bestKnown, upperBound }) => {
    const { pairCount, cellularCount, channelCount = cellularCount || 1 } = parseScenario(scenario).layout;
    const bound = upperBound === null ? "infeasible" : figure(upperBound);
    const gap = orDash(gapOf(bestKnown, upperBound), formatPercent);
    return [name, `${pairCount} x ${channelCount}`, difficulty, orDash(bestKnown, figure), bound, gap];
  });
  return table(["instance", "pairs x channels", "difficulty", ">best known", ">proved bound", ">gap"], rows);
}

async function writeInstances(instances: NamedInstance[], form: Flags["write"], folder: string): Promise<void> {
  for (const { name, scenario } of instances) {
    const [stem, instance] = [join(folder, name), generate(scenario)];
    if (form === "json") await printJson(instance, `${stem}.json`);
    else await writeModel(stem, writeNl(formulate(parseInstance(instance)).model));
    await printLines([terminalSafe(`${stem}.${form}`)]);
  }
}

async function run(words: string[], flags: Flags): Promise<void> {
  const instances = chooseInstances(words);
  const { write, out, json, solvers, allocator, timeLimit } = flags;
  if (solvers || allocator) {
    if (!(timeLimit > 0 && timeLimit < Infinity)) throw new InputError("--time-limit", "expected seconds above 0");
    return (await import("../library-run.js")).runLibrary(instances, flags);
  }
  if (write && out === undefined) throw new InputError("--write", "needs a folder; give it as --out");
  if (out !== undefined) return writeInstances(instances, write ?? "json", out);
  return json ? printJson(instances) : printLines(listLines(instances));
}

const NOTES = `
Each instance is a scenario and a seed, and its name always means the same cell.
It is easy if dual proves a gap of 0.1% or infeasibility, hard if that takes
exact, and open if neither did so in 2 s.

The solvers take turns on each instance. An allocator is not told the time
limit, and is ended after twice that limit plus 5 s.`;

export function define(command: Command): void {
  const running = ["solvers", "allocator"];
  command
    .description("list the named instances, write them out, or run solvers over them")
    .argument(
      "[names...]",
      "instances, parts of their names such as tiny or links, or easy, hard or open (default: all)",
    )
    .addOption(new Option("--json", "list them as JSON, with their scenarios").conflicts([...running, "out"]))
    .addOption(
      new Option("--write <form>", "write them as instances or as AMPL models")
        .choices(["json", "nl"])
        .conflicts(running),
    )
    .option("--solvers <list>", "run these: our methods, scip or bonmin, such as exact,scip", listOf(solverName));
  withAllocatorFlag(command)
    .option("--time-limit <seconds>", "for each solver on each instance", seconds, DEFAULT_TIME_LIMIT)
    .option("--tolerance <share>", "a constraint is met within this share of its limit (default: 1e-6)", share)
    .option("--out <folder>", "for the instances, or for a run's tables and performance profile")
    .addHelpText("after", NOTES)
    .action(run);
}
