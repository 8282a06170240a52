import { parseInstance } from "../../input/instance.js";
import { checkSolve } from "../../methods/solve.js";
import { InputError } from "../../problem/errors.js";
import { maxHarvest } from "../../problem/harvester.js";
import type { Problem } from "../../problem/problem.js";
import type { Settings } from "../../scenario/settings.js";
import { type DropGains, instanceAt } from "./drop.js";
import { MAX_KEPT_CHANNELS } from "./limits.js";
import { nameOfPoint, type Plan } from "./plan.js";

function checkKeptChannels({ points }: Plan): void {
  const count = points
    .flatMap(({ settingsOf }) => settingsOf)
    .reduce((sum, { layout }) => sum + layout.cellularCount, 0);
  if (count <= MAX_KEPT_CHANNELS) return;
  throw new InputError(
    "allocations",
    `would keep ${count} channels a drop, above the limit of ${MAX_KEPT_CHANNELS}; split the study`,
  );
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
export function checkRunnable(plan: Plan, firstGains?: DropGains): void {
  if (plan.study.allocations) checkKeptChannels(plan);
  plan.points.forEach(({ settingsOf }, point) => {
    const problems = new Map<Settings, Problem>();
    plan.series.forEach(({ name, options }, s) => {
      if (!options) return;
      const settings = settingsOf[s];
      try {
        const problem = problems.get(settings) ?? parseInstance(instanceAt(plan, 0, settings, firstGains));
        problems.set(settings, problem);
        if (plan.batch) checkHarvester(problem);
        checkSolve(problem, options);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        const where = plan.axes.length > 0 ? ` at ${nameOfPoint(plan, point)}` : "";
        throw new InputError(`methods[${s}]`, `${name} can solve no drop${where}: ${error.message}`);
      }
    });
  });
}
