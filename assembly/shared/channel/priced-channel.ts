import { ROUNDING } from "../../allowances";
import { Reals } from "../../math/arrays";
import { smaller } from "../../math/scalar";
import { Reception } from "../../model/reception";
import { Rows } from "../../model/rows";
import { WorkLimit } from "../../solvers/work-limit";
import * as tuning from "../../tuning";
import { Column } from "../column";
import { Domain } from "../domain";
import { ActiveLinks } from "../local/active-links";
import { LinearTerms } from "../local/linear-terms";
import { Moves } from "../local/moves";
import { Network } from "../network";
import { Channel, LinkState } from "./channel";
import { ChannelTree } from "./channel-tree";
import { ClusterBound } from "./cluster-bound";

/** One channel's part of the Lagrangian. It offers two calls: improve at these prices, and bound with this much more work. */
export class PricedChannel {
  /** The best point so far, and its value, which is -Infinity without one. */
  readonly power: Reals;
  value: f64 = -Infinity;
  private terms: LinearTerms;
  private column: Column;
  private trial: Reals;
  /** Each call makes its own parts on first use. */
  private madeMoves: Moves | null = null;
  private madeTree: ChannelTree | null = null;
  private clusters: ClusterBound | null = null;
  private isBounding: bool = false;
  /** The size of all that the prices of power are summed from, for the allowance for rounding. */
  private magnitude: f64 = 0;

  constructor(
    private network: Network,
    private domain: Domain,
    private reception: Reception,
    private work: WorkLimit,
  ) {
    this.power = Reals.zeros(network.width);
    this.terms = new LinearTerms(network, domain, reception);
    this.column = new Column(network, 0);
    this.trial = Reals.zeros(network.width);
  }

  /** Becomes channel j, with this worth for a unit of each activity. `worth` and the domain must not change until the next call. */
  pose(j: i32, worth: Rows): void {
    this.terms.open(j, worth);
    this.column.channel = j;
    this.value = -Infinity;
    this.isBounding = false;
  }

  /** Keeps these powers if they are feasible and the best so far. */
  offer(power: Reals): void {
    const column = this.column;
    this.trial.copy(power, this.network.width);
    this.domain.project(column.channel, this.trial);
    const isFeasible = column.set(this.trial, this.reception) && column.pairsOn <= this.network.model.places;
    const value = column.valueAt(this.terms.worth);
    this.work.spend(((column.pairsOn + 8) * this.network.width) >> 3);
    if (!(isFeasible && value > this.value)) return;
    this.value = value;
    this.power.copy(this.trial, this.network.width);
  }

  /** A local search from these powers, which need not be feasible. Links are turned on and off for any gain above `leastGain`. */
  improve(start: Reals, leastGain: f64): void {
    const network = this.network;
    const j = this.column.channel;
    if (!this.madeMoves) this.madeMoves = new Moves(new ActiveLinks(network.model, this.terms, this.work), this.work);
    const moves = this.madeMoves!;
    const links = moves.links;
    this.terms.leastGain = leastGain < Infinity ? leastGain : 0;
    links.open(j, network.user < 0 ? 1 : start[network.user], 0);
    for (let i = 0; i < network.pairCount && links.count < network.model.places; i++) {
      const n = start[i] > 0 || this.domain.state(j)[i] == LinkState.On ? links.push(i) : -1;
      if (n >= 0) links.shift(n, links.allowed(n, start[i]));
    }
    if (leastGain < Infinity) {
      moves.settle(tuning.TRIAL_STEPS, tuning.HELD_CHANGE);
      moves.improve(0, true);
    }
    moves.settle(tuning.PRICING_STEPS, 0.5 * tuning.PRICING_MARGIN);
    this.trial.fill(0, network.width);
    for (let n = 0; n < links.count; n++) this.trial[links.pair[n]] = links.power[n];
    if (network.user >= 0) this.trial[network.user] = links.q;
    this.offer(this.trial);
  }

  /** Returns a proved bound, and may find a better point. `ChannelTree.prove` explains the arguments. */
  bound(gap: f64, slack: f64, cutoff: f64, budget: f64): f64 {
    const tree = this.tree;
    const clusters = this.clusters;
    if (!this.isBounding) {
      this.writeData(tree.channel);
      tree.restart();
      if (clusters) clusters.restart();
      if (this.value > -Infinity) tree.offer(this.power);
      if (this.value > -Infinity && tree.channel.hasFloors && !clusters) tree.polish(this.power);
      this.isBounding = true;
    }
    tree.prove(gap, slack, cutoff, clusters ? 0.5 * budget : budget);
    if (clusters && tree.isOpen) clusters.run(0.5 * budget);
    if (tree.status.value > this.value) {
      this.value = tree.status.value;
      this.power.copy(tree.power, this.network.width);
    }
    const bound = smaller(tree.status.bound, clusters ? clusters.bound : Infinity);
    return bound > -Infinity ? bound + ROUNDING * (abs(bound) + this.magnitude) : bound;
  }

  /** After `bound`: whether more work could lower it. */
  get isOpen(): bool {
    return this.tree.isOpen;
  }

  get nodes(): i32 {
    return this.tree.status.nodes;
  }

  private get tree(): ChannelTree {
    if (this.madeTree) return this.madeTree!;
    const channel = new Channel(this.network.width, this.network.model.levels.count);
    if (this.network.width > tuning.MOST_SEARCHED_LINKS) this.clusters = new ClusterBound(channel, this.work);
    this.madeTree = new ChannelTree(channel, this.work);
    return this.madeTree!;
  }

  /** Writes the problem in the form that the tree reads. */
  writeData(channel: Channel): void {
    const network = this.network;
    const model = network.model;
    const j = this.column.channel;
    const worth = this.terms.worth;
    const width = network.width;
    channel.user = network.user;
    channel.maxActive = model.places;
    channel.noise.copy(this.reception.noise, width);
    channel.least.copy(this.domain.low(j), width);
    channel.most.copy(this.domain.high(j), width);
    channel.state.copy(this.domain.state(j), width);
    this.magnitude = 0;
    for (let k = 0; k < width; k++) {
      const isUser = k == network.user;
      const energy = this.terms.energyOf(k);
      const cost = isUser ? 0 : -worth.budget[k];
      channel.from(k).fill(0, width);
      network.addInterference(k, j, 1, channel.from(k));
      channel.own[k] = network.own(k, j);
      channel.floor[k] = network.floorOf(k, j, this.reception);
      channel.price[k] = cost - energy;
      channel.weight[k] = isUser ? model.userWeight[j] : worth.rate[k] * this.reception.factor[k];
      channel.bonus[k] = isUser ? 0 : worth.count[k];
      channel.levelCount[k] = isUser ? 0 : model.levels.count;
      for (let l = 0; l < channel.levelCount[k]; l++) channel.levels(k)[l] = model.levels.of(k)[l];
      this.magnitude += (cost + energy) * channel.most[k];
    }
    this.work.spend((width * width) >> 3);
  }
}
