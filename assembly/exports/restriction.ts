import { Greedy } from "../baselines/greedy";
import { Priority } from "../baselines/pbsa";
import { session } from "../session";

export function lift(): void {
  session.restriction.lift();
  session.status.bound = Infinity;
}

export function assign(channel: i32, pair: i32, optional: bool): void {
  session.restriction.assign(channel, pair);
  session.restriction.optional = optional;
}

export function limitChannels(least: f64, most: f64): void {
  session.restriction.leastChannels = least;
  session.restriction.mostChannels = most;
}

export function shareSplit(): void {
  session.restriction.pairsPerSplit = max(1, session.model.pairCount);
}

export function assignGreedily(): void {
  new Greedy(session.problem).restrict();
}

export function assignByPriority(): void {
  new Priority(session.model, session.exclusive.domain, session.restriction, session.work).restrict();
}
