import { Obstacle } from "../proof/presolve";
import { session } from "../session";

export function serve(pair: i32, served: bool): void {
  session.model.serve(pair, served);
}

export function presolve(): bool {
  return session.root.prepare();
}

export function rateCeiling(): f64 {
  return session.space.presolve.rateCeiling;
}

export function obstacle(pair: i32): Obstacle {
  return session.space.presolve.findings[pair].obstacle;
}

export function attainable(pair: i32): f64 {
  return session.space.presolve.findings[pair].attainable;
}

export function leastChannels(pair: i32): f64 {
  return session.space.market.leastChannels[pair];
}

export function userIsShort(user: i32): bool {
  return session.model.userFloor[user] > 1;
}
