import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { generate, LINK_METHODS, METHODS, OBJECTIVES } from "swipt-d2d";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { formatRate } from "../../bindings/problem/format.js";
import { PRESET_NAMES } from "../../bindings/scenario/schema.js";
import { inChromium } from "../support/browser.js";
import { assertNear, scratchFolder, smallInstance } from "../support/input.js";
import {
  assertAgreesWithNode,
  cellsOf,
  device,
  download,
  load,
  PHONE,
  save,
  SERVE,
  servePlayground,
  settled,
  solver,
  type,
} from "../support/playground.js";

const browserTest = inChromium(test);
const { url, open } = await servePlayground(test);

async function centreOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

async function drag(page, [x, y], [dx, dy]) {
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + dx, y + dy, { steps: 2 });
  await page.mouse.up();
}

function assertSameGains(gains, expected) {
  for (const [name, values] of Object.entries(expected)) {
    const actual = gains[name].flat(2);
    values.flat(2).forEach((gain, k) => assertNear(actual[k], gain, 1e-9));
  }
}

test("the playground's source is type-correct against the built package", () => {
  const tsc = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "examples/playground"], {
    encoding: "utf8",
  });
  assert.is(tsc.status, 0, tsc.stdout);
});

test("the server is on loopback, serves only the page, and explains a port that it cannot use", async () => {
  assert.is(new URL(url).hostname, "127.0.0.1");
  assert.is((await fetch(`${url}serve.js`)).status, 404);
  for (const PORT of [new URL(url).port, "http"]) {
    const { status, stderr } = spawnSync(process.execPath, [SERVE], {
      env: { ...process.env, PORT },
      encoding: "utf8",
      timeout: 30_000,
    });
    assert.is(status, 2);
    assert.match(stderr, /^playground: .*PORT.*\n$/);
  }
});

browserTest("it solves in a worker, agrees with Node, and loads nothing from elsewhere", async (page) => {
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  await open(page);
  assert.is(page.workers().length, 1);
  assert.is((await assertAgreesWithNode(page)).instance.gains.pair.length, 5);
  await page.selectOption("#preset", "urban");
  await page.fill("#pairCount", "3");
  await page.keyboard.press("Enter");
  await page.selectOption("#method", "pbsa");
  const { instance } = await assertAgreesWithNode(page, { method: "pbsa" });
  assertNear(instance.gains.pair[2], generate({ preset: "urban", pairCount: 3 }).gains.pair[2]);
  assert.equal(
    requests.filter((each) => !each.replace("blob:", "").startsWith(url)),
    [],
  );
});

browserTest("the answer follows a drag before the device is let go, with the generator's gains", async (page) => {
  await open(page);
  const before = await page.textContent("#value");
  const { x, y, width, height } = await device(page, "transmitter of pair 0").boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x - 60, y + 70, { steps: 5 });
  await settled(page);
  assert.is.not(await page.textContent("#value"), before);
  await page.mouse.up();
  const { positions, gains } = (await assertAgreesWithNode(page)).instance;
  const [from, to] = [generate().positions.transmitters[0], positions.transmitters[0]];
  assert.ok(to[0] < from[0] && to[1] < from[1]);
  assertNear(gains.pair[0], generate().gains.pair[0], 1e-9);
  assertSameGains(gains, generate({ positions }).gains);
});

browserTest("the keyboard reaches and moves a device and a slider", async (page) => {
  await open(page);
  await page.focus("#zoom-whole");
  for (const key of ["Tab", "Tab", "ArrowLeft", "Shift+ArrowDown"]) await page.keyboard.press(key);
  await page.focus("#skip");
  for (const key of ["Enter", ...Array(7).fill("Tab"), "ArrowLeft"]) await page.keyboard.press(key);
  const { instance } = await assertAgreesWithNode(page);
  const [from, to] = [generate().positions.cellular[0], instance.positions.cellular[0]];
  assert.ok(to[0] < from[0] && to[1] < from[1]);
  assert.is(instance.pairs.minHarvest, 0.95e-3);
});

