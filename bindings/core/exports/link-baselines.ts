/** Each offers one baseline's powers as they are. They follow `presolve`, in a network without users whose pairs may all share. */
export interface LinkBaselines {
  offerFullPower(): void;
  /** Runs WMMSE `starts` times: from full power or the candidate, then from random powers that `state`, 1 to 2^31 - 2, chooses. */
  offerPowerControl(fromCandidate: boolean, starts: number, state: number): void;
  /** These two are for one channel. */
  offerFplinq(): void;
  offerItlinq(bySnr: boolean, eta: number): void;
}
