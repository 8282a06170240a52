// How much work each part of the search gets, by the size of the network. No proof depends on it.
import { larger } from "../math/scalar";
import * as tuning from "../tuning";
import { Network } from "./network";

/** About the work of a pass over the channels' gains. */
function gainCount(network: Network): f64 {
  return <f64>network.channelCount * <f64>network.width * <f64>network.width;
}

/** Links are turned on and off on every so many channels of a pass. */
export function pricingPeriod(network: Network): i32 {
  return network.model.levels.count > 0
    ? 1
    : max(1, min(tuning.LONGEST_PERIOD, network.channelCount / tuning.CHANNELS_A_PASS));
}

/** The most work of column generation at one node. */
export function generationWork(network: Network): f64 {
  return tuning.GENERATION_WORK + tuning.GENERATION_WORK_A_GAIN * gainCount(network);
}

/** The work of a node's first proof. */
export function proofWork(network: Network, atRoot: bool): f64 {
  return larger(tuning.PROOF_WORK, tuning.PROOF_WORK_A_GAIN * gainCount(network)) * (atRoot ? tuning.ROOT_PROOF : 1);
}

/** The work of `dual`'s tree. A gap of 1 means that there is no allocation yet. */
export function searchWork(network: Network, gap: f64): f64 {
  return larger(tuning.SEARCH_WORK, tuning.SEARCH_WORK_A_GAIN * gainCount(network)) + (gap == 1 ? tuning.HUNT_WORK : 0);
}
