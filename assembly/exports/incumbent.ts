import { NEGLIGIBLE } from "../allowances";
import { session } from "../session";

export function forget(): void {
  session.status.forget();
}

export function value(): f64 {
  return session.status.value;
}

export function sumRate(): f64 {
  return session.problem.incumbent.best.sumRate;
}

/** Under a fair objective, the proofs speak only of values that are not negligible. */
export function bound(): f64 {
  const status = session.status;
  return session.problem.objective.isFair && status.value <= NEGLIGIBLE
    ? max(status.bound, status.value)
    : status.bound;
}

export function allocation(ofCandidate: bool): Float64Array {
  const incumbent = session.problem.incumbent;
  return (ofCandidate ? incumbent.candidate : incumbent.best).pack();
}

export function offerSilence(): bool {
  return session.problem.incumbent.offerSilence();
}

export function offerStart(packed: Float64Array): void {
  session.problem.incumbent.candidate.unpack(packed);
  session.solver.startFromCandidate();
}
