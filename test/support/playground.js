import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { loadSolver } from "swipt-d2d";
import * as assert from "uvu/assert";
import { formatPower, formatRate, formatValue } from "../../bindings/problem/format.js";
import { formatPercent } from "../../bindings/report/text.js";

export const solver = await loadSolver();
export const SERVE = "examples/playground/serve.js";
export const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };

/** Serves the playground until the tests end. Gives its address, and what opens it in a page. */
export async function servePlayground(test) {
  const server = spawn(process.execPath, [SERVE], {
    env: { ...process.env, PORT: "" },
    stdio: ["ignore", "pipe", "inherit"],
  });
  test.after(() => server.kill());
  const [greeting] = await Promise.race([once(server.stdout, "data"), once(server, "exit")]);
  const url = /http:\S+/.exec(greeting)?.[0];
  const open = async (page, fragment = "") => {
    await page.goto(url + fragment);
    await settled(page);
  };
  return { url, open };
}

export const settled = (page) => page.waitForSelector('#verdict[aria-busy="false"]');
export const device = (page, name) => page.locator(`.device[aria-label^="${name},"]`);
export const cellsOf = (page, id, column) => page.locator(`#${id} tr > :nth-child(${column})`).allTextContents();

export async function download(page, button) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
  return readFileSync(await file.path(), "utf8");
}

export const save = async (page) => JSON.parse(await download(page, "#save"));

export async function type(page, field, text) {
  await page.fill(field, text);
  await page.keyboard.press("Enter");
}

export async function load(page, name, content) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.click("#load")]);
  await chooser.setFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
}

/** Saves the cell on the page, solves it in Node, and compares that with what the page shows. */
export async function assertAgreesWithNode(page, options) {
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
  assert.is(await page.textContent("#value"), result.allocation ? formatValue(instance.objective, result.value) : "-");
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
