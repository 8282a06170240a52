/** What follows the presolve: a good allocation, a bound, and the search. Each step goes on from the one before. */
export interface Solver {
  /** Takes up a root that has passed the presolve. */
  start(): void;
  /** Optimises the powers of the incumbent's candidate, offers the result, and starts the root from it. */
  startFromCandidate(): void;
  findAllocation(): void;
  /** Lowers the status's bound to the root's. `gap` is the one that the search will be asked for. */
  boundRoot(gap: f64): void;
  /** Searches until `gap` is proved or `budget` is spent, and tells whether more work could help. Another call goes on from there. */
  search(gap: f64, budget: f64): bool;
  /** The work that `dual` may spend in all, the root's included, while the relative gap is this wide. */
  budget(gap: f64): f64;
  /** Evaluations of the dual function, and iterations of the interior-point method that polishes. */
  passes(): i32;
  polishSteps(): i32;
}
