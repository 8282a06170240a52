/** What a caller or a baseline asks for beyond the instance. It takes effect at the next `presolve`. */
export interface Restriction {
  /** Also drops the bound, which held only under the restriction. */
  lift(): void;
  /** Gives a channel to one pair, or with -1 to none. With `optional`, assigned channels may stay idle. */
  assign(channel: number, pair: number, optional: boolean): void;
  /** Limits every served pair's number of channels. */
  limitChannels(least: number, most: number): void;
  shareSplit(): void;
  /** After a `presolve`: assigns the channels as PBSA does. */
  assignByPriority(): void;
}
