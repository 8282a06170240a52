import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { runPython, withExtras } from "../support/clients.js";
import { scratchFolder } from "../support/input.js";

const EXECUTE = `
import sys, nbclient, nbformat
notebook = nbformat.read("examples/power-control.ipynb", 4)
nbformat.write(nbclient.NotebookClient(notebook, timeout=300).execute(), sys.argv[1])`;

withExtras(test)("the notebook's network lands between full power and WMMSE, and everything shows inline", () => {
  const executed = scratchFolder().write("executed.ipynb", "");
  runPython(["-c", EXECUTE, executed]);
  const outputs = JSON.parse(readFileSync(executed, "utf8")).cells.flatMap((cell) => cell.outputs ?? []);
  const shown = (type) => outputs.map(({ data }) => [data?.[type] ?? ""].flat().join("")).join("");
  const printed = (stream) => outputs.flatMap(({ name, text }) => (name === stream ? text : [])).join("");

  assert.not.match(printed("stderr"), /warning/i, printed("stderr"));
  assert.match(printed("stdout"), /3000\/3000[^]*proved on 500 of 500/);
  assert.match(shown("text/html"), /Result of exact: optimal[^]*BatchResult of 3000 drops/);
  assert.match(shown("image/svg+xml"), "silent transmitter");
  assert.ok(shown("image/png"));
  const [full, network, wmmse] = ["full power", "network", "WMMSE"].map((name) =>
    Number(shown("text/plain").match(`\n${name} +[\\d.]+ +([\\d.]+)`)[1]),
  );
  assert.ok(wmmse - network < network - full && network < wmmse && wmmse < 100, shown("text/plain"));
});

test.run();
