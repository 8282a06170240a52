import type { ModelPieces } from "../export/nl.js";
import { save } from "./save.js";

/** Writes STEM.nl, STEM.col and STEM.row, and gives their paths. */
export async function writeModel(stem: string, model: ModelPieces): Promise<string[]> {
  for (const [extension, pieces] of Object.entries(model)) await save(`${stem}.${extension}`, pieces);
  return Object.keys(model).map((extension) => `${stem}.${extension}`);
}
