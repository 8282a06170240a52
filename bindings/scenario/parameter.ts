import { InputError } from "../problem/errors.js";
import { isGiven, isRecord } from "../input/lists.js";

/** No parameter lies deeper than `pairs.minRate`; this leaves room for the schema to name a wrong one. */
const DEEPEST_PATH = 8;

/** A copy of a scenario with one parameter set by its dotted path. `parseScenario` judges the path and the value. */
export function withParameter(scenario: object, path: string, value: unknown): Record<string, unknown> {
  const keys = path.split(".");
  if (keys.length > DEEPEST_PATH || keys.some((key) => key === "" || key in Object.prototype)) {
    throw new InputError(path, "is not a parameter's name, such as pairs.minRate");
  }
  const set = (holder: unknown, [key, ...rest]: string[]): Record<string, unknown> => {
    if (isGiven(holder) && !isRecord(holder)) {
      throw new InputError(path, `cannot be set, as ${keys.slice(0, -rest.length - 1).join(".")} is not an object`);
    }
    return { ...holder, [key]: rest.length > 0 ? set(holder?.[key], rest) : value };
  };
  return set(scenario, keys);
}
