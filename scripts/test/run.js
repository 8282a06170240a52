// npm test -- [PATTERN...] [--jobs N] [--patience SECONDS]: runs test files side by side, and sums up.
import { readFileSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { testFiles } from "./files.js";
import { runFile } from "./run-file.js";

function readArguments() {
  try {
    const options = {
      // Many files spend their time waiting for other programs, so one more runs than there are cores.
      jobs: { type: "string", default: `${availableParallelism() + 1}` },
      patience: { type: "string", default: "360" },
    };
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    for (const [name, value] of Object.entries(values)) {
      if (!/^[1-9]\d{0,5}$/.test(value)) throw new Error(`--${name} expects a positive whole number, got "${value}"`);
    }
    return { files: testFiles(positionals), jobs: Number(values.jobs), patience: Number(values.patience) };
  } catch (error) {
    console.error(`error: ${error.message}`);
    process.exit(2);
  }
}

async function runAndTell(file, patience) {
  const start = performance.now();
  const outcome = await runFile(file, patience);
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  if (process.env.CI && outcome.skipped > 0) {
    outcome.fault ??= "skipped a test, which CI does not allow";
    [outcome.failed, outcome.skipped, outcome.reasons] = [outcome.failed + outcome.skipped, 0, []];
  }
  const { passed, failed, skipped, fault, output } = outcome;
  console.log(`${failed ? "FAIL" : "ok  "} ${file} (${passed} of ${passed + failed + skipped}, ${seconds} s)`);
  if (failed) console.log(`${output}\n${fault ? `${file} ${fault}\n` : ""}`);
  return { file, ...outcome };
}

function explainSkips(count, reasons) {
  const packages = readFileSync(new URL("../../.ci/packages", import.meta.url), "utf8");
  console.log(`\nSkipped tests: ${count}`);
  for (const reason of new Set(reasons))
    console.log(`  ${reasons.filter((each) => each === reason).length}: ${reason}`);
  console.log("On Debian, these commands install all that they need:");
  console.log(`  sudo apt-get install --no-install-recommends ${packages.trim().replace(/\s+/g, " ")}`);
  console.log("  conda install -c conda-forge scip coin-or-bonmin");
}

const { files, jobs, patience } = readArguments();
// Large files tend to take longest, and one that starts last leaves the other cores idle.
files.sort((a, b) => statSync(b).size - statSync(a).size);
const outcomes = [];
const work = async () => {
  for (let file; (file = files.shift());) outcomes.push(await runAndTell(file, patience));
};
await Promise.all(Array.from({ length: jobs }, work));

const [passed, failed, skipped] = ["passed", "failed", "skipped"].map((key) =>
  outcomes.reduce((sum, outcome) => sum + outcome[key], 0),
);
const reasons = outcomes.flatMap((outcome) => outcome.reasons);
const failedFiles = outcomes.filter((outcome) => outcome.failed).map(({ file }) => file);
if (failed > 0) console.log(`\nFailures are in:\n  ${failedFiles.join("\n  ")}`);
if (skipped > 0) explainSkips(skipped, reasons);
console.log(`\n${passed} passed, ${failed} failed, ${skipped} skipped`);
process.exitCode = failed > 0 ? 1 : 0;
