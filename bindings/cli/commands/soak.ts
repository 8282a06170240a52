import type { Command } from "commander";
import { type KindName, KINDS, type SoakedSolver } from "../../soak/kinds.js";
import { loadSolver } from "../../solver.js";
import { oneOf, seconds, wholeNumber } from "../arguments.js";
import { EXIT } from "../exit.js";
import { printJson, printLines } from "../output.js";

const DEFAULT_SECONDS = 60;
const KIND_NAMES = Object.keys(KINDS) as KindName[];
/** Without --kind, a planted cell and a relaxed pair follow this many small cells, which are far quicker. */
const SMALL_RUN = 500;

type Loader = () => Promise<SoakedSolver>;

interface Flags {
  kind?: KindName;
  seconds?: number;
  cells?: number;
  seed?: number;
  print?: boolean;
}

/** The kind of each cell in turn. */
function* turns(only?: KindName): Generator<KindName, never> {
  for (;;) yield* only ? [only] : ([...new Array<KindName>(SMALL_RUN).fill("small"), "planted", "relaxed"] as const);
}

async function run(
  { kind: only, cells = Infinity, seed: first = 1, print, ...flags }: Flags,
  load: Loader,
): Promise<void> {
  if (print) return printJson(KINDS[only ?? "small"]().draw(first));
  const solver = await load();
  const end = performance.now() + 1000 * (flags.seconds ?? (cells < Infinity ? Infinity : DEFAULT_SECONDS));
  const soaks = KIND_NAMES.map((name) => ({ name, kind: KINDS[name](), done: 0, failed: 0 }));
  const soakOf = (name: KindName): (typeof soaks)[number] => soaks[KIND_NAMES.indexOf(name)];
  const main = soakOf(only ?? "small");
  for (const name of turns(only)) {
    if (main.done >= cells || performance.now() >= end) break;
    const soak = soakOf(name);
    const seed = first + soak.done++;
    let faults: string[];
    try {
      faults = soak.kind.check(solver, seed);
    } catch (error) {
      faults = [String(error)];
    }
    if (faults.length === 0) continue;
    soak.failed++;
    process.exitCode = EXIT.fault;
    await printLines(faults.map((fault) => `${name === "small" ? "" : `${name} `}seed ${seed}: ${fault}`));
  }
  for (const { kind, done, failed } of soaks.filter((soak) => soak === main || soak.done > 0)) {
    await printLines([`${done} ${kind.noun} from seed ${first}: ${failed} failed a check`, ...kind.report()]);
  }
}

const NOTES = `
Kinds:
  small     up to 6 pairs, with no geometry; about half are feasible
  planted   the sizes in papers, with floors at 70% or 90% of what a random
            allocation achieves, so that each is feasible
  relaxed   a planted cell, and a copy with more channels, more power levels or
            more pairs a channel; --print gives both, as a list for "batch"

Without --kind, one planted cell and one relaxed pair follow every ${SMALL_RUN} small
cells; --cells then counts the small ones, and --print gives a small one.`;

export function define(command: Command, load: Loader = loadSolver): void {
  command
    .description("solve random cells of every objective, and check each allocation and bound")
    .option("--kind <name>", `only one kind of cell: ${KIND_NAMES.join(", ")}`, oneOf("kind", KIND_NAMES))
    .option(
      "--seconds <seconds>",
      `start no cell after this long (default: ${DEFAULT_SECONDS}, or until --cells)`,
      seconds,
    )
    .option("--cells <count>", "how many cells to solve", wholeNumber)
    .option("--seed <number>", "the first cell's seed (default: 1)", wholeNumber)
    .option("--print", "print that cell as an instance, and solve nothing")
    .addHelpText("after", NOTES)
    .action((flags: Flags) => run(flags, load));
}
