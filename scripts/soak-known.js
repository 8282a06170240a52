// The command `soak`, on a core that checks each presolve, reduction and bound against the best solution known.
//   npm run soak:known -- --seconds N --seed S --kind K
import { Command } from "commander";
import { define } from "../bindings/cli/commands/soak.ts";
import { printLines } from "../bindings/cli/output.ts";
import { KNOWN_ENTRY, loadCheckingSolver } from "../test/support/known.js";

let solver;
const command = new Command("npm run soak:known --");
define(command, async () => (solver = await loadCheckingSolver(KNOWN_ENTRY, "build/known.wasm")));
await command.parseAsync();
if (solver) {
  const lines = Object.entries(solver.counts()).map(([name, count]) => `  ${name}: ${count}`);
  await printLines(["checks against a known solution", ...lines]);
}
