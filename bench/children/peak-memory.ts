// Loaded before a child's own script. At exit, it writes the process's peak resident memory, in MiB, to descriptor 3.
import { existsSync, readFileSync, writeSync } from "node:fs";
import { isMainThread } from "node:worker_threads";

/** On Linux, maxRSS would also count the process that this one was forked from. */
function peakMiB(): number {
  const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
  return Number(/^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? process.resourceUsage().maxRSS) / 1024;
}

if (isMainThread) process.on("exit", () => writeSync(3, String(peakMiB())));
