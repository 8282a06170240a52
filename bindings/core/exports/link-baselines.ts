/** Each offers one baseline's powers as they are. They follow `presolve`, in a network without users whose pairs may all share. */
export interface LinkBaselines {
  offerFullPower(): void;
  offerWmmse(): void;
  /** These two are for one channel. */
  offerFplinq(): void;
  offerItlinq(bySnr: boolean, eta: number): void;
}
