// The module's exports. Each file of exports/ has its interface, with the comments, in bindings/core/exports/.
import { Levels } from "./model/levels";
import { Model } from "./model/model";
import { scaleInstance } from "./model/scaling";
import { openSession } from "./session";

export * from "./exports/incumbent";
export * from "./exports/layer";
export * from "./exports/link-baselines";
export * from "./exports/presolve";
export * from "./exports/restriction";
export * from "./exports/search";

export function reset(): void {
  heap.reset();
}

/** `pairsPerChannel` is 0 for the solver of one pair a channel. `pairToPairByChannel` is empty, or stands in for `pairToPair`. */
export function load(
  pairCount: i32,
  objective: i32,
  pairsPerChannel: i32,
  userCount: i32,
  limits: Float64Array,
  pair: Float64Array,
  cellular: Float64Array,
  pairToBase: Float64Array,
  cellularToPair: Float64Array,
  pairToPair: Float64Array,
  pairToPairByChannel: Float64Array,
  levels: Float64Array,
): void {
  const byChannel = pairToPairByChannel.length > 0;
  const model = new Model(
    pairCount,
    cellular.length,
    max(1, pairsPerChannel),
    userCount > 0,
    new Levels(levels, pairCount),
    byChannel,
  );
  scaleInstance(
    model,
    limits,
    pair,
    cellular,
    pairToBase,
    cellularToPair,
    byChannel ? pairToPairByChannel : pairToPair,
  );
  openSession(model, pairsPerChannel == 0, objective);
}