browserTest("an infeasible cell is explained and marked, and can be served in part", async (page) => {
  await open(page);
  await page.fill("#pairs-minHarvest", "100");
  assert.is((await assertAgreesWithNode(page)).result.status, "infeasible");
  assert.match(await page.textContent("#reasons"), /pair \d.*harvest/);
  assert.ok((await page.locator(".device.blamed").count()) > 0);
  await page.check("#admit");
  assert.ok((await assertAgreesWithNode(page, { admit: true })).result.allocation.unserved.length > 0);
});

browserTest("a change takes over from a long solve", async (page) => {
  // A request for exact never reaches the worker, so it lasts until aborted, however fast the solver is.
  await page.addInitScript(() => {
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (request) {
      if (request.options?.method !== "exact") postMessage.call(this, request);
    };
  });
  await open(page);
  await page.selectOption("#method", "exact");
  assert.is(await page.getAttribute("#verdict", "aria-busy"), "true");
  await page.selectOption("#method", "pbsa");
  await assertAgreesWithNode(page, { method: "pbsa" });
});

browserTest("a method that refuses the cell says why, in place of the last allocation", async (page) => {
  await open(page);
  await type(page, "#max-channels", "0");
  await page.selectOption("#method", "one-to-one");
  await settled(page);
  assert.match(await page.textContent("#explanation"), /^pairs.maxChannels: .*one-to-one/);
  assert.equal(await cellsOf(page, "pairs", 1), []);
});

browserTest("methods are compared, and a change clears the comparison", async (page) => {
  await open(page);
  await load(page, "small.json", JSON.stringify(smallInstance()));
  await page.waitForSelector("#no-map");
  await page.click("#compare");
  await page.getByText("Gaps are to").waitFor();
  const methods = METHODS.filter((method) => method !== "greedy" && method !== "random-sharing");
  const rates = methods.map((method) => formatRate(solver.solve(smallInstance(), { method }).sumRate));
  assert.equal(await cellsOf(page, "methods", 1), methods);
  assert.equal(await cellsOf(page, "methods", 2), rates);
  assert.equal(
    await page.locator("#methods b").allTextContents(),
    methods.map((method) => solver.solve(smallInstance(), { method, bound: true }).status),
  );
  await page.fill("#pairs-minRate", "10");
  assert.equal(await cellsOf(page, "methods", 1), []);
});

browserTest("a loaded file is saved unchanged, and its labels stay text", async (page) => {
  const labels = ["<img src=x><b>roof</b>", "厨房 & </title>"];
  const { positions } = generate({ pairCount: 2, cellularCount: 3 });
  const given = smallInstance({
    "pairs.labels": labels,
    "pairs.minRate": ["1 Mbit/s", 5e5],
    noise: "-60 dBm",
    positions,
  });
  await open(page);
  await load(page, "cell.json", Buffer.from(`\ufeff${JSON.stringify(given)}`, "utf16le"));
  await page.locator("#pairs").getByText("roof").waitFor();
  assert.equal((await assertAgreesWithNode(page)).instance, given);
  assert.equal(
    await cellsOf(page, "pairs", 1),
    labels.map((label, i) => `pair ${i} (${label})`),
  );
  await page.fill("#pairs-minRate", "200");
  await assertAgreesWithNode(page);
  assert.is(await page.locator("img, main b:not([id])").count(), 0);
});

browserTest("a bad file gets a message that names it, and the cell stays", async (page) => {
  await open(page);
  const before = await save(page);
  const files = [
    ["cut.json", '{"noise": ', /cut.json, line 1.*ends too early/],
    ["unit.yaml", JSON.stringify(smallInstance({ noise: "3 apples" })), /unit.yaml: noise: /],
    ["wide.json", JSON.stringify(generate({ cellularCount: 501 })), /wide.json: .*up to 50 pairs and 500/],
    [
      "linked.json",
      JSON.stringify(smallInstance({ "gains.pair": { file: "a.csv" } })),
      /linked.json: gains.pair: names a file/,
    ],
  ];
  for (const [name, content, message] of files) {
    await load(page, name, content);
    await page.locator("#notice").getByText(message).waitFor();
  }
  assert.equal(await save(page), before);
});

