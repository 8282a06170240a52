export const EXIT = {
  done: 0,
  fault: 1,
  badInput: 2,
  /** No allocation, or one that breaks a constraint. */
  noAllocation: 3,
  /** A study was stopped by a signal, and can be resumed. */
  stopped: 130,
} as const;
