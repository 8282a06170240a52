// Each SIMD kernel against plain JavaScript and against scalar WASM, on the same links.
import { readFileSync } from "node:fs";
import { compileAssembly } from "../../scripts/compile-assembly.js";
import { inTurns, mapValues, median, secondsPerCall } from "../measure.js";
import { target } from "../part.js";
import { COLUMNS, fillLinks, PRICE_OUTPUTS, RATE_OUTPUTS } from "./links.js";
import * as plain from "./plain.js";

/** Few enough to stay in the first-level cache, as a 5 x 30 cell's do. */
const LINKS = 150;
/** Passes in one timed call, so that the call itself counts for little. */
const PASSES = 20;
const TURNS = 15;

const tableOf = (columnAt) => Object.fromEntries(COLUMNS.map((name, n) => [name, columnAt(n)]));

async function loadWasm(name, flags, seed) {
  const binary = `build/bench-${name}.wasm`;
  await compileAssembly([`bench/assembly/${name}.ts`, "--binaryFile", binary, ...flags]);
  const { exports } = (await WebAssembly.instantiate(readFileSync(binary), { env: { abort() {} } })).instance;
  const table = () => tableOf((n) => new Float64Array(exports.memory.buffer, exports.column(n), LINKS));
  exports.reserve(LINKS);
  fillLinks(table(), seed);
  exports.prepare?.(LINKS);
  return { ...exports, results: () => (exports.publish?.(), table()) };
}

function loadPlain(seed) {
  const table = tableOf(() => new Float64Array(LINKS));
  fillLinks(table, seed);
  return { rate: () => plain.rate(table), price: () => plain.price(table), results: () => table };
}

/** The contenders must compute the same thing. The powers of a link that cannot be used mean nothing. */
function assertAgreement(reference, table, name) {
  for (const output of [...RATE_OUTPUTS, ...PRICE_OUTPUTS]) {
    reference[output].forEach((expected, k) => {
      const unused = reference.quietValue[k] === -Infinity && /^(quiet|loud)[PQR]/.test(output);
      const actual = table[output][k];
      if (unused || actual === expected || Math.abs(actual - expected) <= 1e-7 * (1 + Math.abs(expected))) return;
      throw new Error(`${name} gives ${actual} for ${output}[${k}], and JavaScript ${expected}`);
    });
  }
}

function nanosecondsPerLink(kernels) {
  const samples = inTurns(kernels, TURNS, (kernel) =>
    secondsPerCall(() => {
      for (let pass = 0; pass < PASSES; pass++) kernel();
    }),
  );
  return mapValues(samples, (seconds) => (1e9 * median(seconds)) / (PASSES * LINKS));
}

export async function benchKernels({ seed }) {
  const js = loadPlain(seed);
  const scalar = await loadWasm("scalar", ["--disable", "simd"], seed);
  const simd = await loadWasm("simd", [], seed);
  const rate = nanosecondsPerLink({ javascript: js.rate, scalarWasm: scalar.rate, simd: simd.rate });
  const { rough, ...price } = nanosecondsPerLink({
    javascript: js.price,
    scalarWasm: scalar.price,
    simd: simd.price,
    rough: simd.priceRoughly,
  });
  assertAgreement(js.results(), scalar.results(), "scalar WASM");
  simd.priceRoughly();
  assertAgreement(js.results(), simd.results(), "SIMD with the short logarithm");
  simd.price();
  assertAgreement(js.results(), simd.results(), "SIMD");
  const rows = [
    { kernel: "rate and gradient", ...rate },
    { kernel: "link pricing", ...price, simd: rough },
    { kernel: "link pricing, precise logarithm", ...price },
  ];
  return {
    title: "Kernels, in ns a link",
    rows,
    targets: rows.flatMap(({ kernel, javascript, scalarWasm, simd }) => [
      target(`${kernel}: JavaScript over SIMD`, javascript / simd, ">=", 3),
      target(`${kernel}: scalar WASM over SIMD`, scalarWasm / simd, ">=", 1.5),
    ]),
  };
}
