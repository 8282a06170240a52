// Installs the package outside the checkout, from its tarball and from its git URL (the last commit), and uses it.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

/** As use.mts it is compiled to imports, and as use.cts to requires, each against its own types. */
const PROGRAM = `
import { loadSolver, type Result } from "swipt-d2d";
import { readInstance } from "swipt-d2d/node";

Promise.all([loadSolver(), readInstance("cell.json")]).then(([solver, instance]) => {
  const result: Result = solver.solve(instance, { admit: true });
  if (!result.allocation || !solver.evaluate(instance, result.allocation).feasible) throw new Error("no allocation");
  // @ts-expect-error The types must be real ones, not any.
  void result.noSuchField;
});`;

const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", 2] });
const tsc = resolve("node_modules/typescript/bin/tsc");
const scratch = mkdtempSync(join(tmpdir(), "swipt-d2d-install-"));

try {
  const tarball = run(".", "npm", "pack", "--silent", "--pack-destination", scratch).trim();
  for (const [name, source] of Object.entries({ tarball: join(scratch, tarball), git: `git+${pathToFileURL(".")}` })) {
    const host = join(scratch, name);
    mkdirSync(host);
    writeFileSync(join(host, "package.json"), "{}");
    run(host, "npm", "install", "--no-audit", "--no-fund", source);
    run(host, "npx", "--no", "swipt-d2d", "generate", "--out", "cell.json");
    run(host, "npx", "--no", "swipt-d2d", "solve", "cell.json", "--admit");
    for (const file of ["use.mts", "use.cts"]) writeFileSync(join(host, file), PROGRAM);
    run(host, process.execPath, tsc, "--strict", "--module", "node16", "--target", "es2022", "use.mts", "use.cts");
    for (const file of ["use.mjs", "use.cjs"]) run(host, process.execPath, file);
    console.log(`${name}: the command, import, require and the types work`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
