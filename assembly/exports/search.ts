import { larger, smaller } from "../math/scalar";
import { session } from "../session";
import * as tuning from "../tuning";

export function findAllocation(): void {
  session.solver.findAllocation();
  if (session.status.value == -Infinity && !session.work.expired) session.problem.incumbent.offerSilence();
}

/** The first bound is reported at once, as the first allocation is. */
export function boundRoot(gap: f64): void {
  session.status.bound = session.problem.presolve.ceiling;
  session.solver.boundRoot(gap);
  session.work.report();
}

/** The budget shrinks with the gap, so it is asked for again each time that the work has doubled. */
export function searchWithinBudget(gap: f64): void {
  const status = session.status;
  const work = session.work;
  while ((status.gap > larger(gap, tuning.SOUGHT_GAP) || status.value == -Infinity) && !work.expired) {
    const spent = work.done - session.earlierWork;
    const left = session.solver.budget(status.gap) - spent;
    if (left <= 0 || !session.solver.search(gap, smaller(left, spent + 1))) return;
  }
}

export function searchToGap(gap: f64): void {
  const status = session.status;
  while (
    (status.gap > gap || status.value == -Infinity) &&
    !session.work.expired &&
    session.solver.search(gap, Infinity)
  );
}

export function harvestConflict(pair: i32): f64 {
  return session.problem.conflicts.harvest[pair];
}

export function rateConflict(pair: i32): f64 {
  return session.problem.conflicts.rate[pair];
}

export function nodes(): i32 {
  return session.status.nodes;
}

export function pricePasses(): i32 {
  let passes = 0;
  for (let k = 0; k < session.posings.length; k++) passes += session.posings[k].solver.passes();
  return passes;
}

export function polishSteps(): i32 {
  let steps = 0;
  for (let k = 0; k < session.posings.length; k++) steps += session.posings[k].solver.polishSteps();
  return steps;
}
