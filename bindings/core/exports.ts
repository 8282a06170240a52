/** A WASM boolean. */
export type Flag = 0 | 1;

/** What a pair cannot reach even alone, in the order of the core's enum. */
export const OBSTACLES = [null, "minHarvest", "minLinkRate", "minRate"] as const;

/** The core's scalar exports. Rates are in nats; -Infinity stands for no allocation and Infinity for no bound. */
export interface Kernel {
  /** Puts a pair's demands in force, or silences it. */
  serve(pair: number, served: boolean): void;
  /** Drops the incumbent and the bound. */
  forget(): void;
  sumRate(): number;
  bound(): number;
  /** The sum of the rate floors: a bound under it proves that no allocation exists. */
  leastSumRate(): number;

  /** Lifts all restrictions, and tests each device alone. 0 proves that no allocation exists. */
  screen(): Flag;
  /** After `screen`: an index of OBSTACLES, and the most that the pair can reach there (T over the noise, or nats). */
  obstacle(pair: number): number;
  attainable(pair: number): number;
  leastChannels(pair: number): number;
  userIsShort(user: number): Flag;
  /** After `screen`: a crude bound, which is 0 where no link can carry anything. */
  rateCeiling(): number;
  /** Offers the allocation in which no pair transmits, and tells whether it is feasible. */
  offerSilence(): Flag;

  /** The baselines' restrictions, which hold until the next `screen`. */
  allowOneChannelEach(): void;
  shareSplit(): void;
  chooseByPriority(): void;

  /** Finds the root's prices, and tells whether the relaxation seems to have a solution. */
  priceRoot(): Flag;
  /** Sets the bound from those prices. Valid only without restrictions. */
  proveRoot(): void;
  /** Searches for allocations. A budget counts links priced. */
  dive(budget: number): void;
  branchAndBound(gap: number, budget: number): void;
  /** How much the prices at the dead ends since `screen` have pointed to a pair's demands. */
  harvestBlame(pair: number): number;
  rateBlame(pair: number): number;

  /** SCA-OA. Its current point starts with every channel idle. */
  startLayer(): void;
  setCount(pair: number, count: number): void;
  /** Equations (11), (12) and (15) at the current point; drops the cuts. */
  convexify(): void;
  /** Replaces the cuts by that of the current point's multipliers. */
  addFirstCut(): void;
  /** Adds the last NLP's cut. 0 if the master is full. */
  addCut(): Flag;
  /** The master's optimum, or the best of `nodeLimit` nodes; -Infinity if that is not above `cutoff`. */
  solveMaster(cutoff: number, nodeLimit: number): number;
  /** The NLP's value, less the penalty for any shortfall, for the master's assignment or the current point's. */
  solveNlp(fromMaster: boolean): number;
  /** The current point's value: its true sum rate if it is feasible, and then it is offered as the incumbent. */
  judge(): number;
  isFeasible(): Flag;
  /** Copies the current point, or the last NLP's solution, to one of three places; and from there to the current point. */
  keep(place: number): void;
  keepNlp(place: number): void;
  resume(place: number): void;
  /** Adds the current point's multipliers to the blame. */
  blameLayer(): void;

  pricePasses(): number;
  nodes(): number;
  polishSteps(): number;
  nlpSteps(): number;
  masterNodes(): number;
}
