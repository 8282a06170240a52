// At market prices a weak pair gets the cheapest channels that only just serve it, and rounding then leaves it short.
// Given its best channels before anyone else, it fails only if it would nearly fail alone.
import { Ints } from "../math/arrays";
import { smaller } from "../math/scalar";
import { splat } from "../math/simd";
import { Rows } from "../model/rows";
import { OPEN } from "../pricing/domain";
import { Market } from "../pricing/market";
import { PairRow } from "../pricing/pair-row";

/** Channels are picked until they carry this many times the pair's floor. */
const AMPLE: f64 = 1.05;
/** The budget's price is tried in steps of this factor. Its best value is under the rate that the budget buys. */
const STEP: f64 = 1.1;

export class FirstPick {
  private row: PairRow;
  private noPrices: Rows;
  private picked: Ints;
  private count: i32 = 0;

  constructor(private market: Market) {
    this.row = new PairRow(market);
    this.noPrices = new Rows(market.model.pairStride);
    this.picked = Ints.zeros(market.model.channelCount);
  }

  /** Makes pair i the owner of the open channels that serve it best at split t. */
  grant(i: i32, t: f64): void {
    const market = this.market;
    const goal = AMPLE * market.model.pairs[i].minRate;
    market.setPrices(this.noPrices);
    market.setSplit(i, t, t);
    let bestLambda: f64 = 0;
    let bestRate: f64 = 0;
    for (let lambda = 0.1 * smaller(1, goal); lambda < STEP * goal && bestRate < goal; lambda *= STEP) {
      const rate = this.pick(i, lambda, goal);
      if (rate <= bestRate) continue;
      bestRate = rate;
      bestLambda = lambda;
    }
    this.pick(i, bestLambda, goal);
    for (let k = 0; k < this.count; k++) {
      market.domain.owner[this.picked[k]] = i;
      market.refresh(this.picked[k]);
    }
  }

  /** Takes channels in order of rate - lambda p, while the budget lasts and the goal is not met. Returns their rate. */
  private pick(i: i32, lambda: f64, goal: f64): f64 {
    const market = this.market;
    const value = this.row.value;
    const power = this.row.power;
    let rate: f64 = 0;
    let spent: f64 = 0;
    market.pairs[i].cost = splat(lambda);
    this.row.price(i);
    for (this.count = 0; rate < goal; this.count++) {
      let top = -1;
      for (let j = 0; j < market.model.channelCount; j++) {
        const available = market.domain.owner[j] == OPEN && value[j] > -Infinity && power[j] > 0;
        if (available && (top < 0 || value[j] > value[top])) top = j;
      }
      if (top < 0 || spent + power[top] > 1) break;
      rate += value[top] + lambda * power[top];
      spent += power[top];
      value[top] = -Infinity;
      this.picked[this.count] = top;
    }
    return rate;
  }
}
