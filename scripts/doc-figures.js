// Draws the figures in docs/images again. The studies are kept in build/doc-figures, and resumed from there,
// so delete that folder after a change to the solver.
import { execFileSync } from "node:child_process";
import { copyFileSync } from "node:fs";
import { join } from "node:path";

const WORK = join("build", "doc-figures");
const IMAGES = join("docs", "images");
const EXAMPLES = {
  macro: ["total-rate"],
  freeway: ["users-rate", "served"],
  objectives: ["sum-rate", "jain", "cdf-pair-rates"],
  "rate-energy": ["trade-off"],
  receivers: ["region"],
  sharing: ["sum-rate"],
  links: ["sum-rate", "gap"],
};
const ARTICLE = ["figure-2a", "figure-2b", "figure-3"];

const run = (...args) => execFileSync(process.execPath, [join("dist", "cli.cjs"), ...args], { stdio: "inherit" });

for (const [study, figures] of Object.entries(EXAMPLES)) {
  run("sweep", join("examples", "studies", `${study}.yaml`), "--out", join(WORK, study));
  for (const name of figures) copyFileSync(join(WORK, study, `${name}.svg`), join(IMAGES, `${study}-${name}.svg`));
}

run("reproduce", "--out", WORK, "--drops", "100");
for (const study of ARTICLE) copyFileSync(join(WORK, study, "rate.svg"), join(IMAGES, `${study}.svg`));

const cell = join(WORK, "cell.json");
run("generate", "--out", cell);
run("solve", cell, "--method", "gcra", "--bound", "--convergence", join(IMAGES, "convergence.svg"));
run("generate", "--cellular", "12", "--seed", "4", "--set", "pairs.minHarvest=0.5mW", "--out", cell);
run("solve", cell, "--plot", join(IMAGES, "cell.svg"));
run("generate", "--preset", "freeway", "--out", cell);
run("solve", cell, "--admit", "--plot", join(IMAGES, "freeway-map.svg"));
