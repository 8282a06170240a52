// A batch in one file of arrays: each gain under its own name, and in `terms` the rest of the instance,
// with any gain's unit and order.
import { isRecord } from "../input/lists.js";
import { InputError } from "../problem/errors.js";
import { GAIN_NAMES } from "../problem/instance.js";
import type { NdArray, OutputArray } from "./formats/array.js";
import { readArrays } from "./formats/arrays.js";
import { parseJson } from "./formats/json.js";

/** `terms` is JSON, as the codes of its UTF-8 bytes, since every format of arrays can hold numbers. */
export function packBatch(terms: object, gains: Record<string, NdArray>): Record<string, OutputArray> {
  const codes = Int32Array.from(Buffer.from(JSON.stringify(terms)));
  return { ...gains, terms: { shape: [codes.length], data: codes } };
}

/** Gives an instance with `dropAxis`. */
export async function readPackedBatch(path: string): Promise<Record<string, unknown>> {
  const arrays = await readArrays(path, ["terms", ...GAIN_NAMES]);
  const codes = arrays.get("terms");
  const terms = codes && parseJson(Buffer.from(Uint8Array.from(codes.data)).toString(), `${path}: terms`);
  if (!isRecord(terms)) {
    const mend = 'name it as the "file" of each gain in an instance with "dropAxis"';
    throw new InputError(path, `has no "terms" as \`generate --drops\` writes them; for gains alone, ${mend}`);
  }
  arrays.delete("terms");
  const wrappers = isRecord(terms.gains) ? terms.gains : {};
  const gainOf = (name: string, { imaginary, ...stack }: NdArray): object =>
    Object.assign({}, wrappers[name], { values: { ...stack, imag: imaginary } });
  return { ...terms, gains: Object.fromEntries(Array.from(arrays, ([name, array]) => [name, gainOf(name, array)])) };
}
