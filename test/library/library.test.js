import { chmodSync, readFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { exportModel, generate, loadSolver } from "swipt-d2d";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { whyMissing } from "../../bindings/library/peers.js";
import { run } from "../support/clients.js";
import { scratchFolder } from "../support/input.js";
import { unless } from "../support/requirements.js";
import { command, rowsOf, textOf } from "../support/study.js";

const scratch = scratchFolder();
const solver = await loadSolver();
const listed = async (...words) => JSON.parse((await command(0, "library", ...words, "--json")).stdout);

test("every instance's stored figures agree with a short solve of its scenario", async () => {
  const instances = await listed();
  assert.ok(instances.length >= 60);
  for (const { name, scenario, bestKnown, upperBound } of instances) {
    const result = solver.solve(generate(scenario), { timeLimit: 0.05 });
    assert.ok(upperBound === null ? result.value === null : result.value <= upperBound * (1 + 1e-6), name);
    if (bestKnown === null) continue;
    assert.ok(result.status !== "infeasible" && bestKnown <= (result.upperBound ?? Infinity) * (1 + 1e-6), name);
  }
});

test("instances are chosen by name, and written in either form", async () => {
  const [{ scenario }, ...others] = await listed("paper-1");
  assert.equal(others, []);
  assert.ok((await listed("open")).every(({ bestKnown, upperBound }) => bestKnown < 0.999 * upperBound));
  assert.match((await command(2, "library", "tinny")).stderr, 'did you mean "tiny"');
  for (const form of ["json", "nl"]) await command(0, "library", "paper-1", "--write", form, "--out", scratch.path);
  assert.equal(JSON.parse(textOf(scratch.path, "paper-1.json")).gains, generate(scenario).gains);
  assert.is(textOf(scratch.path, "paper-1.nl"), exportModel(generate(scenario)).nl);
});

test("a run counts true proofs, and the library's own figures refute false ones", async () => {
  const liar = scratch.write(
    "liar.mjs",
    `export default (instance, { solver, seed }) => {
      const result = solver.solve(instance, { method: "exact" });
      return [result, { upperBound: 0.99 * result.value }, { status: "infeasible" }][seed - 1];
    };`,
  );
  const out = join(scratch.path, "run");
  const { stdout, stderr } = await command(0, "library", "tiny-sum-rate", "--allocator", liar, "--out", out);
  assert.equal(
    rowsOf(textOf(out, "runs.csv")).map(({ verdict }) => verdict),
    ["optimal", "false-bound", "false-infeasible"],
  );
  assert.match(stdout, /^liar +3 +1 +1 +1 +1 /m);
  assert.match(stderr, /1 false bound.*\n.*false "infeasible"/);
  // Two unsolved instances count as the limit of 10 s.
  const [{ shifted_mean_seconds: mean }] = rowsOf(textOf(out, "benchmark.csv"));
  const [{ seconds }] = rowsOf(textOf(out, "runs.csv"));
  assert.ok(Math.abs(mean + 1 - Math.cbrt(11 * 11 * (1 + seconds))) < 1e-9);
  assert.match(readFileSync(join(out, "performance-profile.svg"), "utf8"), ">liar<");
});

test("a method that refuses an instance costs only that run", async () => {
  const { stdout, stderr } = await command(0, "library", "tiny-fair", "tiny-starved", "--solvers", "exact,gcra");
  assert.match(stdout, /^exact +2 +1 +2 +0 +0 /m);
  assert.match(stderr, "gcra: no valid answer on 1 instance; on tiny-fair-1");
});

function writeManualSolver() {
  const [, code] = /```js\n\/\/ mine\.mjs\n(.*?)```/s.exec(readFileSync("docs/allocators.md", "utf8"));
  scratch.write("mine.mjs", code.replace('"swipt-d2d"', JSON.stringify(pathToFileURL("dist/index.js"))));
}

/** Runs `library` with a shell script in the place of a peer. Gives its warnings and its runs. */
function withMock(peer, script, ...flags) {
  const folder = scratchFolder();
  chmodSync(folder.write(peer, `#!/bin/sh\n[ "$1" = -v ] && exit\n${script}\n`), 0o755);
  const env = { ...process.env, PATH: `${folder.path}${delimiter}${process.env.PATH}` };
  const words = [resolve("dist/cli.cjs"), "library", "tiny-links", ...flags, "--out", folder.path];
  const { stderr } = run(process.execPath, words, { cwd: scratch.path, env });
  return { stderr, runs: rowsOf(textOf(folder.path, "runs.csv")) };
}

const withShell = unless(process.platform === "win32" ? "the mock of a peer needs a POSIX shell" : undefined, test);

withShell("a peer that breaks down is reported as a crash, with the time that it took", () => {
  for (const [script, how] of [
    ["echo oops >&2; ulimit -c 0; kill -SEGV $$", "(SIGSEGV): oops"],
    ["echo gave up", "(it wrote no answer): gave up"],
  ]) {
    const { stderr, runs } = withMock("bonmin", script, "--solvers", "bonmin", "--time-limit", "1000");
    assert.match(stderr, `bonmin: crashed on 1 instance; on tiny-links-1: Bonmin crashed ${how}`);
    assert.ok(runs[0].verdict === "crash" && runs[0].seconds < 1000);
  }
});

withShell("the manual's own solver takes a log without a bound", () => {
  writeManualSolver();
  const script = `printf 'solution status: unknown\\nno solution available\\n' > "\${1%.nl}.sol"`;
  assert.is(withMock("scip", script, "--allocator", "mine.mjs").runs[0].verdict, "not-found");
});

unless(whyMissing("bonmin"), test)(
  "from the model's start Bonmin solves 20 links, and no better than is known",
  async () => {
    const out = join(scratch.path, "bonmin");
    await command(0, "library", "links-20-1", "--solvers", "bonmin", "--time-limit", "60", "--out", out);
    const [{ value, best_known: best }] = rowsOf(textOf(out, "runs.csv"));
    assert.ok(value > 0.99 * best && value <= best * (1 + 1e-6), `${value} against ${best}`);
  },
);

test("a network of links is listed with its one channel", async () => {
  assert.match((await command(0, "library", "tiny-links")).stdout, /tiny-links-1 +3 x 1 /);
});

unless(whyMissing("scip"), test)("the manual's own solver runs as it is written, beside the built-in one", () => {
  writeManualSolver();
  const flags = ["tiny-links", "tiny-starved", "--solvers", "scip", "--allocator", "mine.mjs", "--time-limit", "60"];
  const { stdout } = run(process.execPath, [resolve("dist/cli.cjs"), "library", ...flags], { cwd: scratch.path });
  for (const name of ["scip", "mine"]) assert.match(stdout, new RegExp(`^${name} +2 +1 +2 +0 +0 `, "m"));
});

test.run();
