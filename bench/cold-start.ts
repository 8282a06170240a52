// The whole process of one `solve`, against a Node that does nothing. The two take turns, so both see the same machine.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { generate } from "swipt-d2d";
import { inTurns, mapValues, median, timed } from "./measure.js";
import { type Part, type Settings, target } from "./part.js";

const RUNS = 41;
const FILE = "build/bench-drop.json";
/** Settings such as NODE_EXTRA_CA_CERTS slow every start, which would flatter the ratio. */
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("NODE_")));

function runNode(args: string[]): number {
  const { result, milliseconds } = timed(() => spawnSync(process.execPath, args, { env }));
  if (result.status !== 0 && result.status !== 3) throw new Error(`node ${args.join(" ")}: ${result.stderr}`);
  return milliseconds;
}

export function benchColdStart({ seed, quick }: Settings): Part {
  const solveDrop = (k: number): number => {
    writeFileSync(FILE, JSON.stringify(generate({ seed: seed + k })));
    return runNode(["dist/cli.cjs", "solve", FILE]);
  };
  const runs = inTurns({ bare: () => runNode(["-e", "0"]), solve: solveDrop }, quick ? 1 : RUNS, (run, k) => run(k));
  const { bare, solve } = mapValues(runs, median);
  return {
    title: "Cold start",
    rows: [
      { command: "node -e 0", medianMs: bare },
      { command: "swipt-d2d solve, 5 x 30", medianMs: solve },
    ],
    targets: [target("solve's whole process over node -e 0", solve / bare, "<=", 2.5)],
  };
}
