import { existsSync, readFileSync } from "node:fs";

/** This process's peak resident memory. On Linux, maxRSS would also count the process that it was forked from. */
export function peakMiB() {
  const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
  return Number(/^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? process.resourceUsage().maxRSS) / 1024;
}
