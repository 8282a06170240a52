import { test } from "uvu";
import * as assert from "uvu/assert";
import { harvestedPower, maxHarvest, requiredInput } from "../../bindings/problem/harvester.js";
import { Stream } from "../../bindings/scenario/random.js";
import { assertNear } from "../support/input.js";

const logistic = { model: "logistic", saturation: 0.024, steepness: 150, midpoint: 0.014 };
const saturating = { model: "saturating", efficiency: 0.5, sensitivity: 1, saturation: 2 };
const table = {
  model: "table",
  points: [
    [1, 0],
    [3, 1],
    [5, 1],
    [6, 2],
  ],
};

test("the logistic curve is the sigmoid, shifted and scaled to pass through the origin", () => {
  const sigmoid = (x) => 1 / (1 + Math.exp(-150 * (x - 0.014)));
  for (const x of [0.001, 0.014, 0.05]) {
    assertNear(harvestedPower(logistic, x), (0.024 * (sigmoid(x) - sigmoid(0))) / (1 - sigmoid(0)));
  }
});

test("the piecewise curves, and the least input on a flat stretch", () => {
  assert.equal(
    [0.5, 3, 9].map((x) => harvestedPower(saturating, x)),
    [0, 1, 2],
  );
  assert.equal(
    [0.5, 2, 4, 5.5, 9].map((x) => harvestedPower(table, x)),
    [0, 0.5, 1, 1.5, 2],
  );
  assert.equal(
    [0, 1, 2].map((demand) => requiredInput(table, demand)),
    [0, 3, 6],
  );
  assert.equal(
    [0, 2].map((demand) => requiredInput(saturating, demand)),
    [0, 5],
  );
});

test("a demand out of reach needs an infinite input", () => {
  for (const harvester of [logistic, saturating, table]) {
    assert.is(requiredInput(harvester, maxHarvest(harvester) * (1 + 1e-15)), Infinity);
  }
  assert.is(requiredInput(logistic, logistic.saturation), Infinity);
  assert.is(requiredInput({ model: "linear", efficiency: 0 }, 1e-9), Infinity);
});

test("over twelve decades, the required input meets the demand and a slightly smaller one does not", () => {
  for (let seed = 0; seed < 2000; seed++) {
    const random = Stream.fromSeed(seed);
    const decades = (k, span) => 10 ** (-span * random.uniform(k));
    const [scale, efficiency] = [decades(0, 12), decades(1, 2)];
    const demand = scale * efficiency * decades(2, 12);
    for (const harvester of [
      { model: "linear", efficiency },
      { model: "saturating", efficiency, sensitivity: scale * decades(3, 3), saturation: scale },
      { model: "logistic", saturation: scale, steepness: (1e5 * decades(4, 7)) / scale, midpoint: scale },
      {
        model: "table",
        points: [
          [scale, 0],
          [2 * scale, scale * efficiency],
          [4 * scale, scale],
        ],
      },
    ]) {
      const input = requiredInput(harvester, demand);
      const context = JSON.stringify({ harvester, demand });
      assert.ok(harvestedPower(harvester, input) >= demand * (1 - 1e-9), context);
      assert.ok(harvestedPower(harvester, input * (1 - 1e-11)) < demand, context);
    }
  }
});

test.run();
