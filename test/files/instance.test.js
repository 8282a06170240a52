import { test } from "uvu";
import * as assert from "uvu/assert";
import { readInstance } from "../../bindings/files/instance.js";
import { parseInstance } from "../../bindings/input/instance.js";
import { assertRejects, npyFile, scratchFolder, smallInstance } from "../support/input.js";

const scratch = scratchFolder();
const { cellularToPair } = smallInstance().gains;
const byRow = Float64Array.from(cellularToPair.flat());

async function withFile(gain, file, content, options) {
  scratch.write(file, content);
  const path = scratch.write("cell.json", smallInstance({ [`gains.${gain}`]: { file, ...options } }));
  return parseInstance(await readInstance(path));
}

test("a gain in a file beside the instance equals the same gain inline", async () => {
  const byColumn = Float64Array.from([0, 1].flatMap((i) => cellularToPair.map((row) => row[i])));
  for (const [gain, file, content] of [
    ["cellularToPair", "g.csv", Buffer.from(`\ufeff${cellularToPair.join("\r\n")}`, "utf16le")],
    ["cellularToPair", "g.npy", npyFile("<f8", "3, 2", byRow)],
    ["cellularToPair", "g.npy", npyFile("<f8", "3, 2", byColumn, true)],
    ["cellularToPair", "g.npy", npyFile(">f8", "3, 2", Buffer.from(byRow.slice().buffer).swap64())],
    ["pair", "g.npy", npyFile("<f8", "2,", Float64Array.of(0.01, 0.02))],
    ["pair", "g.csv", "0.01,0.02"],
    ["pair", "g.csv", "0.01\n0.02"],
  ]) {
    assert.equal(await withFile(gain, file, content), parseInstance(smallInstance()));
  }
});

test("a file's values take its declared unit", async () => {
  for (const [type, data] of [
    ["<i2", Int16Array.of(10, 20)],
    ["<f4", Float32Array.of(10, 20)],
    ["<i8", BigInt64Array.of(10n, 20n)],
  ]) {
    const { gains } = await withFile("pair", "g.npy", npyFile(type, "2,", data), { unit: "path-loss-dB" });
    assert.equal([...gains.pair], [0.1, 0.01]);
  }
});

test("a fault in a gain file names that file", async () => {
  for (const [file, content, pattern] of [
    ["g.csv", "-60,-61\n-62,-63\n-64,-65", /cell.json: gains.cellularToPair\[0\]\[0\] \(in g.csv\): .*"unit": "dB"/],
    ["g.npy", npyFile("<f8", "2, 3", byRow), /\(in g.npy\): .*transposed/],
    ["g.npy", npyFile("<c16", "3,", byRow), /g.npy: .*complex/],
    ["g.npy", npyFile("|O", "3, 2", byRow), /g.npy: .*astype\(float\)/],
    ["g.npy", npyFile("<f8", "4, 2", byRow), /promises 64 bytes of data, but 48 follow/],
    ["g.npy", npyFile("<f8", "99999, 99999", byRow), /above the limit/],
    ["g.npy", "1,2", /not in .npy format/],
  ]) {
    await assertRejects(withFile("cellularToPair", file, content), pattern);
  }
  await assertRejects(withFile("cellular", "g.csv", "0.1\n0.2"), /gains.cellular is read from g.csv/);
  const path = scratch.write("cell.json", smallInstance({ "gains.pair": { file: "absent.csv" } }));
  await assertRejects(readInstance(path), /absent.csv: no such file/);
});

test.run();
