import type { Plan } from "../plan/plan.js";

/** The first columns of every table: which method, at which point. */
export interface Place {
  /** The number, from 0, of this combination of the axes' values. The first axis varies fastest. */
  point: number;
  /** Each axis's value, by its parameter. */
  parameters: Record<string, number | string>;
  /** The method's label, or `bound`. */
  method: string;
}

export function placeOf({ axes, points, series }: Plan, point: number, s: number): Place {
  const { indices } = points[point];
  const parameters = Object.fromEntries(axes.map(({ parameter, cells }, a) => [parameter, cells[indices[a]]]));
  return { point, parameters, method: series[s].name };
}

export function placeOfSlot(plan: Plan, slot: number): Place {
  return placeOf(plan, Math.floor(slot / plan.series.length), slot % plan.series.length);
}
