import type { Flag } from "./flag.js";

/** What a pair cannot reach even alone, in the order of the core's enum. */
export const OBSTACLES = [null, "minHarvest", "minLinkRate", "minRate"] as const;

export interface Presolve {
  /** Puts a pair's demands in force, or silences it. */
  serve(pair: number, served: boolean): void;
  /** Lifts all restrictions, and tests each device alone. 0 proves that no allocation exists. */
  presolve(): Flag;
  /** After `presolve`: an index of OBSTACLES, and the most that the pair can reach there (T over the noise, or nats). */
  obstacle(pair: number): number;
  attainable(pair: number): number;
  leastChannels(pair: number): number;
  userIsShort(user: number): Flag;
  /** After `presolve`: a crude bound, which is 0 where no link can carry anything. */
  rateCeiling(): number;
}
