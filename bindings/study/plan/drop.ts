import { type DropValues, withValues } from "../../input/batch-values.js";
import { section, validate, wholeNumber } from "../../input/validate.js";
import { InputError } from "../../problem/errors.js";
import { drawInstance, type GeneratedInstance, termsOf } from "../../scenario/generate.js";
import { parseScenario, type Settings } from "../../scenario/settings.js";
import { MAX_DROPS } from "./limits.js";
import { checkStudy, type Plan, planStudy, seedOf } from "./plan.js";
import { scenarioBehind } from "./points.js";
import type { Study } from "./schema.js";

/** A drop of a batch has no positions. */
export type DropInstance = Omit<GeneratedInstance, "positions"> & Partial<Pick<GeneratedInstance, "positions">>;

/** Linear, in nested lists. */
export type DropGains = GeneratedInstance["gains"];

/** One drop of a batch: its gains, and the values that the batch gives for each drop, if any. */
export interface GivenDrop {
  gains: DropGains;
  values?: DropValues;
}

export function drawDrop(plan: Plan, drop: number, settings: Settings): GeneratedInstance {
  const { stream, layout, propagation, demands } = settings;
  return drawInstance({ seed: seedOf(plan, drop), stream, layout, propagation, demands });
}

/** `given` is this drop of the study's batch, if it has one. */
export function instanceAt(plan: Plan, drop: number, settings: Settings, given?: GivenDrop): DropInstance {
  if (!given) return drawDrop(plan, drop, settings);
  // The scenario is read anew, since a value per hertz depends on the drop's bandwidth.
  const own = given.values ? parseScenario(withValues(scenarioBehind(settings), given.values)) : settings;
  return { ...termsOf(own), gains: given.gains };
}

export function checkPlace(plan: Plan, drop: number, point: number): void {
  const drops = plan.batch?.drops ?? MAX_DROPS;
  validate(
    section({ drop: wholeNumber(drops - 1), point: wholeNumber(plan.points.length - 1) }),
    { drop, point },
    "drop",
  );
}

/**
 * Returns the instance that a study solves for one drop at one point. Both count from 0, as in its records. For a study
 * with a `batch`, use `swipt-d2d drop` instead.
 */
export function instanceOfDrop(study: Study, drop: number, point = 0): GeneratedInstance {
  if (checkStudy(study).batch !== undefined) {
    throw new InputError("batch", "has to be read from its file, which `swipt-d2d drop` does");
  }
  const plan = planStudy({ study });
  checkPlace(plan, drop, point);
  return drawDrop(plan, drop, plan.points[point].settings);
}
