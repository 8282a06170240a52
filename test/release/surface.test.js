import { resolve } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { generate, LINK_METHODS, loadSolver, METHODS } from "swipt-d2d";
import { runPython, withPython } from "../support/clients.js";
import { changedValues, filesOf, lostNames, RELEASES, releasesFrom } from "../support/release.js";
import { command } from "../support/study.js";
import { surfaceOf } from "./surface.js";

const solver = await loadSolver();
const links = generate({ preset: "adhoc", pairCount: 3 });
let surface;
const printed = async (...args) => JSON.parse((await command(0, ...args, "--json")).stdout);

test("the comparisons notice a loss and a change, and allow an addition", () => {
  assert.equal(lostNames({ a: ["x", "y"], b: [{ c: 1 }] }, { a: ["z", "x"], b: [{}], d: 1 }), ["/a/y", "/b/0/c"]);
  assert.equal(changedValues({ a: [1, 0], b: [1], c: null }, { a: [1, 1e-30], b: [1, 2], d: 1 }), ["/a/1", "/b", "/c"]);
});

for (const version of releasesFrom("0.2.0")) {
  withPython(test)(`${version}: every Python name, field and argument remains, and each argument in its place`, () => {
    const { stdout } = runPython(["test/release/python_surface.py"]);
    assert.equal(lostNames(filesOf(version).readReleased("python.json"), JSON.parse(stdout)), []);
  });
}

for (const version of RELEASES) {
  const { released, readReleased } = filesOf(version);
  const instance = readReleased("instance.json");

  test(`${version}: every released entry, export, type, field of a type, command and flag remains`, async () => {
    assert.equal(lostNames(readReleased("surface.json"), (surface ??= await surfaceOf(resolve(".")))), []);
  });

  test(`${version}: every released method and option of solve is taken`, () => {
    for (const method of readReleased("surface.json").types[". import types"].Method) {
      const [cell, names] = LINK_METHODS.includes(method) ? [links, LINK_METHODS] : [instance, METHODS];
      const result = solver.solve(cell, { method, timeLimit: 60, gap: 0.05, admit: true, bound: true });
      assert.ok(names.includes(method) && result.method === method && result.upperBound > 0, method);
    }
    const { counts } = readReleased("result.json").trace.at(-1);
    const reports = [];
    const { allocation } = solver.solve(instance, { counts, onProgress: (report) => reports.push(report) });
    assert.equal(
      counts.map((_, i) => allocation.owner.filter((owner) => owner === i).length),
      counts,
    );
    assert.equal(
      lostNames(readReleased("surface.json").types[". import types"].Progress, Reflect.ownKeys(reports[0])),
      [],
    );
  });

  test(`${version}: results, refusals and comparisons keep their fields`, async () => {
    // The names of the counts were never promised.
    const promised = (name) => ({ ...readReleased(name), iterations: {} });
    const result = await printed("solve", released("instance.json"), "--method", "gcra", "--trace", "--bound");
    assert.equal(lostNames(promised("result.json"), result), []);
    const refusal = solver.solve(generate({ pairCount: 3, cellularCount: 8, seed: 2 }));
    assert.equal(lostNames(promised("refusal.json"), refusal), []);
    const comparison = await printed("compare", released("instance.json"), "--methods", "dual,gcra");
    assert.equal(lostNames(readReleased("comparison.json"), comparison), []);
  });
}

test.run();
