import { test } from "uvu";
import * as assert from "uvu/assert";
import { formatPower, formatRate } from "../../bindings/problem/format.js";
import { readQuantity } from "../../bindings/input/units.js";
import { assertNear, assertRefuses } from "../support/input.js";

test("units are read as people type them, and decimal prefixes are exact", () => {
  const typed = {
    power: {
      "5 uW": 5e-6,
      "5 µW": 5e-6,
      "5 μW": 5e-6,
      "1mW": 1e-3,
      " 20\u00a0nW ": 2e-8,
      "１ ｍＷ": 1e-3,
      "-Inf dBm": 0,
      0.2: 0.2,
    },
    rate: { "1.4 Mbps": 1.4e6, "0.6 Mbit/s": 6e5, "100 Kb/s": 1e5, "1.1e-3 Gbit/s": 1.1e6 },
    frequency: { "180 kHz": 180e3, "180KHz": 180e3, "2 mhz": 2e6 },
    length: { "0.2 km": 200 },
  };
  for (const [dimension, values] of Object.entries(typed)) {
    for (const [text, si] of Object.entries(values)) assert.is(readQuantity(text, dimension, "x"), si, text);
  }
});

test("decibels and densities", () => {
  assertNear(readQuantity("23dBm", "power", "x"), 0.199526231496888);
  assertNear(readQuantity("−35 dBm", "power", "x"), 3.16227766016838e-7);
  assertNear(readQuantity("-10 DBW", "power", "x"), 0.1);
  assertNear(readQuantity("-174 dBm/Hz", "power", "x", 1e6), 3.98107170553497e-15);
  assert.is(readQuantity("2 bit/s/Hz", "rate", "x", 180e3), 360e3);
});

test("what could be misread is refused, with the mend", () => {
  for (const [value, dimension, pattern] of [
    ["1 MW", "power", /megawatts/],
    ["23 dB", "power", /dBm/],
    ["1 MB/s", "rate", /bytes/],
    ["1 mHz", "frequency", /180 kHz/],
    ["1,400 kbps", "rate", /decimal point/],
    ["1 000 Hz", "frequency", /no separators/],
    ["5 Hz", "power", /write a power/],
    ["1 W/Hz", "power", /cannot read/],
    [-35, "power", /"-35 dBm"/],
    [NaN, "power", /got NaN/],
    ["400 dBm", "power", /above the limit/],
  ]) {
    assertRefuses(() => readQuantity(value, dimension, "x"), pattern);
  }
});

test("quantities are shown in human units", () => {
  const powers = [0, 1.9e-3, 0.99996, 2e-8, -5e-6, 1.234e-20].map((watts) => formatPower(watts));
  assert.equal(powers, ["0 W", "1.9 mW", "1 W", "20 nW", "-5 µW", "1.23e-20 W"]);
  assert.equal(
    [0.5, 6e5, 12_345_678].map((rate) => formatRate(rate)),
    ["0.5 bit/s", "600 kbit/s", "12.35 Mbit/s"],
  );
});

test.run();
