// Whatever is done to a study, a manifest or a record file, the outcome is sound or an InputError.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseInstance } from "../../bindings/input/instance.js";
import { reportStudy } from "../../bindings/study/merge.js";
import { drawDrop } from "../../bindings/study/plan/drop.js";
import { planStudy } from "../../bindings/study/plan/plan.js";
import { readStudy } from "../../bindings/study/plan/study-file.js";
import { differenceBetween } from "../../bindings/study/plan/work.js";
import { runStudy } from "../../dist/study.js";
import { scratchFolder } from "../support/input.js";
import { mutateBytes, mutateValue, survives } from "../support/mutation.js";
import { smallStudy, textOf } from "../support/study.js";

const scratch = scratchFolder();
const rich = smallStudy({
  title: "客厅",
  axes: [
    { parameter: "pairs.minHarvest", values: ["1 mW", 0.002], scale: "log", label: "demand" },
    { parameter: "fading", values: [{ model: "none" }, { kFactor: 3 }] },
  ],
  methods: [
    "dual",
    { method: "exact", label: "quick", gap: 0.01, timeLimit: 1, admit: true, scenario: { radius: 90 } },
  ],
  bound: true,
  seed: 7,
});

/** Threads and later runs rebuild a plan from its JSON, and must get the same one. */
function assertSound(plan) {
  assert.not.throws(() => {
    assert.is(differenceBetween(plan, planStudy({ study: JSON.parse(JSON.stringify(plan.study)) })), undefined);
    if (plan.points[0].settings.layout.cellularCount < 1000) parseInstance(drawDrop(plan, 0, plan.points[0].settings));
  });
}

survives(test, "study object", (roll) => assertSound(planStudy({ study: mutateValue(rich, roll) })));

for (const [file, content] of Object.entries({
  "study.json": JSON.stringify(rich, null, 1),
  "study.yaml": readFileSync("examples/studies/figure-3.yaml"),
})) {
  survives(test, file, async (roll) => {
    assertSound(planStudy({ study: await readStudy(scratch.write(file, mutateBytes(content, roll))) }));
  });
}

const stored = scratchFolder().path;
test.before(() => runStudy(smallStudy({ drops: 3 }), { out: stored, workers: 1, plots: false }));

survives(test, "study folder", async (roll) => {
  const [manifest, records] = [textOf(stored, "manifest.json"), textOf(stored, "records.jsonl")];
  rmSync(join(scratch.path, "spare-records"), { recursive: true, force: true });
  const inManifest = roll(2) === 0;
  scratch.write("manifest.json", inManifest ? mutateBytes(manifest, roll) : manifest);
  scratch.write("records.jsonl", inManifest ? records : mutateBytes(records, roll));
  const { drops, summary } = await reportStudy([scratch.path], { plots: false });
  assert.ok(drops <= 3);
  assert.not.ok(summary.flatMap(Object.values).some(Number.isNaN));
});

test.run();
