export interface Search {
  /** After `presolve`: finds a good allocation, and proves nothing. */
  findAllocation(): void;
  /** After `presolve` or `findAllocation`: sets the bound to the root's, which holds under the restriction in force. */
  boundRoot(gap: number): void;
  /** Both go on from there: while the work spent is little for the gap that is left, or until `gap` is proved. */
  searchWithinBudget(gap: number): void;
  searchToGap(gap: number): void;
  /** How much the multipliers at the dead ends since `presolve` have pointed to a pair's floors. */
  harvestConflict(pair: number): number;
  rateConflict(pair: number): number;

  pricePasses(): number;
  nodes(): number;
  polishSteps(): number;
}
