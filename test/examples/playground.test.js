import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { generate, loadSolver, METHODS } from "swipt-d2d";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { formatPower, formatRate } from "../../bindings/problem/format.js";
import { formatPercent } from "../../bindings/report/text.js";
import { inChromium } from "../support/browser.js";
import { assertNear, smallInstance } from "../support/input.js";

const browserTest = inChromium(test);
const solver = await loadSolver();
const SERVE = "examples/playground/serve.js";
let server, url;

test.before(async () => {
  server = spawn(process.execPath, [SERVE], {
    env: { ...process.env, PORT: "" },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const [greeting] = await Promise.race([once(server.stdout, "data"), once(server, "exit")]);
  url = /http:\S+/.exec(greeting)?.[0];
});
test.after(() => server.kill());

const settled = (page) => page.waitForSelector('#verdict[aria-busy="false"]');
const device = (page, name) => page.locator(`.device[aria-label^="${name},"]`);
const cellsOf = (page, id, column) => page.locator(`#${id} tr > :nth-child(${column})`).allTextContents();

async function open(page) {
  await page.goto(url);
  await settled(page);
}

async function save(page) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
  return JSON.parse(readFileSync(await download.path(), "utf8"));
}

async function load(page, name, content) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.click("#load")]);
  await chooser.setFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
}

/** Saves the cell on the page, solves it in Node, and compares that with what the page shows. */
async function assertAgreesWithNode(page, options) {
  await settled(page);
  const instance = await save(page);
  const result = solver.solve(instance, { bound: true, ...options });
  const served = (values, format, otherwise) =>
    values.map((value, i) => (result.allocation.unserved?.includes(i) ? otherwise : format(value)));
  assert.is(await page.textContent("#status"), result.status);
  assert.equal(
    await page.locator("#reasons li").allTextContents(),
    result.reasons.map(({ message }) => message),
  );
  assert.is(await page.textContent("#sum-rate"), result.allocation ? formatRate(result.sumRate) : "-");
  if (result.allocation) {
    assert.is(await page.textContent("#gap"), formatPercent(result.gap));
    assert.equal(
      await cellsOf(page, "pairs", 3),
      served(result.pairRates, (rate) => formatRate(rate, 3), "not served"),
    );
    assert.equal(await cellsOf(page, "pairs", 4), served(result.harvests, formatPower, "-"));
  }
  return { instance, result };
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
  await page.fill("#pair-count", "3");
  await page.press("#seed", "Enter");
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
  const before = await page.textContent("#sum-rate");
  const { x, y, width, height } = await device(page, "transmitter of pair 0").boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x - 60, y + 70, { steps: 5 });
  await settled(page);
  assert.is.not(await page.textContent("#sum-rate"), before);
  await page.mouse.up();
  const { positions, gains } = (await assertAgreesWithNode(page)).instance;
  const [from, to] = [generate().positions.transmitters[0], positions.transmitters[0]];
  assert.ok(to[0] < from[0] && to[1] < from[1]);
  assertNear(gains.pair[0], generate().gains.pair[0], 1e-9);
  for (const [name, expected] of Object.entries(generate({ positions }).gains)) {
    expected.flat().forEach((gain, k) => assertNear(gains[name].flat()[k], gain, 1e-9));
  }
});

browserTest("the keyboard reaches and moves a device and a slider", async (page) => {
  await open(page);
  await page.focus("#save");
  for (const key of ["Tab", "Tab", "ArrowLeft", "Shift+ArrowDown"]) await page.keyboard.press(key);
  await page.focus(".skip");
  for (const key of ["Enter", "Tab", "Tab", "ArrowLeft"]) await page.keyboard.press(key);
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
  await page.fill("#cellular-count", "500");
  await page.press("#seed", "Enter");
  await page.selectOption("#method", "gcra");
  await settled(page);
  assert.match(await page.textContent("#explanation"), "gcra takes at most");
  assert.equal(await cellsOf(page, "pairs", 1), []);
});

browserTest("methods are compared, and a change clears the comparison", async (page) => {
  await open(page);
  await load(page, "small.json", JSON.stringify(smallInstance()));
  await page.waitForSelector("#no-map");
  await page.click("#compare");
  await page.getByText("Gaps are to").waitFor();
  const rates = METHODS.map((method) => formatRate(solver.solve(smallInstance(), { method }).sumRate));
  assert.equal(await cellsOf(page, "methods", 1), [...METHODS]);
  assert.equal(await cellsOf(page, "methods", 2), rates);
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

browserTest(
  "at a phone's width nothing overflows, and a finger drags a device without scrolling the page",
  async (page) => {
    await open(page);
    assert.is(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    const { x, y, width, height } = await device(page, "transmitter of pair 0").boundingBox();
    const touch = await page.context().newCDPSession(page);
    const at = (rise) => [{ x: x + width / 2, y: y + height / 2 - rise }];
    await touch.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: at(0) });
    for (const rise of [20, 40, 60])
      await touch.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: at(rise) });
    await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    assert.is(await page.evaluate(() => scrollY), 0);
    assertNear((await device(page, "transmitter of pair 0").boundingBox()).y, y - 60, 0.01);
    await assertAgreesWithNode(page);
  },
  { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true },
);

test.run();
