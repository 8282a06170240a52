// Writes the drops of `generate --drops`.
import { packBatch } from "../../files/packed-batch.js";
import { checkWritable } from "../../files/write.js";
import { ARRAY_WRITERS } from "../../files/writers/index.js";
import { InputError } from "../../problem/errors.js";
import { drawBatch, drawKth } from "../../scenario/batch.js";
import type { Settings } from "../../scenario/settings.js";
import { emit } from "../output.js";
import { save } from "../save.js";
import { formatOf } from "./format.js";

function* linesOf(settings: Settings, count: number): Generator<string> {
  for (let k = 0; k < count; k++) yield `${JSON.stringify(drawKth(settings, k))}\n`;
}

export async function writeDrops(settings: Settings, count: number, out = "-"): Promise<void> {
  if (count < 1) throw new InputError("--drops", "expected 1 or more, got 0");
  if (!Number.isSafeInteger(settings.seed + count - 1)) {
    throw new InputError("--seed", `is too large for ${count} drops, since drop k has the seed seed + k`);
  }
  const format = formatOf(out, ["npz", "mat"]);
  if (format === "jsonl") return emit(linesOf(settings, count), out);
  checkWritable(out);
  const { terms, gains } = drawBatch(settings, count, "--drops");
  await save(out, await ARRAY_WRITERS[format](packBatch(terms, gains)));
}
