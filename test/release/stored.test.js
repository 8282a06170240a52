import { existsSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { generate, loadSolver } from "swipt-d2d";
import { readDocument, readInstance } from "swipt-d2d/node";
import { instanceOfDrop, reportStudy, runStudy } from "swipt-d2d/study";
import { VERSION } from "../../bindings/study/package.js";
import { assertNear, scratchFolder } from "../support/input.js";
import { changedValues, filesOf, RELEASES } from "../support/release.js";
import { assertEachDropOnce, command, recordsOf, rowsOf, summaryOf, textOf } from "../support/study.js";

const solver = await loadSolver();
const TABLES = ["summary.csv", "differences.csv", "outages.csv"];
const isBound = ({ method }) => method === "bound";
const columnsOf = (csv) => csv.split(/\r?\n/)[0].split(",");

for (const version of RELEASES) {
  const { released, readReleased, linesOfReleased, copyOfReleased } = filesOf(version);
  const study = await readDocument(released("study.yaml"));
  // Drops that this very version solved need no warning.
  const assertWarns = (text) => assert.is(text.includes(`solved by swipt-d2d ${version}`), version !== VERSION, text);

  function assertSameColumnsFirst(folder, name) {
    const columns = columnsOf(textOf(released("study"), name));
    assert.equal(columnsOf(textOf(folder, name)).slice(0, columns.length), columns);
  }

  function assertReleasedSummary(folder) {
    for (const name of TABLES.filter((name) => existsSync(released(`study/${name}`)))) {
      assertSameColumnsFirst(folder, name);
      assert.equal(changedValues(rowsOf(textOf(released("study"), name)), rowsOf(textOf(folder, name))), [], name);
    }
  }

  test(`${version}: a scenario and its seed draw the cell that they drew`, () => {
    const lines = linesOfReleased("draws.jsonl");
    assert.ok(lines.length >= 12);
    for (const { scenario, instance } of lines) {
      assert.equal(changedValues(instance, generate(scenario)), [], JSON.stringify(scenario));
    }
  });

  test(`${version}: a released instance opens whole, and its answer agrees with the released one`, async () => {
    const instance = await readInstance(released("instance.json"));
    assert.equal(changedValues(readReleased("instance.json"), instance), []);
    const [old, now] = [readReleased("result.json"), solver.solve(instance)];
    assert.ok(now.sumRate <= old.upperBound && old.sumRate <= now.upperBound);
  });

  test(`${version}: a released result gets the evaluation that it got`, async () => {
    const { stdout, stderr } = await command(0, "check", released("instance.json"), released("result.json"), "--json");
    assert.equal(changedValues(readReleased("evaluation.json"), JSON.parse(stdout)), []);
    assert.is(stderr, "");
  });

  test(`${version}: a released folder gives its summary again, and its records stay as they are`, async () => {
    const folder = copyOfReleased("study");
    const { drops, missing } = await reportStudy([folder], { plots: false });
    assert.equal([drops, missing], [6, 0]);
    assertReleasedSummary(folder);
    assert.equal(recordsOf(folder), recordsOf(released("study")));
    assert.equal(
      changedValues(rowsOf(textOf(released("study"), "timings.csv")), rowsOf(textOf(folder, "timings.csv"))),
      [],
    );
  });

  test(`${version}: released shards merge into the released summary`, async () => {
    const out = join(scratchFolder().path, "merged");
    await command(0, "report", copyOfReleased("shard-1"), copyOfReleased("shard-2"), "--out", out, "--no-plots");
    assertReleasedSummary(out);
  });

  test(`${version}: a released folder is resumed with a warning, and only what it lacks is solved`, async () => {
    const out = copyOfReleased("study");
    const kept = textOf(out, "records.jsonl").split("\n").slice(0, 4).join("\n");
    writeFileSync(join(out, "records.jsonl"), `${kept}\n`);
    const { stderr } = await command(0, "sweep", released("study.yaml"), "--out", out, "--workers", "1", "--no-plots");
    assertWarns(stderr);
    assert.equal(recordsOf(out).slice(0, 4), recordsOf(released("study")).slice(0, 4));
    assertEachDropOnce(out, 6);
    // The solver may have improved, so the bounds are compared, and loosely.
    const [old, now] = [released("study"), out].map((folder) => rowsOf(summaryOf(folder)).find(isBound));
    assertNear(now.rate, old.rate, 0.01);
  });

  test(`${version}: a released folder is extended by drops, a point and a method`, async () => {
    const out = copyOfReleased("study");
    const [harvests, rates] = study.axes;
    const axes = [harvests, { ...rates, values: [...rates.values, "0.2 Mbit/s"] }];
    const warnings = [];
    const options = { out, workers: 1, plots: false, onWarning: (message) => warnings.push(message) };
    const grown = await runStudy({ ...study, axes, methods: [...study.methods, "one-to-one"] }, options);
    const ratesOf = (rows) =>
      rows.filter(({ point, method }) => point < 4 && method === "pbsa").map(({ rate }) => rate);
    assert.equal(ratesOf(rowsOf(summaryOf(out))), ratesOf(rowsOf(summaryOf(released("study")))));
    const countOfSeries = rowsOf(summaryOf(released("study"))).length / 4;
    assert.equal([grown.summary.length, grown.missing], [6 * (countOfSeries + 1), 0]);
    assertWarns(warnings.join("\n"));
    const longer = await runStudy({ ...study, drops: 8 }, { ...options, out: copyOfReleased("study") });
    assert.equal([longer.drops, longer.missing], [8, 0]);
  });

  test(`${version}: a released shard merges with a new one, with a warning`, async () => {
    const [fresh, out] = ["fresh", "merged"].map((name) => join(scratchFolder().path, name));
    await runStudy(study, { out: fresh, shard: "2/2", workers: 1, plots: false });
    const { stderr } = await command(0, "report", copyOfReleased("shard-1"), fresh, "--out", out, "--no-plots");
    assertWarns(stderr);
    assertEachDropOnce(out, 6);
    assert.ok(rowsOf(summaryOf(out)).every(({ drops }) => drops === 6));
  });

  test(`${version}: a drop of a released folder is the cell that was solved`, async () => {
    const { drop, results } = recordsOf(released("study")).find(({ results }) => results[0].rate > 0);
    const instance = JSON.parse((await command(0, "drop", copyOfReleased("study"), `${drop}`)).stdout);
    assert.equal(instance, instanceOfDrop(study, drop, 0));
    const { sumRate, upperBound } = solver.solve(instance);
    const [solved, bound] = ["dual", "bound"].map((name) => 3 * results.find(({ method }) => method === name).rate);
    assert.ok(solved <= upperBound && sumRate <= bound && sumRate > 0.99 * solved);
  });

  test(`${version}: a released study file gives the files and the columns that it gave`, async () => {
    const out = scratchFolder().path;
    const names = (await runStudy(study, { out, workers: 1 })).files.map((path) => basename(path));
    for (const name of ["summary.csv", "timings.csv", "rate.svg", "solved-rate.svg"])
      assert.ok(names.includes(name), name);
    for (const name of ["summary.csv", "timings.csv"]) assertSameColumnsFirst(out, name);
  });
}

test.run();
