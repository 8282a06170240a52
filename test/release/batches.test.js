import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { reportStudy, runStudy } from "swipt-d2d/study";
import { scratchFolder } from "../support/input.js";
import { changedValues, filesOf, linesOf, lostNames, releasesFrom } from "../support/release.js";
import { command, recordsOf, rowsOf, summaryOf } from "../support/study.js";

const batch = async (drops, ...flags) => linesOf((await command(0, "batch", drops, "--workers", "1", ...flags)).stdout);
const columnsOf = (path) => Object.keys(rowsOf(readFileSync(path, "utf8"))[0]);

/** A folder of labels and scores, and the name of the drops that they are for. */
const BATCHES = [
  ...releasesFrom("0.2.0").map((version) => [version, "drops.json"]),
  ...releasesFrom("0.3.0").map((version) => [`${version}/shared`, "drops.npz"]),
];

for (const [folder, name] of BATCHES) {
  const { released, linesOfReleased } = filesOf(folder);
  const drops = released(name);

  test(`${folder}: released labels, in each format, get the scores that they got`, async () => {
    for (const format of ["jsonl", "csv", "npz", "mat"]) {
      const scores = await batch(drops, "--score", released(`labels.${format}`), "--no-solve");
      assert.equal(changedValues(linesOfReleased("scores.jsonl"), scores), [], format);
    }
  });

  test(`${folder}: a batch's lines keep their fields, and its table its columns`, async () => {
    const lines = linesOfReleased("labels.jsonl").map((line) => ({ ...line, iterations: {} }));
    assert.equal(lostNames(lines, await batch(drops)), []);
    const out = join(scratchFolder().path, "labels.csv");
    await batch(drops, "--out", out);
    const [old, now] = [released("labels.csv"), out].map(columnsOf);
    assert.equal(now.slice(0, old.length), old);
  });
}

for (const version of releasesFrom("0.2.0")) {
  const { released, readReleased, copyOfReleased } = filesOf(version);

  test(`${version}: a released study over a batch gives its summary again, and knows its batch`, async () => {
    const out = copyOfReleased("batch-study");
    await reportStudy([out], { plots: false });
    assert.equal(changedValues(rowsOf(summaryOf(released("batch-study"))), rowsOf(summaryOf(out))), []);
    const study = { ...readReleased("batch-study/manifest.json").study, batch: released("drops.json") };
    await runStudy(study, { out, workers: 1, plots: false });
    assert.equal(recordsOf(out), recordsOf(released("batch-study")));
  });
}

for (const version of releasesFrom("0.3.0")) {
  const { released, linesOfReleased } = filesOf(`${version}/shared`);

  test(`${version}: generate --drops draws the drops that it drew, and each format of them opens`, async () => {
    const { stdout } = await command(0, "generate", released("scenario.json"), "--drops", "3");
    assert.equal(changedValues(linesOfReleased("drops.jsonl"), linesOf(stdout)), []);
    for (const format of ["jsonl", "mat"]) {
      const scores = await batch(released(`drops.${format}`), "--score", released("labels.npz"), "--no-solve");
      assert.equal(changedValues(linesOfReleased("scores.jsonl"), scores), [], format);
    }
  });
}

test.run();
