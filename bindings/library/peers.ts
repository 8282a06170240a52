// General MINLP solvers, run on the exported model through their AMPL executables.
import { execFile, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { SolverError } from "../core/solver-error.js";
import { formulate } from "../export/formulation.js";
import { writeNl } from "../export/nl.js";
import { parseSolution } from "../export/solution.js";
import { writeAtomically } from "../files/write.js";
import type { Allocation } from "../problem/allocation.js";
import type { Problem } from "../problem/problem.js";

export interface Limits {
  /** Seconds. */
  timeLimit: number;
  /** 1 - value / upperBound, at which to stop. */
  gap: number;
  /** For Bonmin: stop at the first allocation. */
  isFirstEnough?: boolean;
}

export interface PeerAnswer {
  allocation: Allocation | null;
  /** On the instance's value, where the solver proves one. */
  upperBound?: number;
  status?: "infeasible";
  /** Of the search alone, by the solver's own clock where its log has that. */
  seconds: number;
}

interface Peer {
  title: string;
  condaPackage: string;
  optionFile: string;
  options(limits: Limits): string[];
  /** The bound is on the model's objective, and -Infinity where there is no allocation. */
  readLog(log: string): { seconds: number; bound: number };
}

const figureIn = (log: string, pattern: RegExp): number => Number(pattern.exec(log)?.[1] ?? NaN);

export const PEERS = {
  scip: {
    title: "SCIP",
    condaPackage: "scip",
    optionFile: "scip.set",
    // SCIP divides its gap by the value, which is a little stricter than ours.
    options: ({ timeLimit, gap }) => [`limits/time = ${timeLimit}`, `limits/gap = ${gap}`],
    readLog: (log) => ({
      seconds: figureIn(log, /^Solving Time \(sec\)\s*: (\S+)/m),
      bound: /^SCIP Status.*\[infeasible\]/m.test(log) ? -Infinity : figureIn(log, /^Dual Bound\s*: (\S+)/m),
    }),
  },
  // The problem is not convex, so neither Bonmin's bound nor its "infeasible" proves anything.
  bonmin: {
    title: "Bonmin",
    condaPackage: "coin-or-bonmin",
    optionFile: "bonmin.opt",
    options: ({ timeLimit, gap, isFirstEnough }) => [
      "bonmin.algorithm B-BB",
      // Without a dive and with strong branching, it is long in finding any allocation for a cell of the article's size.
      "bonmin.heuristic_dive_fractional yes",
      // With most-fractional, Bonmin 1.8.9 crashes on some models.
      "bonmin.variable_selection osi-simple",
      ...(isFirstEnough ? ["bonmin.solution_limit 1"] : []),
      `bonmin.time_limit ${timeLimit}`,
      `bonmin.allowable_fraction_gap ${gap}`,
    ],
    readLog: () => ({ seconds: NaN, bound: NaN }),
  },
} satisfies Record<string, Peer>;

export type PeerName = keyof typeof PEERS;

/** What SCIP writes for infinity. */
const NO_BOUND = 1e20;

/** How to install the peer, unless it is on PATH. */
export function whyMissing(name: PeerName): string | undefined {
  if (spawnSync(name, ["-v"], { stdio: "ignore" }).error === undefined) return undefined;
  const { title, condaPackage } = PEERS[name];
  return `${title} is not on PATH; conda-forge has it: conda install -c conda-forge ${condaPackage}`;
}

/** A solver may pass its limit by minutes within one node, so it is ended after this many seconds. */
export const patienceFor = (timeLimit: number): number => 2 * timeLimit + 5;

/** The solver itself broke down on the model, which says nothing of how well it searches. */
export class PeerCrash extends Error {}

/** Gives the log of a run that wrote model.sol, or nothing if the solver had to be ended. */
function runIn(folder: string, name: PeerName, timeLimit: number, signal?: AbortSignal): Promise<string | undefined> {
  const timeout = Math.min(2 ** 31 - 1, Math.ceil(1000 * patienceFor(timeLimit)));
  // One thread, as our own solver has.
  const env = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
  const options = { cwd: folder, env, timeout, signal, killSignal: "SIGKILL", maxBuffer: Infinity } as const;
  return new Promise((resolve, reject) => {
    const child = execFile(name, ["model.nl", "-AMPL"], options, (error, log, complaint) => {
      if (!error && existsSync(join(folder, "model.sol"))) return resolve(log);
      if (error?.killed && !signal?.aborted) return resolve(undefined);
      const lastWords = (complaint.trim() || log.trim()).split("\n").at(-1);
      const how = `(${error ? (error.signal ?? error.code) : "it wrote no answer"})${lastWords ? `: ${lastWords}` : ""}`;
      // One that could not start, or was killed from outside, says nothing of the model.
      const isMachine = typeof error?.code === "string" || error?.signal === "SIGKILL";
      const { title } = PEERS[name];
      reject(isMachine ? new SolverError(`${title} stopped ${how}`) : new PeerCrash(`${title} crashed ${how}`));
    });
    // An abort sends only SIGTERM, which SCIP catches.
    child.on("error", () => child.kill("SIGKILL"));
  });
}

export async function runPeer(
  name: PeerName,
  problem: Problem,
  limits: Limits,
  signal?: AbortSignal,
): Promise<PeerAnswer> {
  const peer: Peer = PEERS[name];
  const folder = mkdtempSync(join(tmpdir(), "swipt-d2d-"));
  try {
    writeAtomically(join(folder, "model.nl"), writeNl(formulate(problem).model).nl);
    writeAtomically(join(folder, peer.optionFile), `${peer.options(limits).join("\n")}\n`);
    const start = performance.now();
    const log = await runIn(folder, name, limits.timeLimit, signal);
    const elapsed = (performance.now() - start) / 1000;
    const { seconds, bound } = peer.readLog(log ?? "");
    const sol = join(folder, "model.sol");
    return {
      allocation: log === undefined ? null : parseSolution(problem, readFileSync(sol, "utf8")).allocation,
      upperBound: Math.abs(bound) < NO_BOUND ? Math.max(0, bound) * problem.bandwidth : undefined,
      status: bound === -Infinity ? "infeasible" : undefined,
      seconds: seconds > 0 ? seconds : elapsed,
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
