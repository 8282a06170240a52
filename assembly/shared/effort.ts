// How much work each part of the search gets, by the size of the network. No proof depends on it.
import { larger } from "../math/scalar";
import { ROOT_PROOF } from "../tuning";
import * as tuning from "../tuning";
import { Network } from "./network";

/** About the work of a pass over the channels' gains. */
function gainCount(network: Network): f64 {
  return <f64>network.channelCount * <f64>network.width * <f64>network.width;
}

/** Links are turned on and off on every so many channels of a pass: on at least 10, and on each within 16 passes. At 5 x 30, that saves a fifth of the work. */
export function pricingPeriod(network: Network): i32 {
  return network.model.levels.count > 0 ? 1 : max(1, min(16, network.channelCount / 10));
}

/** The most work of column generation at one node: 10 s, and more in a large network. */
export function generationWork(network: Network): f64 {
  return 1e9 + 2000 * gainCount(network);
}

/** The work of a node's first proof. */
export function proofWork(network: Network, atRoot: bool): f64 {
  return larger(3e5, 20 * gainCount(network)) * (atRoot ? ROOT_PROOF : 1);
}

/** The work of `dual`: 25 ms, and more in a large network. Past a gap of 10% it grows, to ten times that with no allocation. */
export function searchWork(network: Network, gap: f64): f64 {
  return larger(tuning.SEARCH_WORK, tuning.SEARCH_WORK_A_GAIN * gainCount(network)) + (gap == 1 ? tuning.HUNT_WORK : 0);
}
