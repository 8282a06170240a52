import { parseInstance } from "../input/instance.js";
import type { Allocation } from "../problem/allocation.js";
import { InputError, show } from "../problem/errors.js";
import type { AnyInstance } from "../problem/instance.js";
import { formulate } from "./formulation.js";
import { type ExportedModel, writeNl } from "./nl.js";
import { parseSolution } from "./solution.js";

/** The instance as a MINLP in AMPL's .nl text format. The model maximises `value` / `bandwidth`. */
export function exportModel(instance: AnyInstance): ExportedModel {
  const { nl, col, row } = writeNl(formulate(parseInstance(instance)).model);
  return { nl: [...nl].join(""), col: [...col].join(""), row: [...row].join("") };
}

/** The allocation in the text of a solver's .sol file for that model, or null if it has none. `evaluate` judges it. */
export function readSolution(instance: AnyInstance, sol: string): Allocation | null {
  if (typeof sol !== "string") throw new InputError("solution", `expected the text of a .sol file, got ${show(sol)}`);
  return parseSolution(parseInstance(instance), sol).allocation;
}
