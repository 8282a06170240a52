// Shared channels, both receivers and the road, each on a desktop and on a phone.
import { generate } from "swipt-d2d";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { inChromium } from "../support/browser.js";
import { assertNear, smallInstance } from "../support/input.js";
import {
  assertAgreesWithNode,
  cellsOf,
  device,
  download,
  load,
  PHONE,
  save,
  servePlayground,
  type,
} from "../support/playground.js";

const browserTest = inChromium(test);
const { open } = await servePlayground(test);

function atBothWidths(name, body) {
  browserTest(`desktop: ${name}`, body, { viewport: { width: 1280, height: 800 } });
  browserTest(`phone: ${name}`, body, PHONE);
}

async function assertNothingIsCutOff(page) {
  const parts = page.locator("html, .scrolls, #channels");
  const cut = await parts.evaluateAll((all) =>
    all.filter((each) => each.scrollWidth > each.clientWidth).map((each) => each.ariaLabel),
  );
  assert.equal(cut, []);
}

atBothWidths("pairs may share a channel, and every part of the page shows which do", async (page) => {
  await open(page, "#pairCount=3&cellularCount=4&pairs.minHarvest=0&pairs.minRate=0");
  assert.match(await page.textContent("#controls"), "A channel takes one pair.");
  await type(page, "#pairs-per-channel", "2");
  const { instance, result } = await assertAgreesWithNode(page);
  assert.is(instance.pairsPerChannel, 2);
  const { power } = result.allocation;
  const links = power[0].flatMap((_, j) => power.flatMap((row, i) => (row[j] > 0 ? [[j, i, row[j]]] : [])));
  assert.ok(links.length > 4);
  assert.is(await page.locator("#map line.reuse").count(), links.length);
  for (const j of power[0].keys()) {
    const pairs = links.flatMap(([channel, i]) => (channel === j ? [`${i}`] : []));
    assert.equal(await device(page, `cellular user ${j}`).locator("text").allTextContents(), pairs);
    assert.equal(await page.locator("#channels [role=img]").nth(j).locator("text").allTextContents(), pairs);
  }
  assert.match(await page.textContent("#controls"), "Up to 2 pairs may share");
  const [, ...rows] = (await download(page, "#export-channels")).trim().split("\n");
  assert.equal(
    rows.map((row) => row.split(",").slice(0, 3).map(Number)).filter(([, , watts]) => watts > 0),
    links,
  );
  await page.click("#compare");
  await page.getByText("Gaps are to").waitFor();
  assert.equal(
    (await cellsOf(page, "methods", 6)).slice(0, 3).map((line) => line.includes("one pair a channel")),
    [false, false, true],
  );
  await assertNothingIsCutOff(page);
});

atBothWidths("the receiver and the sharing are shown, and last through a link, a file and a preset", async (page) => {
  await open(
    page,
    '#pairCount=2&cellularCount=4&pairs.minHarvest=1e-4&pairs.receiver=["power-splitting","time-switching"]',
  );
  const receivers = async () =>
    (await page.locator("#pairs td title").allTextContents()).map((name) => name.split(" ")[0]);
  const chosen = async () => [await page.inputValue("#receiver"), await page.inputValue("#pairs-per-channel")];
  assert.equal(
    [await chosen(), await receivers()],
    [
      ["", "1"],
      ["power-splitting", "time-switching"],
    ],
  );
  for (const id of ["#legend", "#receiver-line"]) {
    assert.match(await page.textContent(id), /power-splitting receiver.*time-switching receiver/);
  }
  await page.selectOption("#receiver", "time-switching");
  await type(page, "#pairs-per-channel", "");
  await page.waitForURL(/pairsPerChannel=any/);
  await page.reload();
  const { instance, result } = await assertAgreesWithNode(page);
  assert.equal([instance.pairs.receiver, instance.pairsPerChannel], ["time-switching", "any"]);
  assert.equal(await receivers(), ["time-switching", "time-switching"]);
  assert.equal(
    await page.locator("#pairs td:last-child").evaluateAll((all) => all.map((cell) => cell.firstChild.data)),
    result.allocation.split.map((split) => split.toFixed(3)),
  );
  await assertNothingIsCutOff(page);
  await page.selectOption("#preset", "indoor");
  assert.equal(await chosen(), ["time-switching", ""]);

  // Without gains between its pairs, a cell cannot let them share.
  await load(page, "own.json", JSON.stringify(smallInstance({ "gains.pairToPair": undefined })));
  await page.waitForSelector("#no-map");
  await type(page, "#pairs-per-channel", "2");
  assert.match(await page.textContent("#notice"), "pairToPair");
  assert.equal(await chosen(), ["power-splitting", "1"]);
  await load(page, "cell.json", JSON.stringify(instance));
  await page.waitForSelector("#map");
  assert.equal([await chosen(), await save(page)], [["time-switching", ""], instance]);
});

atBothWidths("the freeway's vehicles are on a road with wide lanes, and move as the map shows", async (page) => {
  const scenario = { preset: "freeway", pairCount: 3, cellularCount: 4 };
  await open(page, `#${new URLSearchParams(scenario)}`);
  const road = await page.locator(".road").boundingBox();
  assert.ok(road.height > 6 * 15, `${road.height} px`);
  const user = device(page, "cellular user 0");
  const [x, y] = generate(scenario).positions.cellular[0];
  const metresAcross = async () => {
    const { y: top, height } = await user.boundingBox();
    const { y: far } = await page.locator(".road").boundingBox();
    return 59 - (24 * (top + height / 2 - far)) / road.height;
  };
  assertNear(await metresAcross(), y, 1e-3);
  await user.press("Shift+ArrowDown");
  const [movedX, movedY] = (await save(page)).positions.cellular[0];
  assertNear(movedX, x, 1e-3);
  assertNear(movedY, y - (24 * 20) / road.height, 1e-3);
  assertNear(await metresAcross(), movedY, 1e-3);
});

test.run();
