import { Obstacle } from "../decomposition/finding";
import { ObjectiveKind } from "../objective/choose";
import { session } from "../session";

export function serve(pair: i32, served: bool): void {
  session.model.serve(pair, served);
}

export function setObjective(objective: ObjectiveKind): void {
  session.pose(objective);
}

export function presolve(): bool {
  const problem = session.problem;
  session.earlierWork = session.work.done;
  problem.conflicts.clear();
  if (!problem.presolve.run()) return false;
  session.solver.start();
  return true;
}

export function ceiling(): f64 {
  return session.problem.presolve.ceiling;
}

export function obstacle(pair: i32): Obstacle {
  return session.problem.presolve.findings[pair].obstacle;
}

export function attainable(pair: i32): f64 {
  return session.problem.presolve.findings[pair].attainable;
}

export function mostDecodingTime(pair: i32): f64 {
  return session.problem.presolve.findings[pair].rateFactor;
}

export function leastChannels(pair: i32): f64 {
  return session.problem.presolve.least[pair];
}

export function userIsShort(user: i32): bool {
  return session.model.userFloor[user] > 1;
}
