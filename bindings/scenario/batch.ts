import { shapeOf, sizeOf } from "../input/lists.js";
import { InputError } from "../problem/errors.js";
import { drawInstance, type DrawnTerms, type GeneratedInstance, termsOf } from "./generate.js";
import type { Settings } from "./settings.js";

export type Grid = readonly (number | readonly (number | readonly number[])[])[];

export interface DrawnBatch {
  /** All that the drops share. */
  terms: DrawnTerms & { dropAxis: "first" };
  gains: Record<string, { shape: number[]; data: Float64Array }>;
}

/** Drop k has the seed `seed + k`. */
export const drawKth = (settings: Settings, k: number): GeneratedInstance =>
  drawInstance({ ...settings, seed: settings.seed + k });

/** Stacks the gains of `count` drops. `field` is what messages call the count. A batch has no positions. */
export function drawBatch(
  settings: Settings,
  count: number,
  field: string,
  onDrop?: (done: number) => void,
): DrawnBatch {
  const gains: DrawnBatch["gains"] = {};
  const stackFor = (grid: Grid): DrawnBatch["gains"][string] => {
    const shape = [count, ...shapeOf(grid)];
    try {
      return { shape, data: new Float64Array(sizeOf(shape)) };
    } catch {
      throw new InputError(field, `${count} drops do not fit in memory; draw them in parts, each in its own stream`);
    }
  };
  for (let k = 0; k < count; k++) {
    for (const [name, grid] of Object.entries(drawKth(settings, k).gains) as [string, Grid][]) {
      const values = grid.flat(2);
      (gains[name] ??= stackFor(grid)).data.set(values, k * values.length);
    }
    onDrop?.(k + 1);
  }
  return { terms: { ...termsOf(settings), dropAxis: "first" }, gains };
}
