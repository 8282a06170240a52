import type { Command } from "commander";
import { counted } from "../../problem/errors.js";
import { serveQueue } from "../../study/run/queue/serve.js";
import { type AllocatorFlags, asOptions, withAllocatorFlags } from "../allocator-flags.js";
import { wholeNumber } from "../arguments.js";
import { errorStream, warn } from "../output.js";
import { stoppable } from "../stop.js";

function onReady(server: string, threads: number): void {
  errorStream().write(`serving ${server} with ${counted(threads, "thread")}; Ctrl-C stops\n`);
}

function run({ queue, ...flags }: { queue: string; workers?: number } & AllocatorFlags): Promise<void> {
  return stoppable((signal) => serveQueue(queue, { ...asOptions(flags), signal, onReady, onWarning: warn }));
}

const NOTES = `
A worker serves any number of sweeps, and needs no files but its allocators'.
One sweep can keep up to 512 threads busy. If a worker dies, its drops pass to
the others, and a drop that is solved twice counts once. If Redis evicts a job,
the sweep posts it again. If Redis goes away, the worker waits for it to return.`;

export function define(command: Command): void {
  command
    .description("solve drops for any `sweep --queue` on the same Redis")
    .requiredOption("--queue <url>", "such as redis://host:6379")
    .option("--workers <count>", "threads (default: one for each core)", wholeNumber);
  withAllocatorFlags(command).addHelpText("after", NOTES).action(run);
}
