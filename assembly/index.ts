// The module's exports. bindings/core/exports.ts describes each. Rates are in nats.
import { Obstacle } from "./dual/screen";
import { scaleInstance } from "./model/scaling";
import { openSession, session } from "./session";

export function reset(): void {
  heap.reset();
}

export function load(
  pairCount: i32,
  limits: Float64Array,
  pair: Float64Array,
  cellular: Float64Array,
  pairToBase: Float64Array,
  cellularToPair: Float64Array,
  pairToPair: Float64Array,
): void {
  openSession(scaleInstance(pairCount, limits, pair, cellular, pairToBase, cellularToPair, pairToPair));
}

export function allocation(): Float64Array {
  return session.packAllocation();
}

export function serve(pair: i32, served: bool): void {
  session.model.serve(pair, served);
}

export function forget(): void {
  session.space.incumbent.forget();
  session.clock.bound = Infinity;
}

export function sumRate(): f64 {
  return session.clock.sumRate;
}

export function bound(): f64 {
  return session.clock.bound;
}

export function leastSumRate(): f64 {
  return session.model.leastSumRate();
}

export function screen(): bool {
  return session.root.prepare();
}

export function offerSilence(): bool {
  return session.space.incumbent.offerSilence();
}

export function rateCeiling(): f64 {
  return session.space.screen.rateCeiling;
}

export function obstacle(pair: i32): Obstacle {
  return session.space.screen.findings[pair].obstacle;
}

export function attainable(pair: i32): f64 {
  return session.space.screen.findings[pair].attainable;
}

export function leastChannels(pair: i32): f64 {
  return session.space.market.leastChannels[pair];
}

export function userIsShort(user: i32): bool {
  return session.model.userFloor[user] > 1;
}

export function allowOneChannelEach(): void {
  session.space.market.allowOneChannelEach();
}

export function shareSplit(): void {
  session.space.market.shareSplit();
}

export function chooseByPriority(): void {
  session.priority.restrict();
}

export function priceRoot(): bool {
  session.root.price();
  return session.root.promising;
}

export function proveRoot(): void {
  session.root.prove();
}

export function dive(budget: f64): void {
  session.dive.run(budget);
}

export function branchAndBound(gap: f64, budget: f64): void {
  session.exact.run(gap, budget);
}

export function harvestBlame(pair: i32): f64 {
  return session.space.blame.harvest[pair];
}

export function rateBlame(pair: i32): f64 {
  return session.space.blame.rate[pair];
}

export function startLayer(): void {
  session.layer.start();
}

export function setCount(pair: i32, count: i32): void {
  session.layer.master.counts[pair] = count;
}

export function convexify(): void {
  session.layer.convexify();
}

export function addFirstCut(): void {
  session.layer.addFirstCut();
}

export function addCut(): bool {
  return session.layer.addCut();
}

export function solveMaster(cutoff: f64, nodeLimit: i32): f64 {
  return session.layer.master.solve(cutoff, nodeLimit);
}

export function solveNlp(fromMaster: bool): f64 {
  return session.layer.solveNlp(fromMaster);
}

export function keepNlp(place: i32): void {
  session.layer.kept[place].copy(session.layer.last);
}

export function judge(): f64 {
  return session.layer.judge(session.space.incumbent);
}

export function isFeasible(): bool {
  return session.layer.current.point.feasible;
}

export function keep(place: i32): void {
  session.layer.kept[place].copy(session.layer.current);
}

export function resume(place: i32): void {
  session.layer.current.copy(session.layer.kept[place]);
}

export function blameLayer(): void {
  session.space.blame.vote(session.layer.current.prices);
}

export function pricePasses(): i32 {
  return session.space.search.relaxation.passes;
}

export function nodes(): i32 {
  return session.space.nodes;
}

export function polishSteps(): i32 {
  return session.space.incumbent.solver.iterations;
}

export function nlpSteps(): i32 {
  return session.layer.solver.iterations;
}

export function masterNodes(): i32 {
  return session.layer.master.nodes;
}
