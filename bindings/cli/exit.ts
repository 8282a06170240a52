export const EXIT = {
  done: 0,
  fault: 1,
  badInput: 2,
  /** No allocation, or one that breaks a constraint. */
  noAllocation: 3,
} as const;
