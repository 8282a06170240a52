import { basename, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { generate } from "../../../dist/index.js";
import { runStudy } from "../../../dist/study.js";
import { scratchFolder, smallInstance } from "../../support/input.js";
import { command, rowsOf, smallStudy, summaryOf } from "../../support/study.js";
import { readSvg } from "../../support/svg.js";

const scratch = scratchFolder();
const MARKUP = '=<script>&amp;"a",b\x1b';
const AS_TEXT = '=<script>&amp;"a",b\\u001b';

async function plot(name, changes) {
  const out = join(scratch.path, name);
  return { out, ...(await runStudy(smallStudy({ drops: 5, ...changes }), { out, workers: 1 })) };
}

test("a figure has units, bands, dashes, and a panel for each value of the second axis", async () => {
  const axes = [...smallStudy().axes, { parameter: "pairs.minRate", values: [2e5, 3e5, 4e5, 5e5] }];
  const { out, files } = await plot("panels", { axes });
  assert.equal(
    files.map((path) => basename(path)).filter((name) => name.endsWith(".svg")),
    ["rate-1.svg", "rate-2.svg", "solved-rate-1.svg", "solved-rate-2.svg"],
  );
  const { all, texts } = readSvg(out, "rate-2.svg");
  for (const text of [
    "Harvest floor (mW)",
    "Mean rate per pair (Mbit/s)",
    "Outage (%)",
    "upper bound",
    "(b) Pair rate floor: 500 kbit/s",
  ]) {
    assert.ok(texts.includes(text), text);
  }
  assert.is(all('[aria-label="area"]').length, 2 * 2 * 2);
  assert.is(all('[stroke-dasharray][stroke="#009e73"]').length, 1 + 2 * 2);
});

test("labels stay text in plots and tables, along an axis of names and with nothing solved", async () => {
  const { out } = await plot("labels", {
    title: MARKUP,
    scenario: { pairs: { minHarvest: "1 W" } },
    axes: [{ parameter: "fading.model", values: ["none", "rayleigh"], label: MARKUP }],
    methods: [{ method: "dual", label: MARKUP }],
  });
  for (const name of ["rate.svg", "solved-rate.svg"]) {
    assert.is(readSvg(out, name).texts.filter((text) => text === AS_TEXT).length, 3);
  }
  const [{ method, fading_model: fading, rate, solved_rate: solvedRate }] = rowsOf(summaryOf(out));
  assert.equal([method, fading, rate, solvedRate], [`'${AS_TEXT}`, "none", 0, null]);
});

test("solve --plot draws a line for each reused channel, and needs positions", async () => {
  const instance = generate({ pairCount: 2, pairs: { minHarvest: 0 } });
  const cell = scratch.write("cell.json", { ...instance, pairs: { ...instance.pairs, labels: ["<script>&", "b"] } });
  const svg = join(scratch.path, "cell.svg");
  const { owner } = JSON.parse((await command(0, "solve", cell, "--json", "--plot", svg)).stdout).allocation;
  const { all, texts } = readSvg(scratch.path, "cell.svg");
  assert.is(all('[aria-label="reuse"]').length, owner.filter((i) => i !== null).length);
  assert.ok(texts.includes("0 <script>&") && texts.includes("x (m)"));

  await command(3, "solve", scratch.write("hard.json", generate({ pairs: { minHarvest: 1 } })), "--plot", svg);
  assert.ok(readSvg(scratch.path, "cell.svg").texts.includes("dual: infeasible"));
  assert.match(
    (await command(2, "solve", scratch.write("bare.json", smallInstance()), "--plot", svg)).stderr,
    "positions: is missing",
  );
  assert.match((await command(2, "solve", cell, "--plot", join(scratch.path, "cell.png"))).stderr, ".svg or .pdf");
});

async function mapOf(name, instance) {
  const args = [scratch.write(`${name}.json`, instance), "--json", "--plot", join(scratch.path, `${name}.svg`)];
  const { allocation } = JSON.parse((await command(0, "solve", ...args)).stdout);
  return { ...allocation, ...readSvg(scratch.path, `${name}.svg`) };
}

test("a map has a line for each pair on a shared channel, and names or counts them on its user", async () => {
  const scenario = { pairCount: 4, cellularCount: 3, pairsPerChannel: "any", pairs: { minHarvest: 0, minRate: 0 } };
  const { power, all } = await mapOf("shared", generate(scenario));
  const counts = power[0].map((_, j) => power.filter((row) => row[j] > 0).length);
  assert.ok(counts.some((count) => count > 1));
  assert.is(all('[aria-label="reuse"]').length, power.flat().filter((watts) => watts > 0).length);
  const inUsers = all('svg > g:not([aria-label="legend"]) [fill="white"] text').map(({ textContent }) => textContent);
  const pairsOn = (j) => power.flatMap((row, i) => (row[j] > 0 ? [`${i}`] : []));
  assert.equal(
    inUsers,
    counts.flatMap((count, j) => (count > 3 ? [`×${count}`] : pairsOn(j))),
  );
});

test("a map of links alone has no base station, lies around its devices, and names their channels", async () => {
  const instance = generate({ preset: "adhoc", pairCount: 4, side: 200, channelCount: 2 });
  const shifted = (points) => points.map(([x, y]) => [x + 700, y]);
  const { transmitters, receivers } = instance.positions;
  const positions = { transmitters: shifted(transmitters), receivers: shifted(receivers) };
  const { power, all, texts } = await mapOf("links", { ...instance, positions });
  assert.not(texts.some((text) => /base station|user/.test(text)));
  const ticks = all('[aria-label="x-axis tick label"] text').map(({ textContent }) => Number(textContent));
  assert.ok(ticks.length > 0 && ticks.every((metres) => metres > 500));
  power.forEach((row, i) => {
    const channels = [0, 1].filter((j) => row[j] > 0);
    assert.ok(texts.includes(channels.length > 0 ? `${i} on ch. ${channels.join(", ")}` : `${i}`), `pair ${i}`);
  });
});

test.run();
