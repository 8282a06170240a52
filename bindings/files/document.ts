import { InputError, type Warn } from "../problem/errors.js";
import { nameOf, readBytes } from "./bytes.js";
import { decodeText } from "./decode.js";
import { parseJson } from "./json.js";

/**
 * Reads a JSON or YAML file in any common encoding; `-` is standard input. Without a telling extension, text that
 * opens with a bracket is JSON. Throws an `InputError` that names the file and the line.
 */
export async function readDocument(path: string, warn?: Warn): Promise<unknown> {
  const name = nameOf(path);
  const text = decodeText(await readBytes(path), name, warn);
  const isJson = /\.json$/i.test(path) || (!/\.ya?ml$/i.test(path) && /^\s*[{[]/.test(text));
  return isJson ? parseJson(text, name) : (await import("./yaml.js")).parseYaml(text, name);
}

/** Runs a check of a file's contents, and puts the file's name before the field of any `InputError`. */
export function inFile<T>(path: string, check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${nameOf(path)}: ${error.field}`, error.detail) : error;
  }
}
