import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import Papa from "papaparse";
import * as assert from "uvu/assert";

/** A quick study in which some drops are solved and some are not. */
export const smallStudy = (changes = {}) => ({
  scenario: { pairCount: 3, cellularCount: 12 },
  axes: [{ parameter: "pairs.minHarvest", values: ["0.2 mW", "1.5 mW"] }],
  methods: ["dual", "pbsa"],
  drops: 20,
  ...changes,
});

export const textOf = (folder, name) => readFileSync(join(folder, name), "utf8");
export const summaryOf = (folder) => textOf(folder, "summary.csv");
export const rowsOf = (csv) => Papa.parse(csv.trimEnd(), { header: true, dynamicTyping: true }).data;

/** All that does not depend on the clock. */
export function assertSameTables(folder, expected) {
  for (const name of ["summary.csv", "differences.csv", "outages.csv"]) {
    const [actual, wanted] = [folder, expected].map((each) => existsSync(join(each, name)) && textOf(each, name));
    assert.is(actual, wanted, name);
  }
}

/** The records whose lines are complete. */
export function recordsOf(folder) {
  if (!existsSync(join(folder, "records.jsonl"))) return [];
  return textOf(folder, "records.jsonl")
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line));
}

export function assertEachDropOnce(folder, count) {
  const drops = recordsOf(folder).map(({ drop }) => drop);
  assert.equal(
    drops.sort((a, b) => a - b),
    [...Array(count).keys()],
  );
}

/** Only so that a hang fails, and leaves no process behind. */
const PATIENCE = 120_000;

/** Starts a program. `output` grows as it runs, and `ended` gives that with its exit status, less any notes. */
export function launch(program, args) {
  const child = spawn(program, args, { stdio: ["ignore", "pipe", "pipe"], timeout: PATIENCE, killSignal: "SIGKILL" });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  const outcome = ([status]) => ({ status, ...output, stderr: output.stderr.replace(/^note: .*\n/gm, "") });
  return { child, output, ended: once(child, "close").then(outcome) };
}

export const startCommand = (...args) => launch(process.execPath, ["dist/cli.cjs", ...args]);

/** Runs the command under a limit of the shell's `ulimit`. */
export const limited = (limit, ...args) =>
  launch("sh", ["-c", `ulimit ${limit}; exec "$@"`, "sh", process.execPath, "dist/cli.cjs", ...args]).ended;

export async function command(status, ...args) {
  const outcome = await startCommand(...args).ended;
  assert.is(outcome.status, status, `${args.join(" ")} gave ${outcome.status}: ${outcome.stderr}`);
  return outcome;
}

export async function until(condition) {
  for (const start = Date.now(); !(await condition()); await sleep(5)) {
    assert.ok(Date.now() - start < PATIENCE, `never true: ${condition}`);
  }
}
