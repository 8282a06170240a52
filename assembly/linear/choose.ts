import { Model } from "../model/model";
import { DenseSystem } from "./dense-system";
import { IterativeSystem } from "./iterative-system";
import { System } from "./system";
import { Terms } from "./terms";

/** Above this many pairs, forming and factoring H costs more than conjugate gradients do. */
const MOST_DENSE_PAIRS = 24;

/** `accuracy` is the relative residual that an iterative solver may leave. */
export function chooseSystem(model: Model, termCapacity: i32, accuracy: f64): System {
  const terms = new Terms(model, termCapacity);
  if (model.pairCount <= MOST_DENSE_PAIRS) return new DenseSystem(model, terms);
  return new IterativeSystem(model, terms, accuracy);
}
