// Batches of drawn cells, and the same drops one by one.
import { generate } from "swipt-d2d";

/** Square, so that a transposed gain would fit, and go unseen by all but a comparison of results. */
export function drawDrops(
  count,
  scenario = { pairCount: 3, cellularCount: 3, pairs: { minHarvest: 3e-4, minRate: 0 } },
) {
  return Array.from({ length: count }, (_, k) => {
    const instance = JSON.parse(JSON.stringify(generate({ ...scenario, seed: k + 1 })));
    delete instance.positions;
    delete instance.description;
    return instance;
  });
}

/** Lists of one shape, stacked along a new last axis. */
export const stackLast = (items) =>
  Array.isArray(items[0]) ? items[0].map((_, k) => stackLast(items.map((item) => item[k]))) : items;

/** The drops as one instance, whose gains are nested lists passed through `wrap`. */
export function stackDrops(drops, dropAxis, wrap = (nested) => nested) {
  const gains = Object.keys(drops[0].gains).map((name) => {
    const items = drops.map(({ gains }) => gains[name]);
    return [name, wrap(dropAxis === "first" ? items : stackLast(items), name)];
  });
  return { ...drops[0], dropAxis, gains: Object.fromEntries(gains) };
}

export function flatStack(nested) {
  const shape = [];
  for (let list = nested; Array.isArray(list); list = list[0]) shape.push(list.length);
  return { shape, data: Float64Array.from(nested.flat(Infinity)) };
}

export const rowOf = ({ shape, data }, k) => Array.from(data.slice(k * shape[1], (k + 1) * shape[1]));
