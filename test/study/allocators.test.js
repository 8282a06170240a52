import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { runStudy } from "../../dist/study.js";
import { assertNear, scratchFolder } from "../support/input.js";
import {
  assertEachDropOnce,
  command,
  recordsOf,
  rowsOf,
  smallStudy,
  startCommand,
  summaryOf,
  until,
} from "../support/study.js";

const scratch = scratchFolder();
const folder = (name) => join(scratch.path, name);
const easy = smallStudy({
  axes: [],
  scenario: { pairCount: 3, cellularCount: 12, pairs: { minHarvest: 0 } },
  methods: ["dual"],
});
const run = (name, options) => runStudy(easy, { out: folder(name), workers: 1, plots: false, ...options });
const entriesOf = (name, s) =>
  recordsOf(folder(name))
    .sort((a, b) => a.drop - b.drop)
    .map(({ results }) => results[s]);
const linesOf = (path) => readFileSync(path, "utf8").split("\n").slice(0, -1);

test("a module's answers are judged, and an error or a crash costs only its own entry", async () => {
  const moody = scratch.write(
    "moody.mjs",
    `import { existsSync, writeFileSync } from "node:fs";
    export default async function (instance, { solver, seed }) {
      const [drop, flag] = [seed % 100, new URL("died", import.meta.url)];
      if (drop === 1) throw new Error("no idea");
      if (drop === 2) return null;
      if (drop === 3) return { owner: [], split: [] };
      if (drop === 4) instance.pairs.maxPower *= 10;
      if (drop === 10) process.exit(1);
      if (drop === 12 && !existsSync(flag)) process.exit(writeFileSync(flag, ""));
      const { allocation } = solver.solve(instance);
      return { ...allocation, split: Float64Array.from(allocation.split) };
    }`,
  );
  const warnings = [];
  const { summary } = await run("moody", { allocators: { moody }, onWarning: (text) => warnings.push(text) });
  assertEachDropOnce(folder("moody"), 20);
  const faults = {
    1: /^error Error: no idea/,
    2: /^not-found/,
    3: /^invalid pairPower: is missing/,
    4: /^invalid breaks maxPower of pair/,
    10: /^error exited with status 1/,
  };
  for (const { drop, results } of recordsOf(folder("moody"))) {
    const [dual, own] = results;
    assert.is.not(dual.status, "error");
    if (drop in faults) assert.match(`${own.status} ${own.message}`, faults[drop]);
    else assert.equal([own.rate, own.gap, own.jain, own.message], [dual.rate, dual.gap, dual.jain, undefined]);
  }
  assert.ok(existsSync(folder("died")));
  assert.equal([summary[1].method, summary[1].outageInvalid, summary[1].outageError], ["moody", 0.1, 0.1]);
  assert.match(warnings.join(), "moody: 2 errors and 2 invalid answers");
});

test("an assignment alone gets its best powers, and a hopeless one proves nothing of the drop", async () => {
  const owners = scratch.write(
    "owners.mjs",
    `export default (instance, { solver, seed }) =>
      ({ owner: seed % 2 ? Array(12).fill(-1) : solver.solve(instance).allocation.owner })`,
  );
  await run("owners", { allocators: { owners }, drops: 2 });
  const [[dual], [kept, empty]] = [0, 1].map((s) => entriesOf("owners", s));
  assertNear(kept.rate, dual.rate, 1e-3);
  assert.is(empty.status, "not-found");
});

test("an assignment with release may leave unused a sub-link that cannot reach its floor", async () => {
  const allocator = (name, release) =>
    scratch.write(name, `export default () => ({ owner: Array.from({ length: 12 }, (_, j) => j % 3), ...${release} })`);
  const allocators = { kept: allocator("kept.mjs", "{}"), released: allocator("released.mjs", "{ release: true }") };
  await run("release", { allocators, drops: 10 });
  const [kept, released] = [1, 2].map((s) => entriesOf("release", s).filter(({ rate }) => rate > 0).length);
  assert.ok(kept < released, `${kept} drops are served without release, and ${released} with it`);
});

test("Ctrl-C while an allocator is starting is a plain stop", async () => {
  const path = scratch.write("mute.cjs", "console.log('loading'); setInterval(() => {}, 1000)");
  const { child, output, ended } = startCommand(...sweep("mute", `"${process.execPath}" "${path}"`, "--workers", "1"));
  await until(() => output.stderr.includes("loading"));
  child.kill("SIGINT");
  assert.equal(await ended, { status: 130, stdout: "", stderr: "loading\n" });
});

