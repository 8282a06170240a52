import { Command, Option } from "commander";
import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { benchColdStart } from "./cold-start.js";
import { benchGrowth } from "./growth.js";
import { benchKernels } from "./kernels/index.js";
import { benchMaster } from "./master.js";
import { benchMethods } from "./methods.js";
import { plotRateAgainstTime } from "./plot.js";
import { benchStudy } from "./study.js";

const PARTS = {
  methods: benchMethods,
  master: benchMaster,
  kernels: benchKernels,
  growth: benchGrowth,
  study: benchStudy,
  "cold-start": benchColdStart,
};

const options = new Command("npm run bench --")
  .addOption(new Option("--only <parts...>", "run only these parts").choices(Object.keys(PARTS)))
  .option("--drops <count>", "drops on which the methods meet Bonmin", Number, 50)
  .option("--seed <seed>", "the first drop's seed (default: a fresh one)", Number)
  .option("--json <file>", "write all figures as JSON")
  .option("--plot <file>", "draw the methods' rate against time, as SVG")
  .parse()
  .opts();
options.seed ??= Math.floor(Math.random() * 1e9);

function printTable(rows) {
  const rounded = (value) => (typeof value === "number" ? Number(value.toPrecision(4)) : value);
  console.table(
    rows.map((row) => Object.fromEntries(Object.entries(row).map(([name, value]) => [name, rounded(value)]))),
  );
}

const report = {
  machine: `${cpus().length} x ${cpus()[0].model}, Node ${process.versions.node}`,
  seed: options.seed,
  parts: {},
};
console.log(`${report.machine}; seed ${report.seed}`);
for (const name of options.only ?? Object.keys(PARTS)) {
  console.error(`\nrunning ${name}...`);
  const part = await PARTS[name](options);
  report.parts[name] = part;
  console.log(part.title);
  printTable(part.rows);
  if (part.note) console.log(part.note);
  if (options.json) writeFileSync(options.json, `${JSON.stringify(report, null, 2)}\n`);
}
console.log("\nTargets");
printTable(Object.values(report.parts).flatMap(({ targets }) => targets));
if (options.plot && report.parts.methods)
  writeFileSync(options.plot, await plotRateAgainstTime(report.parts.methods.rows));
