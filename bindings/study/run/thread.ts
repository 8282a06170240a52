// The script of a study's threads.
import { workerData } from "node:worker_threads";
import { serveParent } from "../../async/node-thread.js";
import { loadSolver, type Solver } from "../../solver.js";
import { type Plan, planStudy, type Recipe } from "../plan/plan.js";
import { type Entry, recordOf } from "../store/record.js";
import { Program, type ProgramSetup } from "./allocators/program.js";
import type { Job, Solved } from "./executor.js";
import { Trial } from "./trial.js";

export interface Solve {
  /** The study's `Recipe`, as JSON. */
  recipe: string;
  /** The hash of each of the thread's programs. */
  hashes: string[];
  jobs: Job[];
  /** After this long, what is done is handed back to be saved. */
  mostSeconds: number;
}

/** `greet` starts the programs, and gives the files that each names. `finish` lets them end. */
export type Task = Solve | "greet" | "finish";
export type Answer = Solved | string[][] | undefined;

const programs = (workerData as ProgramSetup[]).map((setup) => new Program(setup));
let last: { recipe: string; plan: Plan } | undefined;

/** Lines are gathered as bytes, since strings that outlive a few collections would swell the heap. */
let space = Buffer.alloc(1 << 16);

function writeAt(length: number, line: string): number {
  // A UTF-16 unit takes at most three bytes.
  const most = length + 3 * line.length;
  if (most > space.length) space = Buffer.concat([space], 2 * most);
  return length + space.write(line, length);
}

async function solve(solver: Solver, { recipe, hashes, jobs, mostSeconds }: Solve): Promise<Solved> {
  if (last?.recipe !== recipe) last = { recipe, plan: planStudy(JSON.parse(recipe) as Recipe) };
  const { plan } = last;
  const byHash = new Map(hashes.map((hash, k) => [hash, programs[k]]));
  const start = performance.now();
  let [length, seconds] = [0, 0];
  for (const { drop, points, known, given } of jobs) {
    const results: Entry[] = [];
    for (let k = 0; k < points.length && seconds <= mostSeconds; k++) {
      results.push(...(await new Trial(solver, plan, drop, points[k], given).run(known?.[k] ?? [], byHash)));
      seconds = (performance.now() - start) / 1000;
    }
    length = writeAt(length, `${JSON.stringify(recordOf(plan, drop, results))}\n`);
    if (seconds > mostSeconds) break;
  }
  return { lines: new Uint8Array(space.subarray(0, length)), seconds };
}

serveParent<Task, Answer>(async () => {
  const solver = await loadSolver();
  return async (task, { transfer }) => {
    if (task === "greet") return Promise.all(programs.map((program) => program.start()));
    if (task === "finish") return void (await Promise.all(programs.map((program) => program.finish())));
    const solved = await solve(solver, task);
    transfer(solved.lines.buffer as ArrayBuffer);
    return solved;
  };
});
