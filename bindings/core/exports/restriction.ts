/** What a caller or a baseline asks for beyond the instance. It takes effect at the next `presolve`. */
export interface Restriction {
  /** Also drops the bound, which held only under the restriction. */
  lift(): void;
  /** Gives a channel to a pair, or to one more, or with -1 to none. With `optional`, assigned sub-links may stay unused. */
  assign(channel: number, pair: number, optional: boolean): void;
  /** Limits every served pair's number of channels. */
  limitChannels(least: number, most: number): void;
  shareSplit(): void;
  /** After a `presolve`: assigns the channels as PBSA does. */
  assignByPriority(): void;
  /** After a `presolve`: adds sub-links one by one, each the best at even powers. */
  assignGreedily(): void;
}
