import { session } from "../session";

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

export function pricePasses(): i32 {
  return session.space.search.relaxation.passes;
}

export function nodes(): i32 {
  return session.space.nodes;
}

export function polishSteps(): i32 {
  return session.space.incumbent.solver.iterations;
}
