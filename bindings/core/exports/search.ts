import type { Flag } from "./flag.js";

export interface Search {
  /** Finds the root's prices, and tells whether the relaxation seems to have a solution. */
  priceRoot(): Flag;
  /** Sets the bound from those prices. It holds under the restriction in force. */
  proveRoot(): void;
  /** Searches for allocations. A budget counts links priced. */
  dive(budget: number): void;
  branchAndBound(gap: number, budget: number): void;
  /** How much the prices at the dead ends since `presolve` have pointed to a pair's demands. */
  harvestConflict(pair: number): number;
  rateConflict(pair: number): number;

  pricePasses(): number;
  nodes(): number;
  polishSteps(): number;
}
