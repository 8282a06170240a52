import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseInstance } from "../../../bindings/input/instance.js";
import { cellLabels, LABEL_FONT } from "../../../bindings/report/plots/cell-labels.js";
import { cellMarks } from "../../../bindings/report/plots/cell-marks.js";
import { CELL_SYMBOLS } from "../../../bindings/report/plots/cell-symbols.js";
import { FONT_SIZE, widthOf } from "../../../bindings/report/plots/plot-text.js";
import { generate } from "../../../bindings/scenario/generate.js";

test("no corner of a marker lies under a label, and every pair is named", () => {
  for (let seed = 1; seed <= 20; seed++) {
    const instance = generate({ preset: seed % 2 ? "paper" : "urban", seed });
    const at = { base: [260, 260] };
    for (const [kind, points] of Object.entries(instance.positions)) {
      at[kind] = points.map((point) => point.map((metres) => 260 + metres));
    }
    const labels = cellLabels(
      parseInstance(instance),
      { owner: at.cellular.map((_, j) => j % 5), pairPower: at.cellular.map(() => 1) },
      at,
      [520, 520],
    );
    const corners = Object.entries({
      base: [at.base],
      transmitter: at.transmitters,
      receiver: at.receivers,
      reused: at.cellular,
    }).flatMap(([symbol, points]) =>
      points.flatMap(([x, y]) => CELL_SYMBOLS[symbol].outline.map(([dx, dy]) => [x + dx, y + dy])),
    );
    assert.equal(
      labels.flatMap(({ pair }) => pair ?? []),
      [0, 1, 2, 3, 4],
    );
    assert.ok(labels.length > 30);
    for (const { text, pair, centre } of labels) {
      const height = LABEL_FONT[pair === null ? "user" : "pair"];
      const size = [(widthOf(text) * height) / FONT_SIZE, height];
      const isUnder = (corner) => corner.every((value, axis) => Math.abs(value - centre[axis]) < size[axis] / 2);
      assert.not(corners.some(isUnder), `seed ${seed}: ${text}`);
    }
  }
});

test("a symbol tells a pair's receiver, and whether it is silent", () => {
  const pairs = { receiver: ["time-switching", "power-splitting"] };
  const problem = parseInstance(generate({ pairCount: 2, cellularCount: 1, pairs }));
  const { receivers, transmitters, legend } = cellMarks(problem, { owner: [1], pairPower: [0.1] });
  const symbols = [...receivers, ...transmitters].map(({ symbol }) => symbol);
  assert.equal(
    symbols.map(({ name }) => name),
    ["time-switching receiver", "power-splitting receiver", "silent transmitter", "transmitter"],
  );
  assert.not.equal(symbols[0].outline, symbols[1].outline);
  assert.ok(symbols.every((symbol) => legend.some((mark) => mark.symbol === symbol)));
});

test.run();
