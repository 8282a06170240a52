// Writes the drops of `generate --drops`.
import { packBatch } from "../../files/packed-batch.js";
import { writeAtomically } from "../../files/write.js";
import { ARRAY_WRITERS } from "../../files/writers/index.js";
import { InputError, show } from "../../problem/errors.js";
import { drawBatch, drawKth } from "../../scenario/batch.js";
import type { Settings } from "../../scenario/settings.js";
import { emit } from "../output.js";

function* linesOf(settings: Settings, count: number): Generator<string> {
  for (let k = 0; k < count; k++) yield `${JSON.stringify(drawKth(settings, k))}\n`;
}

export async function writeDrops(settings: Settings, count: number, out = "-"): Promise<void> {
  if (count < 1) throw new InputError("--drops", "expected 1 or more, got 0");
  if (!Number.isSafeInteger(settings.seed + count - 1)) {
    throw new InputError("--seed", `is too large for ${count} drops, since drop k has the seed seed + k`);
  }
  const extension = /\.(\w+)$/.exec(out)?.[1].toLowerCase() ?? "jsonl";
  if (["jsonl", "ndjson"].includes(extension)) return emit(linesOf(settings, count), out);
  if (extension !== "npz" && extension !== "mat") {
    throw new InputError("--out", `with --drops, expected a name that ends in .jsonl, .npz or .mat, got ${show(out)}`);
  }
  const { terms, gains } = drawBatch(settings, count, "--drops");
  writeAtomically(out, await ARRAY_WRITERS[extension](packBatch(terms, gains)));
}
