// The Lagrangian is the sum of the channels' maxima and of a part that no channel bears on. This is that part.
import { ROUNDING } from "../../allowances";
import { Rows } from "../../model/rows";
import { Objective } from "../../objective/objective";
import { Domain } from "../domain";
import { Network } from "../network";

export class Lagrangian {
  constructor(
    private network: Network,
    private objective: Objective,
    private domain: Domain,
  ) {}

  /** sum over the pairs of (lambda - mu need(highest t) - sigma x the count's limit), and the objective's own part. */
  constant(prices: Rows): f64 {
    const network = this.network;
    let sum = this.objective.demand(prices);
    let magnitude = abs(sum) + prices.rate.dot(this.objective.demands, network.pairCount);
    for (let i = 0; i < network.pairCount; i++) {
      const sigma = prices.count[i];
      const count = sigma * (sigma > 0 ? network.leastChannels[i] : network.mostChannels[i]);
      const harvest = prices.harvest[i] * network.need(i, this.domain.highSplit[i]);
      sum += prices.budget[i] - harvest - count;
      magnitude += prices.budget[i] + harvest + abs(count);
    }
    return sum + ROUNDING * magnitude;
  }

  /** No allocation scores less than one with every rate on its floor and every pair at full power. */
  leastScore(prices: Rows): f64 {
    const model = this.network.model;
    let sum = this.objective.demand(prices);
    for (let i = 0; i < model.pairCount; i++) {
      const pair = model.pairs[i];
      sum += (this.objective.weights[i] + prices.rate[i]) * pair.minRate - prices.power * pair.drain;
    }
    return sum;
  }

  /** A score under this closes a subproblem. */
  target(cutoff: f64, prices: Rows): f64 {
    return max(this.objective.scoreOf(cutoff, prices), this.leastScore(prices));
  }

  /** The bound on the value that a proved score gives. */
  valueOf(score: f64, prices: Rows): f64 {
    if (!(score < Infinity)) return Infinity;
    return score < this.leastScore(prices) ? -Infinity : this.objective.valueOf(score, prices);
  }
}