browserTest("each preset and objective acts at once, and New cell draws another", async (page) => {
  await open(page);
  for (const preset of PRESET_NAMES.toReversed()) {
    await page.selectOption("#preset", preset);
    assertSameGains((await save(page)).gains, generate({ preset }).gains);
  }
  await type(page, "#max-channels", "2");
  for (const objective of OBJECTIVES) {
    await page.selectOption("#objective", objective);
    const { instance } = await assertAgreesWithNode(page);
    assert.equal([instance.objective, instance.pairs.maxChannels], [objective, 2]);
  }
  await page.click("#new-cell");
  const { gains, objective } = await save(page);
  assertSameGains(gains, generate({ seed: 2 }).gains);
  assert.is(objective, OBJECTIVES.at(-1));
});

browserTest("a typed value takes its own unit or the one shown, and a bad one changes nothing", async (page) => {
  await open(page);
  for (const [text, watts] of [
    ["-10 dBm", 1e-4],
    ["250", 250e-6],
    ["3 apples", 250e-6],
  ]) {
    await type(page, "#pairs-minHarvest-text", text);
    assertNear((await save(page)).pairs.minHarvest, watts);
  }
  assert.match(await page.textContent("#notice"), /^Harvest of each pair: cannot read "3 apples"/);
});

browserTest("zoomed in, a receiver a few metres from its transmitter is dragged alone", async (page) => {
  await open(page, "#preset=urban");
  const before = generate({ preset: "urban" }).positions;
  const [receiver, transmitter] = ["receiver", "transmitter"].map((kind) => device(page, `${kind} of pair 0`));
  await page.mouse.move(...(await centreOf(transmitter)));
  await page.mouse.wheel(0, -900);
  await page.waitForFunction(() => document.querySelector("line.link").getTotalLength() > 40);
  await page.selectOption("#zoom-to", "0");
  const [x, y] = await centreOf(receiver);
  const map = await page.locator("#map").boundingBox();
  await drag(page, [map.x + 30, map.y + 30], [20, 10]);
  assertNear((await centreOf(receiver))[0], x + 20, 1e-3);
  await drag(page, [x + 20, y + 10], [30, 0]);
  const { positions } = await save(page);
  assertNear(positions.transmitters[0][0], before.transmitters[0][0]);
  const moved = positions.receivers[0][0] - before.receivers[0][0];
  assert.ok(moved > 0.05 && moved < 1, `${moved} m`);
});

browserTest("the address and a saved file each bring back the cell, with its channel model", async (page) => {
  const nudge = async () => {
    await device(page, "transmitter of pair 1").press("Shift+ArrowLeft");
    const saved = await save(page);
    assertSameGains(saved.gains, generate({ preset: "macro", seed: 7, positions: saved.positions }).gains);
    return saved;
  };
  await open(page, "#preset=macro&seed=7");
  await type(page, "#pairs-minRate-text", "123 kbit/s");
  const saved = await nudge();
  await page.selectOption("#method", "pbsa");
  await page.waitForURL(/pbsa/);
  await page.reload();
  assert.equal((await assertAgreesWithNode(page, { method: "pbsa" })).instance, saved);
  await page.selectOption("#preset", "paper");
  await load(page, "cell.json", JSON.stringify(saved));
  await page.getByText("macro cell").waitFor();
  await nudge();
  // An edited file is no longer its scenario's cell.
  await load(page, "cell.json", JSON.stringify({ ...saved, noise: 1e-14 }));
  await page.getByText("from a file").waitFor();
  assert.is((await save(page)).noise, 1e-14);
});

browserTest("a given instance keeps its path-loss exponent, in a file and in the address", async (page) => {
  const scenario = { pathLoss: { exponent: 3.5 }, fading: { model: "none" } };
  await open(page);
  await load(page, "cell.json", JSON.stringify({ ...generate(scenario), description: "mine" }));
  await page.waitForSelector("#exponent");
  assert.is(await page.inputValue("#exponent"), "3.5");
  await device(page, "cellular user 0").press("Shift+ArrowUp");
  const moved = await save(page);
  assertSameGains(moved.gains, generate({ ...scenario, positions: moved.positions }).gains);
  await type(page, "#exponent", "2.25");
  await page.check("#admit");
  const saved = await save(page);
  assert.match(saved.description, /^mine\n.*2.25$/);
  await page.waitForURL(/instance=.*admit/);
  await page.reload();
  await settled(page);
  assert.is(await page.inputValue("#exponent"), "2.25");
  assert.equal(await save(page), saved);
});

