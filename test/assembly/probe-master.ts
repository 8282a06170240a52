// The master's insides, for its tests and its benchmark.
import { session } from "../../assembly/session";

export function masterLinks(): i32 {
  return session.layer.master.linkCount;
}

export function masterCuts(): i32 {
  return session.layer.master.cutCount;
}

export function masterCount(pair: i32): i32 {
  return session.layer.master.counts[pair];
}

export function masterPair(link: i32): i32 {
  return session.layer.master.pair[link];
}

export function masterChannel(link: i32): i32 {
  return session.layer.master.channel[link];
}

/** Link -1 is the cut's constant. */
export function cutEntry(cut: i32, link: i32): f64 {
  const master = session.layer.master;
  return link < 0 ? master.constants[cut] : master.cut(cut)[link];
}

export function setMasterOwner(channel: i32, pair: i32): void {
  session.layer.master.owner[channel] = pair;
}