test("editing an allocator, what it imports or what it depends on solves it again, and nothing else", async () => {
  const [part, weights] = [scratch.write("part.mjs", "export const n = 1;"), scratch.write("weights", "1")];
  const own = scratch.write("own.mjs", 'import "./part.mjs"; export default () => { throw process.pid; }');
  const sweep = async () => {
    await run("edited", { allocators: { own }, depends: [weights], drops: 2 });
    return [entriesOf("edited", 0)[0].seconds, entriesOf("edited", 1)[0].message];
  };
  let before = await sweep();
  assert.equal(await sweep(), before);
  for (const path of [own, part, weights]) {
    appendFileSync(path, "// edited");
    const after = await sweep();
    assert.equal([after[0] === before[0], after[1] === before[1]], [true, false], path);
    before = after;
  }
  assert.not.ok(existsSync(folder("edited/spare-records")));
});

/** A program that logs its starts, names a file, prints chatter, and answers as `body` says. */
function program(name, body, delay = 0) {
  const [log, data] = [scratch.write(`${name}.log`, ""), scratch.write(`${name}.data`, "")];
  const path = scratch.write(
    `${name} program.cjs`,
    `require("node:fs").appendFileSync(${JSON.stringify(log)}, process.pid + "\\n");
    console.log("loading {weights}");
    setTimeout(() => console.log(JSON.stringify({ ready: true, files: [${JSON.stringify(data)}] })), ${delay});
    require("node:readline").createInterface({ input: process.stdin }).on("line", (line) => {
      const { id, seed, instance } = JSON.parse(line), drop = seed % 100;
      ${body};
      console.log(JSON.stringify({ id, allocation: null }));
    });`,
  );
  return { log, data, flag: `${name}="${process.execPath}" '${path}' $(not-a-shell)` };
}
const study = scratch.write("study.json", { ...easy, drops: 6 });
const sweep = (name, flag, ...more) => [
  "sweep",
  study,
  "--out",
  folder(name),
  "--no-plots",
  "--allocator",
  flag,
  ...more,
];

test("a program is started once for each worker, without a shell, and its start is not charged", async () => {
  const { log, data, flag } = program("slow", 'if (process.argv[2] !== "$(not-a-shell)") throw 1', 1000);
  const { stderr } = await command(0, ...sweep("slow", flag, "--workers", "2"));
  assert.is(stderr, "loading {weights}\n".repeat(2));
  assert.is(linesOf(log).length, 2);
  const first = entriesOf("slow", 1);
  assert.ok(first.every(({ method, status, seconds }) => method === "slow" && status === "not-found" && seconds < 1));
  appendFileSync(data, "edited");
  await command(0, ...sweep("slow", flag, "--workers", "1"));
  assert.not.equal(entriesOf("slow", 1), first);
});

test("a hang or an answer that is not JSON costs one drop", async () => {
  const body = `if (drop === 2) for (;;); if (drop === 4) return console.log('{"id": ' + id + ', "allocation": NaN}')`;
  const { log, flag } = program("hangs", body);
  const args = sweep("hangs", flag, "--workers", "1", "--allocator-time-limit", "1");
  assert.match((await command(0, ...args)).stderr, /hangs: 2 errors.*\n.*1 solve reached the time limit/);
  const causes = entriesOf("hangs", 1).map(({ cause }) => cause);
  assert.equal(causes, ["not-found", "not-found", "hang", "not-found", "error", "not-found"]);
  assert.is(linesOf(log).length, 2);
  assert.is(rowsOf(summaryOf(folder("hangs")))[0].outage, 0);
});

test("Ctrl-C leaves no hung program behind", async () => {
  const { log, flag } = program(
    "stuck",
    `require("node:fs").appendFileSync(${JSON.stringify(folder("asked"))}, ""); for (;;);`,
  );
  const { child, ended } = startCommand(...sweep("stuck", flag, "--workers", "1"));
  await until(() => existsSync(folder("asked")));
  child.kill("SIGINT");
  assert.is((await ended).status, 130);
  const status = `/proc/${linesOf(log)[0]}/stat`;
  await until(() => !existsSync(status) || readFileSync(status, "utf8").includes(") Z"));
});

test.run();
