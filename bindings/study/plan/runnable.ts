import { parseInstance, readSharing } from "../../input/instance.js";
import { checkSolve } from "../../methods/solve.js";
import { sharesChannels } from "../../problem/allocation.js";
import { InputError } from "../../problem/errors.js";
import { maxHarvest } from "../../problem/harvester.js";
import type { Problem } from "../../problem/problem.js";
import type { Settings } from "../../scenario/settings.js";
import { instanceAt } from "./drop.js";
import type { GivenDrops } from "./given-drops.js";
import { MAX_KEPT_POWERS } from "./limits.js";
import { BOUND, nameOfPoint, type Plan } from "./plan.js";

/** An allocation has a power for each channel or, where pairs may share, for each pair on each channel. */
function powersOf({ layout, demands }: Settings): number {
  const { pairCount, cellularCount, channelCount = cellularCount || 1 } = layout;
  return sharesChannels(readSharing(cellularCount > 0, demands)) ? pairCount * channelCount : channelCount;
}

function checkKeptPowers({ points }: Plan): void {
  const count = points.flatMap(({ settingsOf }) => settingsOf).reduce((sum, settings) => sum + powersOf(settings), 0);
  if (count <= MAX_KEPT_POWERS) return;
  throw new InputError(
    "allocations",
    `would keep ${count} powers a drop, above the limit of ${MAX_KEPT_POWERS}; split the study`,
  );
}

/** Without the gains between pairs, sharing a channel would seem to cost nothing. */
function checkCrossGains({ points }: Plan): void {
  const shares = ({ layout, demands }: Settings): boolean =>
    layout.pairCount > 1 && sharesChannels(readSharing(layout.cellularCount > 0, demands));
  if (points.some(({ settingsOf }) => settingsOf.some(shares))) {
    throw new InputError("batch", "has no gains.pairToPair, through which pairs that may share a channel interfere");
  }
}

/** A batch without a harvester has one of efficiency 0, for an axis to change. */
function checkHarvester({ pairs }: Problem): void {
  if (pairs.harvester.some((harvester, i) => pairs.minHarvest[i] > 0 && maxHarvest(harvester) === 0)) {
    throw new InputError("harvester", "is missing, but pairs.minHarvest asks for a harvest; add one to the scenario");
  }
}

/**
 * Refuses a study in which a method would refuse every drop of some point, which would look like an outage of 100%.
 * Methods refuse sizes, objectives and limits, so the first drop speaks for all.
 */
export function checkRunnable(plan: Plan, given?: GivenDrops): void {
  if (plan.study.allocations) checkKeptPowers(plan);
  if (given && !given.hasCrossGains) checkCrossGains(plan);
  const first = given?.dropAt(0);
  plan.points.forEach(({ settingsOf }, point) => {
    const problems = new Map<Settings, Problem>();
    plan.series.forEach(({ name, options = name === BOUND ? {} : undefined }, s) => {
      if (!options) return;
      const settings = settingsOf[s];
      try {
        const problem = problems.get(settings) ?? parseInstance(instanceAt(plan, 0, settings, first));
        problems.set(settings, problem);
        if (plan.batch) checkHarvester(problem);
        checkSolve(problem, options);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        const where = plan.axes.length > 0 ? ` at ${nameOfPoint(plan, point)}` : "";
        if (name === BOUND) throw new InputError("bound", `can be proved on no drop${where}: ${error.message}`);
        throw new InputError(`methods[${s}]`, `${name} can solve no drop${where}: ${error.message}`);
      }
    });
  });
}
