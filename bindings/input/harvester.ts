import { counted, InputError, show } from "../problem/errors.js";
import type { Harvester } from "../problem/harvester.js";
import { MAX_TABLE_POINTS } from "../problem/limits.js";
import { asRows, isList, type List } from "./lists.js";
import type { CheckedHarvester } from "./schema.js";
import { readShare } from "./ratios.js";
import { readQuantity } from "./units.js";

/** Past this steepness x midpoint, the logistic curve is a step that doubles cannot invert. Fits give 1 to 10. */
const STEEPEST = 1e5;

function readTable(list: List, field: string): [number, number][] {
  const rows = asRows(list);
  if (rows.length === 0 || rows.length > MAX_TABLE_POINTS) {
    throw new InputError(field, `expected 1 to ${MAX_TABLE_POINTS} points, got ${rows.length}`);
  }
  let [lastInput, lastOutput] = [-1, 0];
  return Array.from(rows, (row, k) => {
    const place = `${field}[${k}]`;
    if (!isList(row) || row.length !== 2) throw new InputError(place, "expected two powers, [input, output]");
    const [input, output] = [0, 1].map((axis) => readQuantity(row[axis], "power", `${place}[${axis}]`));
    if (output > input) throw new InputError(place, "the output is above the input; a point is [input, output] in W");
    if (input <= lastInput) throw new InputError(place, "the inputs must rise from point to point");
    if (output < lastOutput) throw new InputError(place, "the output falls here; end the table at its peak");
    [lastInput, lastOutput] = [input, output];
    return [input, output];
  });
}

export function readHarvester(given: CheckedHarvester, field: string): Harvester {
  const power = (value: unknown, key: string): number => readQuantity(value, "power", `${field}.${key}`);
  switch (given.model) {
    case "linear":
      return { model: "linear", efficiency: readShare(given.efficiency, `${field}.efficiency`) };
    case "saturating":
      return {
        model: "saturating",
        efficiency: readShare(given.efficiency, `${field}.efficiency`),
        sensitivity: power(given.sensitivity, "sensitivity"),
        saturation: power(given.saturation, "saturation"),
      };
    case "logistic": {
      const midpoint = power(given.midpoint, "midpoint");
      if (given.steepness * midpoint > STEEPEST) {
        throw new InputError(`${field}.steepness`, `steepness (in 1/W) x midpoint must be at most ${STEEPEST}`);
      }
      const saturation = power(given.saturation, "saturation");
      return { model: "logistic", saturation, steepness: given.steepness, midpoint };
    }
    case "table":
      return { model: "table", points: readTable(given.points, `${field}.points`) };
  }
}

const NO_HARVESTER: Harvester = { model: "linear", efficiency: 0 };

/** One harvester for each pair. */
export function readHarvesters(
  given: CheckedHarvester | CheckedHarvester[] | undefined,
  pairCount: number,
): Harvester[] {
  if (given === undefined) return new Array<Harvester>(pairCount).fill(NO_HARVESTER);
  if (!Array.isArray(given)) return new Array<Harvester>(pairCount).fill(readHarvester(given, "harvester"));
  if (given.length !== pairCount) {
    throw new InputError("harvester", `lists ${counted(given.length, "harvester")} for ${counted(pairCount, "pair")}`);
  }
  return given.map((each, i) => readHarvester(each, `harvester[${i}]`));
}
