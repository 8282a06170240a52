import { Model } from "../model/model";
import { DenseSystem } from "./dense-system";
import { IterativeSystem } from "./iterative-system";
import { System } from "./system";
import { Terms } from "./terms";

/** `accuracy` is the relative residual that an iterative solver may leave. */
export function chooseSystem(model: Model, termCapacity: i32, accuracy: f64): System {
  const terms = new Terms(model, termCapacity);
  if (!model.hasManyPairs) return new DenseSystem(model, terms);
  return new IterativeSystem(model, terms, accuracy);
}
