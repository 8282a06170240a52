// The master's insides, for its tests and its benchmark.
import { session } from "../../assembly/session";

export function masterAllows(pair: i32, channel: i32): bool {
  const milp = session.layer.master.milp;
  return milp.barred[milp.at(pair, channel)] == 0;
}

export function masterCuts(): i32 {
  return session.layer.master.milp.cutCount;
}

export function masterLeast(pair: i32): i32 {
  return session.layer.master.milp.least[pair];
}

export function masterMost(pair: i32): i32 {
  return session.layer.master.milp.most[pair];
}

export function masterTotal(): i32 {
  return session.layer.master.milp.total;
}

export function cutConstant(cut: i32): f64 {
  return session.layer.master.milp.constants[cut];
}

export function cutEntry(cut: i32, pair: i32, channel: i32): f64 {
  const milp = session.layer.master.milp;
  return milp.cut(cut)[milp.at(pair, channel)];
}

export function masterOwner(channel: i32): i32 {
  return session.layer.master.owner[channel];
}

export function setMasterOwner(channel: i32, pair: i32): void {
  session.layer.master.owner[channel] = pair;
}
