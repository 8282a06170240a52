// A sweep keeps its study under a key that expires, adds a BullMQ job for each batch, and reads answers from a list.
// So workers serve any number of sweeps, and pass over the jobs of one that has died.

/** Its number changes with the shape of anything below. */
export const QUEUE_NAME = "swipt-d2d-1";

/** Seconds for which a sweep's keys outlive it. */
export const LEASE = 60;

export const studyKey = (sweep: string): string => `${QUEUE_NAME}:${sweep}:study`;
export const answersKey = (sweep: string): string => `${QUEUE_NAME}:${sweep}:answers`;

export interface BatchJob {
  sweep: string;
  /** Of the sweep's package, which the worker's must match. */
  version: string;
  batch: number;
  drops: number[];
}

export type Answer = { batch: number } & ({ lines: string; seconds: number } | { refusal: string });
