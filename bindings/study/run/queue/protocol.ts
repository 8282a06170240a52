// A sweep keeps its study under a key that expires, adds a BullMQ job for each batch, and reads answers from a list.
// So workers serve any number of sweeps, and pass over the jobs of one that has died. All of it is plain data: an
// allocator is known by its name and hash, and only a worker's own command line says what to run.
import type { Job } from "../executor.js";

/** Every version uses this name, so that a worker of another version can say so. */
export const QUEUE_NAME = "swipt-d2d-1";

/** Seconds for which a sweep's keys outlive it. */
export const LEASE = 60;
/** How long a batch should take, in seconds. */
export const BATCH_SECONDS = 2;

export const studyKey = (sweep: string): string => `${QUEUE_NAME}:${sweep}:study`;
export const answersKey = (sweep: string): string => `${QUEUE_NAME}:${sweep}:answers`;

/** `sweep`, `version` and `batch` are the same in every version, and so is a refusal. */
export interface BatchJob {
  sweep: string;
  /** Of the sweep's package, which the worker's must match. */
  version: string;
  batch: number;
  jobs: Job[];
}

export type Answer = { batch: number } & ({ lines: string; seconds: number } | { refusal: string });
