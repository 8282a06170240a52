// `library --solvers` and `library --allocator`: runs solvers over instances, and reports.
import { join } from "node:path";
import { solverThreads } from "../async/node-solvers.js";
import { type AsyncSolver, connect } from "../async/solver.js";
import { writeAtomically } from "../files/write.js";
import { type Contender, methodContender, peerContender, programContender } from "../library/contenders.js";
import type { NamedInstance } from "../library/library.js";
import { PEERS, type PeerName } from "../library/peers.js";
import { race, type Run } from "../library/race.js";
import { counted, InputError, show } from "../problem/errors.js";
import type { Method } from "../problem/result.js";
import { csvText, inSnakeCase } from "../report/tables/csv.js";
import { terminalSafe } from "../problem/terminal-safe.js";
import { formatSeconds, table } from "../report/text.js";
import { loadSolver } from "../solver.js";
import { writeProfile } from "../study/figures/profile.js";
import { commandsOf } from "../study/run/allocators/command.js";
import { Scoreboard } from "../study/statistics/scoreboard.js";
import { warnOfFalseClaims } from "../study/statistics/warnings.js";
import type { AllocatorFlags } from "./allocator-flags.js";
import { EXIT } from "./exit.js";
import { errorStream, printLines, showsProgress, warn } from "./output.js";
import { stoppable } from "./stop.js";

export interface RunFlags extends Pick<AllocatorFlags, "allocator"> {
  solvers?: (Method | PeerName)[];
  timeLimit: number;
  tolerance?: number;
  out?: string;
}

const isPeer = (name: string): name is PeerName => Object.hasOwn(PEERS, name);

/** Our methods solve on a thread of their own: this one hears no signal while it solves. */
async function stoppableSolver(signal: AbortSignal): Promise<Pick<AsyncSolver, "solve">> {
  const solver = await connect(solverThreads);
  // Closing it, unlike a solve's own `signal`, costs the solve no reports.
  signal.addEventListener("abort", solver.close);
  return {
    solve: (instance, options) => (signal.aborted ? Promise.reject(signal.reason) : solver.solve(instance, options)),
  };
}

async function contendersOf(flags: RunFlags, signal: AbortSignal): Promise<Contender[]> {
  const { solvers = [], allocator: allocators, timeLimit } = flags;
  const solver = await stoppableSolver(signal);
  const contenders = [
    ...solvers.map((name) =>
      isPeer(name) ? peerContender(name, { timeLimit }, signal) : methodContender(solver, name, timeLimit),
    ),
    ...(await commandsOf({ allocators })).map((command) => programContender(command, timeLimit, signal)),
  ];
  const twice = contenders.find(({ name }, k) => contenders.findIndex((other) => other.name === name) < k);
  if (twice) throw new InputError("--solvers", `two solvers are named ${show(twice.name)}`);
  return contenders;
}

function rowOf(
  { instance, method, verdict, value, upperBound, seconds, message }: Run,
  bestKnown: number | null,
): Record<string, unknown> {
  return inSnakeCase({ instance, method, verdict, value, upperBound, bestKnown, seconds, message });
}

function standingLines(scoreboard: Scoreboard): string[] {
  return table(
    ["solver", ">instances", ">found", ">solved", ">false bounds", ">false infeasible", ">shifted mean time"],
    scoreboard
      .standings()
      .map(({ method, shiftedMeanSeconds, ...counts }) => [
        method,
        ...Object.values(counts).map(String),
        formatSeconds(shiftedMeanSeconds),
      ]),
  );
}

function warnOfFaults(runs: Run[], method: string): void {
  const faulty = runs.filter((run) => run.method === method && run.message !== null);
  for (const [what, isCrash] of [
    ["crashed", true],
    ["no valid answer", false],
  ] as const) {
    const own = faulty.filter(({ verdict }) => (verdict === "crash") === isCrash);
    if (own.length === 0) continue;
    const [{ instance, message }] = own;
    warn(`${method}: ${what} on ${counted(own.length, "instance")}; on ${instance}: ${message}`);
  }
}

export function runLibrary(instances: NamedInstance[], flags: RunFlags): Promise<void> {
  const { timeLimit, tolerance, out } = flags;
  return stoppable(async (signal) => {
    const solver = await loadSolver();
    const contenders = await contendersOf(flags, signal);
    const scoreboard = new Scoreboard(contenders.map(({ name }) => name));
    const runs: Run[] = [];
    const rows: Record<string, unknown>[] = [];
    const files = out === undefined ? [] : ["runs.csv", "benchmark.csv"].map((name) => join(out, name));
    try {
      for (const contender of contenders) await contender.start?.();
      for (const each of instances) {
        const own = await race(solver, contenders, each, { timeLimit, tolerance, signal });
        scoreboard.add(own, timeLimit);
        runs.push(...own);
        rows.push(...own.map((run) => rowOf(run, each.bestKnown)));
        const line = own.map(({ method, verdict, seconds }) => `${method} ${verdict} in ${formatSeconds(seconds)}`);
        if (showsProgress()) errorStream().write(`${terminalSafe(`${each.name}: ${line.join(", ")}`)}\n`);
        // Written after each instance, so that a long run loses nothing.
        const tables = [rows, scoreboard.standings().map(inSnakeCase)];
        files.forEach((path, k) => writeAtomically(path, csvText(tables[k])));
      }
    } catch (error) {
      if (!signal.aborted) throw error;
      process.exitCode = EXIT.stopped;
      warn(`stopped after ${runs.length / contenders.length} of ${counted(instances.length, "instance")}`);
    } finally {
      await Promise.all(contenders.map((contender) => contender.finish?.()));
    }
    if (runs.length === 0) return;
    for (const name of scoreboard.names) warnOfFaults(runs, name);
    warnOfFalseClaims(scoreboard, warn);
    if (out !== undefined) files.push(...(await writeProfile(out, scoreboard, warn)));
    await printLines([...standingLines(scoreboard), ...(out === undefined ? [] : [""]), ...files.map(terminalSafe)]);
  });
}
