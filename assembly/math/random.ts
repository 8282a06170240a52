/** Lehmer's generator. Heuristics draw from it, so that a solve is the same each time. */
export class Random {
  private state: u64 = 1;

  /** `state` is from 1 to 2^31 - 2. */
  restart(state: i32 = 1): void {
    this.state = <u64>state;
  }

  /** In (0, 1). */
  uniform(): f64 {
    this.state = (this.state * 48271) % 2147483647;
    return <f64>this.state / 2147483647.0;
  }

  below(count: i32): i32 {
    return <i32>(this.uniform() * <f64>count);
  }
}