browserTest("a bad address is explained, and the usual cell is shown", async (page) => {
  for (const [fragment, message] of [
    ["#preset=moon", /preset: unknown value/],
    ["#pairCount=1999", /up to 50 pairs/],
    ["#instance=AAAA", /damaged/],
  ]) {
    await page.goto("about:blank");
    await open(page, fragment);
    assert.match(await page.textContent("#notice"), message);
    assert.is(await page.locator("#pairs tr").count(), 5);
  }
});

browserTest("the result is exported as the solver gave it", async (page) => {
  await open(page);
  const { result } = await assertAgreesWithNode(page);
  assert.equal(JSON.parse(await download(page, "#export-result")).allocation, result.allocation);
  const [, ...rows] = (await download(page, "#export-channels")).trim().split("\n");
  assert.equal(
    rows.map((row) => Number(row.split(",")[2])),
    result.allocation.pairPower,
  );
});

browserTest("links alone are drawn, compared with their baselines, and moved after loading", async (page) => {
  await open(page, "#preset=adhoc&pairCount=4&side=150&method=wmmse");
  await assertAgreesWithNode(page, { method: "wmmse" });
  assert.is(await page.locator("#map .base, #floors div:not([hidden]) #cellular-minRate").count(), 0);
  await page.click("#compare");
  await page.getByText("Gaps are to").waitFor();
  assert.equal(await cellsOf(page, "methods", 1), [...METHODS, ...LINK_METHODS]);
  await type(page, "#channelCount", "2");
  assert.is((await assertAgreesWithNode(page, { method: "wmmse" })).result.allocation.power[0].length, 2);
  await type(page, "#cellularCount", "3");
  assert.is((await save(page)).gains.cellular.length, 3);

  const scenario = { pairCount: 3, cellularCount: 0, channelCount: 2, fading: { perChannel: true } };
  await load(page, "links.json", JSON.stringify(generate(scenario)));
  await type(page, "#exponent", "2");
  await device(page, "transmitter of pair 1").press("Shift+ArrowUp");
  const { gains, positions } = await save(page);
  const expected = generate({ ...scenario, positions }).gains;
  assert.not.equal(expected, generate(scenario).gains);
  expected.pairToPair.forEach((row, i) => row[i].fill(0));
  assertSameGains(gains, expected);
});

browserTest("the static folder works under any path of a host", async (page) => {
  const folder = scratchFolder().path;
  assert.is(spawnSync(process.execPath, ["examples/playground/build.js", folder]).status, 0);
  await page.route(`${url}lab/*`, (route) =>
    route.fulfill({ path: join(folder, route.request().url().split("/").at(-1)) }),
  );
  await open(page, "lab/index.html");
  await assertAgreesWithNode(page);
});

browserTest(
  "at a phone's width nothing overflows, targets are 44 px, a finger drags a device, and two zoom",
  async (page) => {
    await open(page);
    assert.is(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    const sides = await page
      .locator("button, select, input:not([type=checkbox]), .check, .grip")
      .evaluateAll((all) =>
        all.map((each) => each.getBoundingClientRect()).flatMap(({ width, height }) => (width ? [width, height] : [])),
      );
    assert.ok(Math.min(...sides) > 43.9, `a touch target is ${Math.min(...sides)} px`);
    const { x, y, width, height } = await device(page, "transmitter of pair 0").boundingBox();
    const touch = await page.context().newCDPSession(page);
    const at = (rise) => [{ x: x + width / 2, y: y + height / 2 - rise }];
    await touch.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: at(0) });
    for (const rise of [20, 40, 60])
      await touch.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: at(rise) });
    await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    assert.is(await page.evaluate(() => scrollY), 0);
    assertNear((await device(page, "transmitter of pair 0").boundingBox()).y, y - 60, 0.01);
    const span = () =>
      page
        .locator("line.link")
        .first()
        .evaluate((line) => line.getTotalLength());
    const [before, fingers] = [
      await span(),
      (gap) => [-1, 1].map((side) => ({ x: 180 + side * gap, y: y - 20, id: side + 1 })),
    ];
    await touch.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: fingers(30) });
    await touch.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: fingers(90) });
    await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await page.evaluate(() => new Promise(requestAnimationFrame));
    assertNear(await span(), 3 * before, 0.01);
    await assertAgreesWithNode(page);
  },
  PHONE,
);

test.run();
