import { section, validate, wholeNumber } from "../../input/validate.js";
import type { GeneratedInstance } from "../../scenario/generate.js";
import { MAX_DROPS } from "./limits.js";
import { drawDrop, planStudy } from "./plan.js";
import type { Study } from "./schema.js";

/** The instance that a study solves for one drop at one point. Both count from 0, as in its records. */
export function instanceOfDrop(study: Study, drop: number, point = 0): GeneratedInstance {
  const plan = planStudy(study);
  const place = section({ drop: wholeNumber(MAX_DROPS - 1), point: wholeNumber(plan.points.length - 1) });
  validate(place, { drop, point }, "drop");
  return drawDrop(plan, drop, point);
}
