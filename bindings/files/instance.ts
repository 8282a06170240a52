import { existsSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { InputError, type Warn } from "../problem/errors.js";
import { GAIN_NAMES, type Gain, type GainName, type Instance, INSTANCE_FORMAT } from "../problem/instance.js";
import { isRecord } from "../input/lists.js";
import { parseInstance } from "../input/instance.js";
import type { Problem } from "../problem/problem.js";
import type { GainFile } from "../input/gain-file.js";
import { instanceSchema } from "../input/schema.js";
import { checkFormat, validate } from "../input/validate.js";
import { readBytes } from "./bytes.js";
import { decodeText } from "./decode.js";
import { inFile, readDocument } from "./document.js";
import { isNpy, parseNpy } from "./npy.js";

/** Relative to the instance's folder. A path written on Windows works elsewhere too. */
function locate(file: string, instancePath: string): string {
  const path = isAbsolute(file) ? file : join(dirname(instancePath), file);
  if (path === "-") return "./-";
  return existsSync(path) ? path : path.replaceAll("\\", "/");
}

async function readGain(path: string, name: GainName, options: GainFile): Promise<Gain> {
  const bytes = await readBytes(path);
  if (isNpy(bytes)) return { values: parseNpy(bytes, path), unit: options.unit };
  if (/\.npy$/i.test(path)) throw new InputError(path, "is not in .npy format; write it with numpy.save");
  const { parseCsv } = await import("./csv.js");
  // A CSV file's labels are dropped, so a doubt about its code page is no concern.
  const values = parseCsv(decodeText(bytes, path), path, options, name === "pairToPair");
  return { values, unit: options.unit };
}

/** Reads and validates an instance file, with the gain files that it names. */
export async function loadInstance(path: string, warn?: Warn): Promise<{ instance: Instance; problem: Problem }> {
  const document = await readDocument(path, warn);
  const { gains } = inFile(path, () => {
    checkFormat(document, INSTANCE_FORMAT);
    return validate(instanceSchema, document, "instance");
  });
  const instance = document as Instance;
  const sources = new Map<string, string>();
  for (const name of GAIN_NAMES) {
    const gain = gains[name];
    if (!isRecord(gain) || !("file" in gain)) continue;
    const options = gain as GainFile;
    instance.gains[name] = await readGain(locate(options.file, path), name, options);
    sources.set(name, options.file);
  }
  const problem = inFile(path, () => {
    try {
      return parseInstance(instance, warn);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const source = sources.get(/^gains\.(\w+)/.exec(error.field)?.[1] ?? "");
      const sized = [...sources].filter(([name]) => error.detail.includes(`gains.${name} has`));
      const origins = sized.map(([name, file]) => `; gains.${name} is read from ${file}`).join("");
      throw new InputError(source ? `${error.field} (in ${source})` : error.field, error.detail + origins);
    }
  });
  return { instance, problem };
}

/**
 * Reads a JSON or YAML instance, with the CSV and .npy files that it names, ready for `solve`.
 * Throws an `InputError`; `warn` hears of values that are valid but look like slips.
 */
export async function readInstance(path: string, warn?: Warn): Promise<Instance> {
  return (await loadInstance(path, warn)).instance;
}
