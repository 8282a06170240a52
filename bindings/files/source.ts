// A file that an instance names: an array, or a table.
import { existsSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import type * as v from "valibot";
import type { ValuesFile } from "../input/gain-file.js";
import { isRecord } from "../input/lists.js";
import { validateDocument } from "../input/validate.js";
import { InputError, type Warn } from "../problem/errors.js";
import type { NdArray } from "./formats/array.js";
import { chooseArray, isZip, withVariables } from "./formats/arrays.js";
import { nameOf, readBytes } from "./bytes.js";
import { decodeText } from "./formats/decode.js";
import type { Sheet, TableHints } from "./formats/rows.js";

export type Source = Sheet | { place: string; name: string; array: NdArray };

/** Relative to the instance's folder. A path written on Windows works elsewhere too. */
function locate(file: string, instancePath: string): string {
  const path = isAbsolute(file) ? file : join(dirname(instancePath), file);
  if (path === "-") return "./-";
  return existsSync(path) ? path : path.replaceAll("\\", "/");
}

function refuseOptions(options: ValuesFile, keys: (keyof ValuesFile)[], place: string, what: string): void {
  const key = keys.find((each) => options[each] !== undefined);
  if (key) throw new InputError(place, `is ${what}, so "${key}" does not apply to it`);
}

/** The files of one instance. Several gains often share a file, which is then read once. */
export class Sources {
  private last?: { path: string; bytes: Buffer };

  constructor(
    private readonly instancePath: string,
    private readonly warn?: Warn,
  ) {}

  /** The checked entry, if `given` names a file. */
  entry<Entry>(schema: v.GenericSchema<Entry>, given: unknown, field: string): Entry | undefined {
    if (!isRecord(given) || !("file" in given)) return undefined;
    try {
      return validateDocument(schema, given, field);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`${nameOf(this.instancePath)}: ${field}.${error.field}`, error.detail);
    }
  }

  /** Among several arrays or sheets, the one named `usualName` needs no option. */
  async open(options: ValuesFile, usualName: string, tableHints: TableHints): Promise<Source> {
    const place = locate(options.file, this.instancePath);
    if (this.last?.path !== place) this.last = { path: place, bytes: await readBytes(place) };
    const { bytes } = this.last;
    const { variable } = options;
    const chosen = await withVariables(bytes, place, (all) => chooseArray(all, place, { variable, usualName }));
    if (chosen) {
      refuseOptions(options, ["sheet", "column"], place, "a file of arrays");
      return { place, ...chosen };
    }
    const hints = { ...tableHints, decimal: options.decimal, sheet: options.sheet ?? variable };
    if (isZip(bytes)) return (await import("./formats/xlsx.js")).parseXlsx(bytes, place, hints, usualName);
    refuseOptions(options, ["sheet", "variable"], place, "one table");
    // Digits are the same in every code page, so a doubt about it needs no warning.
    return (await import("./formats/csv.js")).parseCsv(decodeText(bytes, place), place, hints, this.warn);
  }
}
