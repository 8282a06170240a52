// A bound for more links than the tree can search. Without the interference between clusters of links, every SINR is
// higher, and the clusters are separate problems: so the sum of their bounds is a bound. Each round has larger clusters.
import { ROUNDING } from "../../allowances";
import { Ints, Reals } from "../../math/arrays";
import { fastShannon } from "../../math/elementary";
import { smaller } from "../../math/scalar";
import { placeOfLargest } from "../../math/select";
import { add, mul, splat } from "../../math/simd";
import { WorkLimit } from "../../solvers/work-limit";
import * as tuning from "../../tuning";
import { Channel } from "./channel";
import { ChannelTree } from "./channel-tree";

export class ClusterBound {
  /** The lowest sum of a finished round. */
  bound: f64 = Infinity;
  private part: Channel;
  private solver: ChannelTree;
  /** The round under way: its size of cluster, how many links it has still to place, and its sum so far. */
  private size: i32 = 0;
  private left: i32 = 0;
  private sum: f64 = 0;
  private members: Ints = Ints.zeros(tuning.LARGEST_CLUSTER);
  /** How strongly each link is coupled with the cluster that is being formed; -Infinity once it has a cluster. */
  private coupling: Reals;

  constructor(
    private channel: Channel,
    private work: WorkLimit,
  ) {
    const part = new Channel(tuning.LARGEST_CLUSTER, channel.levelCapacity);
    this.part = part;
    this.solver = new ChannelTree(part, work);
    this.coupling = Reals.zeros(channel.capacity);
  }

  /** Takes up the channel's data, as of its last `prepare`. */
  restart(): void {
    this.bound = Infinity;
    this.size = 0;
    this.left = 0;
  }

  get isFinished(): bool {
    return this.left == 0 && this.size + tuning.CLUSTER_GROWTH > tuning.LARGEST_CLUSTER;
  }

  /** Bounds clusters until `budget` is spent, but always finishes the first round. Another call goes on from there. */
  run(budget: f64): void {
    const work = this.work;
    const end = work.done + budget;
    while (!this.isFinished && !work.expired && (work.done < end || this.bound == Infinity)) {
      if (this.left == 0) this.startRound();
      this.formCluster();
      this.solver.restart();
      this.solver.prove(tuning.CLUSTER_GAP, 0, -Infinity, tuning.CLUSTER_WORK);
      const bound = this.solver.status.bound;
      this.sum += bound > -Infinity ? bound + ROUNDING * abs(bound) : bound;
      if (this.left == 0) this.bound = smaller(this.bound, this.sum);
    }
  }

  private startRound(): void {
    this.size += tuning.CLUSTER_GROWTH;
    this.left = this.channel.count;
    this.sum = 0;
    this.coupling.fill(0, this.channel.count);
  }

  /** Grows a cluster by the link whose interference with its members, both ways, is the most nats above the noise. */
  private formCluster(): void {
    const channel = this.channel;
    const count = channel.count;
    const coupling = this.coupling;
    const size = min(this.size, this.left);
    for (let m = 0; m < size; m++) {
      const k = placeOfLargest(coupling, count);
      const noise = splat(channel.noise[k]);
      this.members[m] = k;
      coupling[k] = -Infinity;
      for (let i = 0; i < count; i += 2) {
        const caused = fastShannon(channel.from(k).two(i), channel.noise.two(i));
        const both = add(caused, fastShannon(channel.to(k).two(i), noise));
        // The next cluster starts next to this one, but soon forgets it.
        coupling.setTwo(i, add(mul(coupling.two(i), splat(m == 0 ? f64.EPSILON : 1)), both));
      }
    }
    this.left -= size;
    this.work.spend(size * count);
    this.part.takeLinks(channel, this.members, size);
  }
}
