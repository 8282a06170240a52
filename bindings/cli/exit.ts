export const EXIT = {
  done: 0,
  fault: 1,
  badInput: 2,
  /** No allocation, or one that breaks a constraint. */
  noAllocation: 3,
  /** A signal stopped the command. What it had finished is kept. */
  stopped: 130,
} as const;
