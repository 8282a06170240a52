// Finds, for the rules of `warning-rules.ts`, what only several keys together show.
import type { Warn } from "../problem/errors.js";
import { isFair } from "../problem/instance.js";
import type { Problem } from "../problem/problem.js";
import { doubt } from "./plausible.js";
import { isWithin, RULES } from "./warning-rules.js";

function pairsWith(count: number, isChosen: (i: number) => boolean): number[] {
  const pairs: number[] = [];
  for (let i = 0; i < count; i++) if (isChosen(i)) pairs.push(i);
  return pairs;
}

/** `hasFading` says that the gains are known to be no means. */
export function doubtTerms(
  given: { powerLevels?: unknown; minChannels?: unknown },
  { objective, pairs, cellular }: Pick<Problem, "objective" | "pairs" | "cellular">,
  warn: Warn,
  hasFading = false,
): void {
  for (const [key, { maxOutage, sinrFloor }, noun, floors] of [
    ["pairs", pairs, "pair", "minSinr and minLinkRate"],
    ["cellular", cellular, "cellular user", "minSinr and minRate"],
  ] as const) {
    doubt(RULES.outage, { noun, floors, maxOutage, sinrFloor, hasFading }, `${key}.maxOutage`, warn);
  }
  const { maxPower: caps, powerLevels: levels, maxChannels, minSinr, minRate } = pairs;
  if (levels.length > 0 && caps.length > 0) {
    doubt(RULES.powerLevels, { given: given.powerLevels, levels, caps }, "pairs.powerLevels", warn);
  }
  if (isFair(objective)) {
    for (const [field, lack, lacks] of [
      ["pairs.maxPower", "no power to send at", (i: number) => caps[i] === 0 || !isWithin(levels[0] ?? 0, caps[i])],
      ["pairs.maxChannels", "no channel", (i: number) => maxChannels[i] === 0],
    ] as const) {
      doubt(RULES.rateless, { objective, lack, pairs: pairsWith(caps.length, lacks) }, field, warn);
    }
  } else if (given.minChannels === undefined) {
    const exempt = pairsWith(caps.length, (i) => minSinr[i] > 0 && minRate[i] === 0);
    doubt(RULES.minSinr, exempt, "pairs.minSinr", warn);
  }
}

/** `isDiagonal` says that the pairs' own gains were taken from `pairToPair`. */
export function doubtDirectGains({ objective, pairCount, gains }: Problem, isDiagonal: boolean, warn: Warn): void {
  if (!gains.pair.includes(0)) return;
  const depth = gains.pair.length / pairCount;
  const pairs = pairsWith(pairCount, (i) => !gains.pair.subarray(i * depth, (i + 1) * depth).some(Boolean));
  const field = isDiagonal ? "gains.pairToPair" : "gains.pair";
  if (pairs.length === pairCount) doubt(RULES.diagonal, isDiagonal && gains.pairToPair.some(Boolean), field, warn);
  else if (isFair(objective)) doubt(RULES.rateless, { objective, pairs, lack: "no direct gain" }, field, warn);
}
