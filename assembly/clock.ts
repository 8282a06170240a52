import { keepGoing } from "./host";

/** Links priced between two calls to the host: about a millisecond. */
const WORK_BETWEEN_CALLS: f64 = 100000;
/** What a pass costs beside its links, in links. */
const OVERHEAD = 50;

/** Counts work, and lets the host see progress and stop the solve. The search itself never reads the time. */
export class Clock {
  expired: bool = false;
  /** In links priced. */
  work: f64 = 0;
  sumRate: f64 = -Infinity;
  value: f64 = -Infinity;
  bound: f64 = Infinity;
  private nextCall: f64 = WORK_BETWEEN_CALLS;

  @inline spend(links: i32): void {
    this.work += <f64>(links + OVERHEAD);
    if (this.work >= this.nextCall) this.report();
  }

  report(): void {
    this.nextCall = this.work + WORK_BETWEEN_CALLS;
    if (!this.expired) this.expired = !keepGoing(this.sumRate, this.value, this.bound);
  }
}
