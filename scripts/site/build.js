// Builds the manual, the reference for TypeScript and Python, and the playground into build/site.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Application, JSX } from "typedoc";
import { stringify } from "yaml";

const SITE = join("build", "site");
/** A copy of the pages, to which titles and an order are added. */
const PAGES = join("build", "site-pages");
const PYTHON_PAGE = "python-reference.md";

function pythonReference() {
  const isRecent = (name) => spawnSync(name, ["-c", "from ast import unparse"]).status === 0;
  const python = ["python3", "python"].find(isRecent);
  if (python) return execFileSync(python, ["scripts/site/python_reference.py"], { encoding: "utf8" });
  console.error("site: the Python reference needs Python 3.9 or later on PATH");
  process.exit(2);
}

/** The README's table of the manual: each part, with its pages' titles and paths. */
function partsOfManual() {
  const rows = readFileSync("README.md", "utf8")
    .split("## Manual")[1]
    .split("\n## ")[0]
    .matchAll(/^\| (.*?) +\| (\[.*)/gm);
  return Array.from(rows, ([, part, links]) => ({
    part,
    pages: Array.from(links.matchAll(/\[(.*?)\]\((.*?)\)/g), ([, title, path]) => ({ title, path })),
  }));
}

function writePage(path, frontMatter, text = readFileSync(join(PAGES, path), "utf8")) {
  // TypeDoc leaves a heading's code out of its anchor, and GitHub does not.
  const plain = text.replace(/^#+ .*/gm, (heading) => heading.replaceAll("`", ""));
  writeFileSync(join(PAGES, path), `---\n${stringify(frontMatter)}---\n\n${plain}`);
  return join(PAGES, path);
}

/** A part of several pages gets a page that lists them. */
function writePart({ part, pages }, k) {
  if (pages.length === 1) return writePage(pages[0].path, { title: part });
  for (const { title, path } of pages) writePage(path, { title });
  const list = pages.map(({ title, path }) => `- [${title}](${path})\n`).join("");
  return writePage(
    `part-${k}.md`,
    { title: part, children: pages.map(({ path }) => `./${path}`) },
    `# ${part}\n\n${list}`,
  );
}

const reference = pythonReference();
rmSync(PAGES, { recursive: true, force: true });
for (const path of ["README.md", "CONTRIBUTING.md", "CITATION.cff", "LICENSE", "docs", "examples", "schemas"]) {
  cpSync(path, join(PAGES, path), { recursive: true });
}
writeFileSync(join(PAGES, PYTHON_PAGE), reference);
const parts = partsOfManual();
parts.find(({ part }) => part === "Reference").pages.push({ title: "The Python package", path: PYTHON_PAGE });

const typedoc = await Application.bootstrapWithPlugins({
  entryPoints: ["bindings/index.ts", "bindings/async/node.ts", "bindings/node.ts", "bindings/study.ts"],
  readme: join(PAGES, "README.md"),
  projectDocuments: parts.map(writePart),
  sortEntryPoints: false,
  sort: ["documents-first", "kind"],
  disableSources: true,
  excludePrivate: true,
  excludeExternals: true,
  searchInDocuments: true,
  searchInComments: true,
  navigation: { includeFolders: false },
  headings: { readme: false, document: false },
  customCss: "scripts/site/style.css",
  highlightLanguages: ["sh", "js", "ts", "json", "yaml", "html", "python", "matlab"],
  ignoredHighlightLanguages: ["csv", "octave"],
  validation: { notExported: false },
  logLevel: "Warn",
});
// TypeDoc's own links to other pages would need the site's address.
typedoc.renderer.hooks.on("sidebar.begin", (page) =>
  JSX.createElement(
    "a",
    { class: "playground", href: page.relativeURL("playground/index.html") },
    "Open the playground",
  ),
);
const project = await typedoc.convert();
if (project) {
  typedoc.validate(project);
  await typedoc.generateDocs(project, SITE);
}
if (typedoc.logger.hasErrors() || typedoc.logger.hasWarnings()) process.exit(1);
execFileSync(process.execPath, ["examples/playground/build.js", join(SITE, "playground")]);
console.log(`The site is in ${SITE}; copy that folder to any web host.`);
