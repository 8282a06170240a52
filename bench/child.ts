// Work in a process of its own, whose peak memory is then its own too.
import { spawnSync, type SpawnSyncOptions } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { timed } from "./measure.js";

/** The path of bench/children/NAME.ts as plain JavaScript. A TypeScript loader would add its own time and memory. */
export function childScript(name: string): string {
  const outfile = resolve(`build/bench/${name}.mjs`);
  const entryPoints = [`bench/children/${name}.ts`];
  buildSync({
    entryPoints,
    outfile,
    bundle: true,
    platform: "node",
    format: "esm",
    packages: "external",
    tsconfigRaw: {},
  });
  return outfile;
}

interface Finished {
  stdout: string;
  /** From start to exit. */
  seconds: number;
}

export function runProgram(program: string, args: string[], options?: SpawnSyncOptions): Finished & { extra: string } {
  const { result, milliseconds } = timed(() => spawnSync(program, args, { maxBuffer: Infinity, ...options }));
  if (result.status !== 0) throw new Error(`${program} ${args.join(" ")}: ${result.error ?? result.stderr}`);
  return { stdout: String(result.stdout), seconds: milliseconds / 1000, extra: String(result.output[3]) };
}

export function runWithPeakMemory(nodeArgs: string[]): Finished & { peakMiB: number } {
  const args = ["--import", pathToFileURL(childScript("peak-memory")).href, ...nodeArgs];
  const { extra, ...finished } = runProgram(process.execPath, args, { stdio: ["ignore", "pipe", "pipe", "pipe"] });
  return { ...finished, peakMiB: Number(extra) };
}

export async function inScratchFolder<Outcome>(work: (folder: string) => Outcome): Promise<Awaited<Outcome>> {
  const folder = mkdtempSync(join(tmpdir(), "swipt-d2d-bench-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
