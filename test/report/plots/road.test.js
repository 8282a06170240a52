import { test } from "uvu";
import * as assert from "uvu/assert";
import { roadFrames } from "../../../bindings/report/plots/map-frames.js";
import { devicesOf, findRoad } from "../../../bindings/report/plots/road.js";
import { generate } from "../../../bindings/scenario/generate.js";
import { PRESET_NAMES } from "../../../bindings/scenario/schema.js";

const freeway = (scenario) => generate({ preset: "freeway", ...scenario }).positions;

test("the freeway has a road wherever it was laid, and no other preset has one", () => {
  for (let seed = 1; seed <= 10; seed++) {
    for (const preset of PRESET_NAMES) {
      const lines = preset === "freeway" ? [35, 39, 43, 47, 51, 55, 59] : undefined;
      assert.equal(findRoad(generate({ preset, seed }).positions)?.lines, lines, `${preset} ${seed}`);
    }
    assert.is(findRoad(freeway({ seed, minBaseDistance: 10.5 })).near, 10.5);
    assert.is(findRoad(freeway({ seed, pairCount: 2, cellularCount: 3 })).near, 35);
  }
});

test("devices on one line, or on a small grid, are no road", () => {
  const placed = (cellular) => ({ transmitters: [], receivers: [], cellular });
  assert.not(findRoad(placed([0, 100, 200, 300].map((x) => [x, 37]))));
  assert.not(findRoad(placed([0, 4, 8].flatMap((x) => [0, 4, 8].map((y) => [x, y])))));
});

test("each device is inside one stretch, also off the road, and lanes are a symbol apart", () => {
  for (let seed = 1; seed <= 10; seed++) {
    const positions = freeway({
      seed,
      positions: {
        cellular: [
          [-300, 400],
          [600, -90],
        ],
      },
      cellularCount: 20,
    });
    const [road, places] = [findRoad(positions), [[0, 0], ...devicesOf(positions)]];
    const frames = roadFrames(road, places, 340);
    for (const place of places) {
      const [frame, ...others] = frames.filter(({ holds }) => holds(place));
      assert.is(others.length, 0);
      assert.ok(
        frame.toPixels(place).every((at, axis) => at >= 10 && at <= frame.size[axis] - 10),
        `${place}`,
      );
    }
    assert.ok(frames.every(({ toPixels }) => toPixels([0, 37])[1] - toPixels([0, 41])[1] >= 15));
  }
});

test.run();
