import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { InputError } from "../../bindings/problem/errors.js";

/** Two pairs and three users, with no two gains alike. Each change sets the value at a dotted path. */
export function smallInstance(changes = {}) {
  const instance = {
    format: "swipt-d2d/instance@1",
    bandwidth: 1e6,
    noise: 1e-9,
    harvester: { model: "linear", efficiency: 0.5 },
    pairs: { maxPower: 0.2, minRate: 1e6, minLinkRate: 1e5, minHarvest: 1e-6 },
    cellular: { maxPower: 1, minRate: 5e5 },
    gains: {
      pair: [0.01, 0.02],
      cellular: [1.5e-5, 2.5e-5, 3.5e-5],
      pairToBase: [1e-7, 2e-7],
      cellularToPair: [
        [1.1e-6, 1.2e-6],
        [2.1e-6, 2.2e-6],
        [3.1e-6, 3.2e-6],
      ],
      pairToPair: [
        [0, 4e-5],
        [5e-5, 0],
      ],
    },
  };
  for (const [path, value] of Object.entries(changes)) {
    const keys = path.split(".");
    const holder = keys.slice(0, -1).reduce((object, key) => object[key], instance);
    if (value === undefined) Reflect.deleteProperty(holder, keys.at(-1));
    else holder[keys.at(-1)] = value;
  }
  return instance;
}

/** Meets every constraint of `smallInstance()`. */
export const smallAllocation = (changes = {}) => ({
  owner: [0, null, 1],
  pairPower: [0.1, 0, 0.2],
  cellularPower: [0.5, 1, 0.25],
  split: [0.5, 0.8],
  ...changes,
});

function assertInputError(error, pattern) {
  if (!(error instanceof InputError)) throw error;
  assert.match(error.message, pattern, `"${error.message}" does not match ${pattern}`);
}

export function assertRefuses(action, pattern) {
  try {
    action();
  } catch (error) {
    return assertInputError(error, pattern);
  }
  assert.unreachable(`accepted, but expected ${pattern}`);
}

export function assertRejects(promise, pattern) {
  return promise.then(
    () => assert.unreachable(`accepted, but expected ${pattern}`),
    (error) => assertInputError(error, pattern),
  );
}

/** `action` is given a listener, which must hear exactly these warnings. */
export function assertWarns(action, ...patterns) {
  const heard = [];
  const result = action((message) => heard.push(message));
  assert.is(heard.length, patterns.length, heard.join("\n"));
  patterns.forEach((pattern, k) => assert.match(heard[k], pattern, heard[k]));
  return result;
}

export function assertNear(actual, expected, relative = 1e-12) {
  assert.ok(Math.abs(actual - expected) <= relative * Math.abs(expected), `${actual} is not near ${expected}`);
}

const scratchPaths = [];
process.once("exit", () => scratchPaths.forEach((path) => rmSync(path, { recursive: true, force: true })));

/** A folder that lasts until the process ends. `write` puts a file in it and gives its path. */
export function scratchFolder() {
  const path = mkdtempSync(join(tmpdir(), "swipt-d2d-"));
  scratchPaths.push(path);
  const write = (name, content) => {
    const isRaw = typeof content === "string" || content instanceof Uint8Array;
    writeFileSync(join(path, name), isRaw ? content : JSON.stringify(content));
    return join(path, name);
  };
  return { path, write };
}

/** A version 1 .npy file, as `numpy.save` lays it out. */
export function npyFile(type, shape, data, byColumn = false) {
  const header = `{'descr': '${type}', 'fortran_order': ${byColumn ? "True" : "False"}, 'shape': (${shape}), }`;
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\0\x76\0${header.padEnd(117)}\n`, "latin1"),
    new Uint8Array(data.buffer),
  ]);
}
