// Calls that draw cells from a scenario, with their gains as arrays.
import { shapeOf } from "../input/lists.js";
import { counted, InputError, show, type Warn } from "../problem/errors.js";
import { drawBatch, type Grid } from "../scenario/batch.js";
import { drawInstance } from "../scenario/generate.js";
import { parseScenario, type Settings } from "../scenario/settings.js";
import type { Call } from "./call.js";
import { Tensor, withLists } from "./tensor.js";

function tensorsOf(grids: object, make: (grid: Grid) => Tensor): Record<string, Tensor> {
  return Object.fromEntries(Object.entries(grids).map(([name, grid]) => [name, make(grid as Grid)]));
}

export const generate: Call = ({ scenario }, { warn }) => {
  const instance = drawInstance(parseScenario(withLists(scenario), warn));
  const tensorOf = (grid: Grid): Tensor => new Tensor(shapeOf(grid), new Float64Array(grid.flat(2)));
  return {
    ...instance,
    gains: tensorsOf(instance.gains, tensorOf),
    positions: tensorsOf(instance.positions, tensorOf),
  };
};

const REMEMBERED_BATCHES = 1000;
/** The seeds of this client's earlier batches, by what else their gains depend on. */
const drawnSeeds = new Map<string, { first: number; count: number }[]>();

/** The same first seed asks for the same drops. Another one is meant to give other drops, and may not. */
function warnOfSharedDrops({ seed, stream, layout, propagation }: Settings, count: number, warn: Warn): void {
  const key = JSON.stringify([stream, layout, propagation]);
  const earlier = drawnSeeds.get(key) ?? [];
  for (const batch of earlier) {
    const shared = Math.min(batch.first + batch.count, seed + count) - Math.max(batch.first, seed);
    if (batch.first === seed || shared <= 0) continue;
    warn(
      `seed: this batch shares ${counted(shared, "drop")} with the one from seed ${batch.first}, since drop k has the seed seed + k; for independent drops, give it another stream, such as stream=${stream + 1}`,
    );
    break;
  }
  earlier.push({ first: seed, count });
  drawnSeeds.set(key, earlier.slice(-REMEMBERED_BATCHES));
}

/** Drop k has the seed `seed + k`. A batch has no positions. */
export const generateBatch: Call = (request, { heartbeat, warn }) => {
  const count = withLists(request.count);
  if (typeof count !== "number" || !Number.isInteger(count) || count < 1) {
    throw new InputError("count", `expected a number of drops, 1 or more, got ${show(count)}`);
  }
  const settings = parseScenario(withLists(request.scenario), warn);
  const { terms, gains } = drawBatch(settings, count, "count", (done) => heartbeat.beatIfDue({ done, total: count }));
  warnOfSharedDrops(settings, count, warn);
  const tensors = Object.entries(gains).map(([name, { shape, data }]) => [name, new Tensor(shape, data)]);
  return { ...terms, gains: Object.fromEntries(tensors) };
};
