import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import * as assert from "uvu/assert";
import { findProgram, findPython, unless } from "./requirements.js";

const EXTRAS = ["pandas", "matplotlib", "tqdm", "sklearn", "nbclient", "ipykernel"];
const fullPython = findPython("numpy", ...EXTRAS);

export const python = fullPython ?? findPython("numpy");
export const octave = findProgram("octave-cli", "octave");

export const withPython = (test) => unless(!python && "no Python on PATH has NumPy", test);
export const withExtras = (test) => unless(!fullPython && `no Python on PATH has all of ${EXTRAS.join(", ")}`, test);
export const withOctave = (test) => unless(!octave && "Octave is not on PATH", test);

/** An environment in which Python imports the checkout's package. */
export const PYTHON_ENV = { ...process.env, PYTHONPATH: resolve("bindings/python"), PYTHONDONTWRITEBYTECODE: "1" };

/** Gives what the program printed, and fails with all of it unless the program succeeded. */
export function run(program, args, options) {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    encoding: "utf8",
    timeout: 300_000,
    ...options,
  });
  assert.is(status, 0, `${error ?? ""}${stdout}${stderr}`);
  return { stdout, stderr };
}

export const runPython = (args, options) => run(python, args, { env: PYTHON_ENV, ...options });
export const runOctave = (args, options) => run(octave, ["--norc", "--no-history", ...args], options);
