// With a bandwidth of 1, rates are shown per hertz, and powers as plain numbers.
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { formatsOf } from "../../bindings/problem/format.js";
import { scratchFolder } from "../support/input.js";
import { command } from "../support/study.js";
import { readSvg } from "../support/svg.js";

const { path, write } = scratchFolder();
const scenario = { preset: "adhoc", pairCount: 3, bandwidth: 1, noise: 1e-9, pairs: { maxPower: 0.5 } };
const textsOf = (name) => readSvg(path, name).texts;

function assertNormalised(text) {
  assert.match(text, "bit/s/Hz");
  assert.not.match(text, /\b[mµ]?W\b|bit\/s(?!\/Hz)/, text);
}

test("a problem's formats follow its bandwidth and its objective", () => {
  const written = (problem) => Object.values(formatsOf(problem)).map((format) => format(0.123456));
  assert.equal(written({ bandwidth: 1 }), ["0.123", "0.1235 bit/s/Hz", "0.1235 bit/s/Hz"]);
  assert.is(formatsOf({ bandwidth: 1, objective: "energy-efficiency" }).value(1234.56, 5), "1234.6 bit/J/Hz");
  assert.equal(written({ bandwidth: 2 }), ["123 mW", "0.1235 bit/s", "0.1235 bit/s"]);
});

test("one cell's tables, log and plots", async () => {
  const [cell, result] = ["cell.json", "result.json"].map((name) => join(path, name));
  await command(0, "generate", write("scenario.json", scenario), "--out", cell);
  const plots = ["--plot", join(path, "map.svg"), "--convergence", join(path, "course.svg")];
  const { stderr: log } = await command(0, "solve", cell, "--verbose", "--out", result, ...plots);
  for (const text of [log, textsOf("map.svg").join(" "), textsOf("course.svg").join(" ")]) assertNormalised(text);
  for (const args of [["solve"], ["compare", "--methods", "dual,wmmse"], ["check", result]]) {
    assertNormalised((await command(0, ...args.toSpliced(1, 0, cell))).stdout);
  }
});

test("a study's figures, unless they name another unit", async () => {
  const figures = [
    { name: "rate", y: "sum_rate", yAxis: { range: [0, 50] } },
    { name: "named", cdf: "pair_rates", xAxis: { unit: "bit/s/Hz" }, at: { "pairs.maxPower": "500 mW" } },
    { name: "power", y: "pair_power" },
    { name: "si", y: "pair_power", yAxis: { unit: "mW" }, xAxis: { unit: "dBm" } },
  ];
  const axes = [{ parameter: "pairs.maxPower", values: [0.01, 0.05, 0.5] }];
  const study = write("study.json", { scenario, axes, methods: ["wmmse"], drops: 2, figures });
  await command(0, "sweep", study, "--out", join(path, "study"), "--workers", "1");
  for (const name of ["rate", "named"]) assertNormalised(textsOf(`study/${name}.svg`).join(" "));
  const labelsOf = (name) => textsOf(`study/${name}.svg`).filter((text) => /power/.test(text));
  assert.equal(labelsOf("power").sort(), ["Mean power per pair", "Pair power cap"]);
  assert.equal(labelsOf("si").sort(), ["Mean power per pair (mW)", "Pair power cap (dBm)"]);
});

test.run();
