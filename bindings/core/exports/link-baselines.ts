/** Each offers one baseline's powers as they are. They follow `presolve`, in a network without users whose pairs may all share. */
export interface LinkBaselines {
  offerFullPower(): void;
  /**
   * Runs WMMSE, or with `lags` fractional programming, `starts` times: from full power or the candidate, and then from random
   * powers. `state`, from 1 to 2^31 - 2, chooses those.
   */
  offerPowerControl(lags: boolean, fromCandidate: boolean, starts: number, state: number): void;
  /** These two are for one channel. */
  offerFplinq(): void;
  offerItlinq(bySnr: boolean, eta: number): void;
}
