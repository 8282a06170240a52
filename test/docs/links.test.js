import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parse } from "yaml";

const pages = readdirSync("docs")
  .filter((name) => name.endsWith(".md"))
  .map((name) => join("docs", name));
const manual = [...pages, "CONTRIBUTING.md"];

const proseOf = (page) => readFileSync(page, "utf8").replace(/^ *```[^]*?^ *```/gm, "");

/** As GitHub makes them. */
function anchorsOf(page) {
  const headings = [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) => heading.toLowerCase());
  return headings.map((heading) => heading.replace(/[^\p{L}\p{N} _-]/gu, "").replaceAll(" ", "-"));
}

function relativeLinks(page) {
  const links = proseOf(page).matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g);
  return [...links].map(([, path, anchor]) => ({ page, target: path ? join(dirname(page), path) : page, anchor }));
}

test("every relative link leads to a file, and to a heading in it", () => {
  const links = ["README.md", ...manual].flatMap(relativeLinks);
  assert.ok(links.some(({ anchor }) => anchor));
  const broken = links.filter(
    ({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor)),
  );
  assert.equal(
    broken.map(({ page, target, anchor }) => `${page} to ${target}#${anchor ?? ""}`),
    [],
  );
});

test("the README links to every page", () => {
  const targets = relativeLinks("README.md").map(({ target }) => target);
  assert.equal(
    manual.filter((page) => !targets.includes(page)),
    [],
  );
});

test("the paths that CONTRIBUTING.md names exist", () => {
  const paths = proseOf("CONTRIBUTING.md").match(/(?<=`)(assembly|bindings|test)\/[^`]*/g);
  assert.equal(
    paths.filter((path) => !existsSync(path)),
    [],
  );
});

test("the citation and the install commands name the package's version", () => {
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  assert.is(parse(readFileSync("CITATION.cff", "utf8")).version, version);
  const named = ["README.md", ...manual].flatMap(
    (page) => readFileSync(page, "utf8").match(/swipt-d2d-\S+\.tgz/g) ?? [],
  );
  assert.equal([...new Set(named)], [`swipt-d2d-${version}.tgz`]);
});

test.run();
