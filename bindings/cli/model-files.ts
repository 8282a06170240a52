import type { ModelPieces } from "../export/nl.js";
import { writeAtomically } from "../files/write.js";

/** Writes STEM.nl, STEM.col and STEM.row, and gives their paths. */
export function writeModel(stem: string, model: ModelPieces): string[] {
  return Object.entries(model).map(([extension, pieces]) => {
    writeAtomically(`${stem}.${extension}`, pieces);
    return `${stem}.${extension}`;
  });
}
