// A subproblem: which sub-links are off or on, a range for each power that holds while it is on, and a range for each t.
import { FAINT, OUTSIDE_ROOT } from "../allowances";
import { Presolve } from "../decomposition/presolve";
import { Ints, Reals } from "../math/arrays";
import { clamp, larger, smaller } from "../math/scalar";
import { Restriction } from "../model/restriction";
import { LinkState } from "./channel/channel";
import { Network } from "./network";

export class Domain {
  readonly bytes: usize;
  readonly lowSplit: Reals;
  readonly highSplit: Reals;
  private lows: Reals;
  private highs: Reals;
  private states: Ints;

  constructor(private network: Network) {
    const links = network.channelCount * network.stride;
    const pairs = network.model.pairStride;
    const length = 2 * pairs + 2 * links + links / 2;
    const all = Reals.zeros(length);
    this.bytes = (<usize>length) << 3;
    this.lowSplit = all;
    this.highSplit = all.from(pairs);
    this.lows = all.from(2 * pairs);
    this.highs = all.from(2 * pairs + links);
    this.states = changetype<Ints>(all.from(2 * pairs + 2 * links));
  }

  @inline low(j: i32): Reals {
    return this.lows.from(j * this.network.stride);
  }

  @inline high(j: i32): Reals {
    return this.highs.from(j * this.network.stride);
  }

  /** A `LinkState` for each link of channel j. */
  @inline state(j: i32): Ints {
    return this.states.from(j * this.network.stride);
  }

  /** Becomes the root, as the presolve has left it. */
  adopt(presolve: Presolve, restriction: Restriction): void {
    const network = this.network;
    const model = network.model;
    this.lowSplit.copy(presolve.splits.low, network.pairCount);
    this.highSplit.copy(presolve.splits.high, network.pairCount);
    for (let j = 0; j < network.channelCount; j++) {
      this.low(j).fill(0, network.width);
      for (let i = 0; i < network.pairCount; i++) {
        this.state(j)[i] = !presolve.isUsable(i, j)
          ? LinkState.Off
          : restriction.forces(j)
            ? LinkState.On
            : LinkState.Free;
        this.high(j)[i] = model.mostPower(i, j);
      }
      if (network.user < 0) continue;
      this.state(j)[network.user] = LinkState.On;
      this.low(j)[network.user] = smaller(1, model.leastUserPower(j));
      this.high(j)[network.user] = 1;
    }
  }

  /** On how many channels pair i is in this state. */
  count(i: i32, state: LinkState): f64 {
    let count = 0;
    for (let j = 0; j < this.network.channelCount; j++) count += <i32>(this.state(j)[i] == state);
    return <f64>count;
  }

  /** Moves channel j's powers to the nearest that the states, the ranges and the levels allow. */
  project(j: i32, power: Reals): void {
    const network = this.network;
    const state = this.state(j);
    for (let k = 0; k < network.width; k++) {
      if (state[k] == LinkState.Off || (state[k] == LinkState.Free && !(power[k] > 0))) power[k] = 0;
      else {
        const p = larger(clamp(power[k], this.low(j)[k], this.high(j)[k]), FAINT);
        power[k] = network.hasLevels(k) ? network.model.levels.atMost(k, p * (1 + OUTSIDE_ROOT)) : p;
      }
    }
  }

  save(state: usize): void {
    memory.copy(state, changetype<usize>(this.lowSplit), this.bytes);
  }

  load(state: usize): void {
    memory.copy(changetype<usize>(this.lowSplit), state, this.bytes);
  }

  copy(source: Domain): void {
    this.load(changetype<usize>(source.lowSplit));
  }
}
