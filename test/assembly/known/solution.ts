import { FAINT } from "../../../assembly/allowances";
import { Reals } from "../../../assembly/math/arrays";
import { Allocation } from "../../../assembly/model/allocation";
import { Evaluation } from "../../../assembly/model/evaluation";
import { Model } from "../../../assembly/model/model";

/**
 * A feasible allocation, in the form to which the proofs confine themselves: a user on an idle channel is at full power,
 * and each t is the least that its input allows. Neither lowers the value.
 */
export class Solution {
  readonly point: Allocation;
  /** For each pair. */
  readonly rates: Reals;
  readonly counts: Reals;
  /** A channel's links are the pairs, and then its user if there are users. */
  readonly width: i32;
  private powers: Reals;

  /** `value` is the plain evaluator's, in the core's unit. */
  constructor(
    readonly model: Model,
    packed: Float64Array,
    readonly value: f64,
  ) {
    const point = new Allocation(model);
    const evaluation = new Evaluation(model);
    const width = model.pairCount + <i32>model.hasUsers;
    this.point = point;
    this.rates = evaluation.totals.rate;
    this.counts = evaluation.totals.count;
    this.width = width;
    this.powers = Reals.zeros(model.channelCount * width + 1);
    // Unpacking leaves the idle channels' users at full power.
    point.unpack(packed);
    for (let j = 0; j < model.channelCount; j++) {
      point.q[j] = model.hasUsers ? max(point.q[j], FAINT) : 1;
      point.getChannel(j, this.channel(j));
    }
    evaluation.transmit(point);
    for (let i = 0; i < model.pairCount; i++) point.t[i] = this.leastT(i, evaluation.totals.harvest[i]);
    evaluation.receive(point, this.counts);
  }

  /** The power of each link of channel j, which is above 0 if it is on. */
  channel(j: i32): Reals {
    return this.powers.from(j * this.width);
  }

  private leastT(i: i32, input: f64): f64 {
    const pair = this.model.pairs[i];
    if (pair.hasFixedSplit) return pair.fixedT;
    return pair.harvests ? max(pair.leastT(input, false), this.model.receiver(i).leastT) : 0;
  }
}
