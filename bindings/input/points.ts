import { InputError, show } from "../problem/errors.js";
import type { AnyInstance, Point, Positions } from "../problem/instance.js";
import { asRows, isList, type List } from "./lists.js";

/** In metres; far beyond any cell. */
export const MAX_DISTANCE = 1e9;

const isCoordinate = (value: unknown): boolean => typeof value === "number" && Math.abs(value) <= MAX_DISTANCE;

/** Checks a list of points without copying it. With `gaps`, an entry may be null. */
export function checkPoints(list: List, field: string, gaps: boolean): ArrayLike<Point | null> {
  const rows = asRows(list);
  for (let k = 0; k < rows.length; k++) {
    const row = rows[k];
    if (isList(row) ? row.length === 2 && isCoordinate(row[0]) && isCoordinate(row[1]) : gaps && row === null) continue;
    const got = isList(row) && row.length <= 3 ? `[${Array.from(row, show).join(", ")}]` : show(row);
    throw new InputError(`${field}[${k}]`, `expected [x, y] in metres, got ${got}`);
  }
  return rows as ArrayLike<Point | null>;
}

/** The positions of a valid instance, for its map. */
export function positionsOf({ positions }: Pick<AnyInstance, "positions">): Positions {
  if (!positions) throw new InputError("positions", "is missing, and a map of the cell needs it");
  const read = (key: keyof Positions): Point[] => Array.from(checkPoints(positions[key] ?? [], key, false)) as Point[];
  return { transmitters: read("transmitters"), receivers: read("receivers"), cellular: read("cellular") };
}
