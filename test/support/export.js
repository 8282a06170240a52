import { randomVariant } from "../../bindings/soak/random-variant.js";
import { stream } from "../../bindings/soak/stream.js";

/** What each kind changes in a random cell, which has a random objective, harvester and set of limits. */
const CHANGES = {
  plain() {},
  shared(cell) {
    cell.pairsPerChannel = "any";
    const { length } = cell.pairs.maxPower;
    cell.gains.pairToPair ??= Array.from({ length }, (_, k) =>
      Array.from({ length }, (_, i) => (k === i ? 0 : cell.noise)),
    );
  },
  links(cell) {
    CHANGES.shared(cell);
    cell.channelCount = cell.gains.cellular.length;
    cell.cellular = cell.gains.cellular = cell.gains.pairToBase = cell.gains.cellularToPair = undefined;
  },
  levels(cell) {
    const cap = Math.max(...cell.pairs.maxPower);
    cell.pairs.powerLevels = [0.03 * cap, 0.3 * cap, cap];
  },
  noises(cell, random) {
    cell.pairs.noise = cell.pairs.maxPower.map(() => cell.noise * 10 ** (2 * random() - 1));
  },
  switching(cell, random) {
    cell.pairs.receiver = cell.pairs.maxPower.map((_, i) =>
      i > 0 && random() < 0.3 ? "power-splitting" : "time-switching",
    );
  },
};

export const KINDS = [
  "plain",
  "shared",
  "links",
  "levels",
  "switching",
  "shared levels",
  "shared switching",
  "levels switching",
  "noises",
  "shared switching noises",
];

/** A random cell that SCIP solves in about a second. */
export function tinyCell(kind, seed, size = { mostPairs: 2, mostUsers: 3 }) {
  const cell = randomVariant(seed, size);
  const random = stream(seed + 1);
  for (const change of kind.split(" ")) CHANGES[change](cell, random);
  return JSON.parse(JSON.stringify(cell));
}
