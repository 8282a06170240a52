import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parseHTML } from "linkedom";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { run, runPython, withPython } from "../support/clients.js";

const SITE = join("build", "site");

withPython(test)("the site holds every page and public name, and each of its links leads somewhere", async () => {
  run(process.execPath, ["scripts/site/build.js"]);
  const files = readdirSync(SITE, { recursive: true }).map((name) => join(SITE, name));
  const pages = new Map(
    files
      .filter((file) => file.endsWith(".html") && !file.includes("media"))
      .map((file) => [file, parseHTML(readFileSync(file, "utf8")).document]),
  );
  const broken = [...pages].flatMap(([file, document]) =>
    Array.from(document.querySelectorAll("a[href], img[src]"), (element) => element.href ?? element.src)
      .filter((address) => !/^\w+:/.test(address))
      .filter((address) => {
        const [path, anchor] = address.split("#").map(decodeURIComponent);
        const target = path ? join(dirname(file), path) : file;
        return !existsSync(target) || target.endsWith(".md") || (anchor && !pages.get(target).getElementById(anchor));
      })
      .map((address) => `${file} to ${address}`),
  );
  assert.equal(broken, []);

  const headings = [...pages.values()].flatMap((page) => [...page.querySelectorAll("h1, h2, h3")]);
  const has = (name) => headings.some(({ firstChild }) => ` ${firstChild?.textContent}`.endsWith(` ${name}`));
  const titles = readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) =>
      readFileSync(join("docs", name), "utf8")
        .match(/^# (.*)/)[1]
        .replaceAll("`", ""),
    );
  const entries = await Promise.all(["", "/async", "/node", "/study"].map((entry) => import(`swipt-d2d${entry}`)));
  const inPython = runPython(["-c", "import swipt_d2d; print(*swipt_d2d.__all__)"]).stdout.trim().split(" ");
  const expected = [...titles, ...entries.flatMap(Object.keys), ...inPython, "Solver.sweep", "BatchResult.to_frame"];
  assert.equal(
    expected.filter((name) => !has(name)),
    [],
  );
  assert.ok(pages.has(join(SITE, "playground", "index.html")));
});

test.run();
