import type { ExportedModel } from "../export/nl.js";
import { save } from "./save.js";

/** Writes STEM.nl, STEM.col and STEM.row, and gives their paths. */
export async function writeModel(stem: string, model: ExportedModel): Promise<string[]> {
  for (const [extension, text] of Object.entries(model)) await save(`${stem}.${extension}`, text);
  return Object.keys(model).map((extension) => `${stem}.${extension}`);
}
