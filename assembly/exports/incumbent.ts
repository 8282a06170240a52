import { SubLinks } from "../model/sub-links";
import { ObjectiveKind } from "../objective/choose";
import { NEGLIGIBLE } from "../solvers/tree-search";
import { session } from "../session";

export function forget(): void {
  session.status.forget();
}

export function value(): f64 {
  return session.status.value;
}

export function sumRate(): f64 {
  return session.formulation.sumRate();
}

/** Under a fair objective, the proofs speak only of values that are not negligible. */
export function bound(): f64 {
  const status = session.status;
  const isFair =
    session.posed[session.posed.length - 1].objective == ObjectiveKind.MaxMin ||
    session.posed[session.posed.length - 1].objective == ObjectiveKind.ProportionalFair;
  return isFair && status.value <= NEGLIGIBLE ? max(status.bound, status.value) : status.bound;
}

export function allocation(): Float64Array {
  return session.formulation.incumbentSubLinks().packed;
}

export function offerSilence(): bool {
  return session.formulation.offerSilence();
}

export function offerStart(packed: Float64Array): void {
  const model = session.model;
  const start = new SubLinks(model, (packed.length - model.channelCount - model.pairCount) / 3);
  start.packed.set(packed);
  session.formulation.offerStart(start);
}
