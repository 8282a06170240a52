import { Reals } from "../math/arrays";
import { Model } from "./model";

/** What given splits make of each pair's sub-links: the noise, the factor on the rate, and the SINR floor. A user's entry follows. */
export class Reception {
  readonly noise: Reals;
  readonly factor: Reals;
  readonly floor: Reals;

  constructor(private model: Model) {
    const count = model.pairCount + 1;
    this.noise = Reals.zeros(count);
    this.factor = Reals.zeros(count);
    this.floor = Reals.zeros(count);
    this.noise.fill(1, count);
    this.factor.fill(1, count);
  }

  /** Where `most` allows a pair only one channel, its rate floor is part of its SINR floor. */
  set(t: Reals, most: Reals): void {
    for (let i = 0; i < this.model.pairCount; i++) {
      const receiver = this.model.receiver(i);
      this.noise[i] = receiver.noise(t[i]);
      this.factor[i] = receiver.rateFactor(t[i]);
      this.floor[i] = receiver.linkFloor(t[i], most[i] <= 1);
    }
  }
}
