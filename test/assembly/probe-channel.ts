// One channel's solver alone, with its data in plain memory.
import { Reals } from "../../assembly/math/arrays";
import { Channel, LinkState } from "../../assembly/shared/channel/channel";
import { ChannelTree } from "../../assembly/shared/channel/channel-tree";
import { ClusterBound } from "../../assembly/shared/channel/cluster-bound";
import { WorkLimit } from "../../assembly/solvers/work-limit";

let channel = changetype<Channel>(0);
let solver = changetype<ChannelTree>(0);
let work = changetype<WorkLimit>(0);

export function open(capacity: i32, levelCapacity: i32): void {
  heap.reset();
  work = new WorkLimit();
  channel = new Channel(capacity, levelCapacity);
  solver = new ChannelTree(channel, work);
}

export function address(which: i32): usize {
  const reals = [
    channel.own,
    channel.noise,
    channel.weight,
    channel.price,
    channel.bonus,
    channel.floor,
    channel.least,
    channel.most,
    solver.power,
  ];
  return changetype<usize>(reals[which]);
}

export function gainsFrom(k: i32): usize {
  return changetype<usize>(channel.from(k));
}

export function setLink(k: i32, state: i32, levelCount: i32): usize {
  channel.state[k] = state;
  channel.levelCount[k] = levelCount;
  return changetype<usize>(channel.levels(k));
}

export function restart(count: i32, maxActive: i32, user: i32): void {
  channel.count = count;
  channel.maxActive = maxActive;
  channel.user = user;
  solver.restart();
}

/** Offers and polishes full power, and then, until `budget` is spent, each link alone with those that must be on. */
export function explore(budget: f64): void {
  const start = Reals.zeros(channel.capacity);
  const end = work.done + budget;
  for (let alone = -1; alone < channel.count && !work.expired && (alone < 0 || work.done < end); alone++) {
    for (let k = 0; k < channel.count; k++)
      start[k] = alone < 0 || k == alone || channel.state[k] == LinkState.On ? channel.highest[k] : 0;
    solver.offer(start);
    solver.polish(start);
  }
}

export function prove(gap: f64, slack: f64, cutoff: f64, budget: f64): void {
  solver.prove(gap, slack, cutoff, budget);
}

export function boundByClusters(budget: f64): f64 {
  const clusters = new ClusterBound(channel, work);
  clusters.run(budget);
  return clusters.bound;
}

export function value(): f64 {
  return solver.status.value;
}

export function bound(): f64 {
  return solver.status.bound;
}

export function nodes(): i32 {
  return solver.status.nodes;
}

export function workDone(): f64 {
  return work.done;
}
