// Bound propagation: narrows a domain by what each constraint implies, with all else in its favour.
import { GENEROUS } from "../../allowances";
import { Reals } from "../../math/arrays";
import { larger, smaller } from "../../math/scalar";
import { Reception } from "../../model/reception";
import { WorkLimit } from "../../solvers/work-limit";
import * as tuning from "../../tuning";
import { LinkState } from "../channel/channel";
import { Domain } from "../domain";
import { Network } from "../network";

export class Propagation {
  /** The least and the most that each receiver can get. */
  readonly leastInput: Reals;
  private mostInput: Reals;
  /** Noise and interference on the last channel tightened, from the links that must be on at their least powers. */
  private disturbance: Reals;
  private strongest: Reals;
  private changed: bool = false;

  constructor(
    private network: Network,
    readonly domain: Domain,
    readonly reception: Reception,
    private work: WorkLimit,
  ) {
    this.leastInput = Reals.zeros(network.width);
    this.mostInput = Reals.zeros(network.width);
    this.disturbance = Reals.zeros(network.width);
    this.strongest = Reals.zeros(network.width);
  }

  /** Tells whether anything is left. If so, the reception is that of the least splits. */
  run(): bool {
    const network = this.network;
    for (let round = 0; round < tuning.PROPAGATION_ROUNDS || this.changed; round++) {
      this.changed = false;
      this.boundInputs();
      for (let i = 0; i < network.pairCount; i++) if (!this.tightenSplit(i) || !this.tightenPair(i)) return false;
      this.reception.set(this.domain.lowSplit, network.mostChannels);
      for (let j = 0; j < network.channelCount; j++) if (!this.tightenChannel(j)) return false;
      this.work.spend((network.channelCount * network.width * (network.width + 8)) >> 2);
    }
    return true;
  }

  /** A pair gives a receiver at most what all its ranges allow, and at most its budget on the best channel. */
  private boundInputs(): void {
    const network = this.network;
    const domain = this.domain;
    const sum = this.disturbance;
    const strongest = this.strongest;
    this.leastInput.fill(0, network.width);
    this.mostInput.fill(0, network.width);
    if (network.model.harvesterCount == 0) return;
    for (let k = 0; k < network.width; k++) {
      sum.fill(0, network.width);
      strongest.fill(0, network.width);
      for (let j = 0; j < network.channelCount; j++) {
        const state = domain.state(j)[k];
        if (state == LinkState.Off) continue;
        for (let i = 0; i < network.pairCount; i++) {
          const gain = i == k ? network.own(k, j) : network.toPairs(k, j)[i];
          sum[i] += gain * domain.high(j)[k];
          strongest[i] = larger(strongest[i], gain);
          if (state == LinkState.On) this.leastInput[i] += (gain * domain.low(j)[k]) / GENEROUS;
        }
      }
      for (let i = 0; i < network.pairCount; i++) {
        this.mostInput[i] += GENEROUS * (k == network.user ? sum[i] : smaller(sum[i], strongest[i]));
      }
    }
  }

  /** Only allocations with the least t that their input allows need be bounded, so the input's limits confine t. */
  private tightenSplit(i: i32): bool {
    const network = this.network;
    const domain = this.domain;
    const pair = network.model.pairs[i];
    if (!pair.harvests) return true;
    if (pair.hasFixedSplit) return this.mostInput[i] >= network.need(i, pair.fixedT);
    domain.lowSplit[i] = larger(domain.lowSplit[i], network.leastSplit(i, this.mostInput[i]));
    domain.highSplit[i] = smaller(domain.highSplit[i], network.leastSplit(i, this.leastInput[i]));
    return domain.lowSplit[i] <= domain.highSplit[i];
  }

  /** The limits on pair i's number of channels, and its budget. */
  private tightenPair(i: i32): bool {
    const network = this.network;
    const domain = this.domain;
    const on = domain.count(i, LinkState.On);
    const usable = on + domain.count(i, LinkState.Free);
    if (on > network.mostChannels[i] || usable < network.leastChannels[i]) return false;
    let left = GENEROUS;
    for (let j = 0; j < network.channelCount; j++) if (domain.state(j)[i] == LinkState.On) left -= domain.low(j)[i];
    for (let j = 0; j < network.channelCount; j++) {
      const state = domain.state(j)[i];
      domain.high(j)[i] = smaller(domain.high(j)[i], state == LinkState.On ? left + domain.low(j)[i] : left);
      if (state != LinkState.Free) continue;
      if (on == network.mostChannels[i]) this.fix(i, j, LinkState.Off);
      else if (usable == network.leastChannels[i]) this.fix(i, j, LinkState.On);
    }
    return left >= 0;
  }

  /** A link's floor sets its least power, and the floors of the links that must be on set its most. */
  private tightenChannel(j: i32): bool {
    const network = this.network;
    const state = this.domain.state(j);
    const low = this.domain.low(j);
    const high = this.domain.high(j);
    const disturbance = this.disturbance;
    let pairsOn = 0;
    disturbance.copy(this.reception.noise, network.width);
    for (let k = 0; k < network.width; k++) {
      if (state[k] != LinkState.On) continue;
      network.addInterference(k, j, low[k], disturbance);
      pairsOn += <i32>(k != network.user);
    }
    for (let l = 0; l < network.width; l++) {
      const floor = network.floorOf(l, j, this.reception);
      if (state[l] != LinkState.On || floor == 0) continue;
      const room = (GENEROUS * network.own(l, j) * high[l]) / floor - disturbance[l];
      if (room < 0) return false;
      for (let k = 0; k < network.width; k++) {
        const gain = network.gain(k, l, j);
        if (gain > 0) high[k] = smaller(high[k], (state[k] == LinkState.On ? low[k] : 0) + room / gain);
      }
    }
    for (let k = 0; k < network.width; k++) {
      if (state[k] == LinkState.Off) continue;
      low[k] = larger(low[k], (network.floorOf(k, j, this.reception) * disturbance[k]) / network.own(k, j));
      if (network.hasLevels(k)) {
        low[k] = network.model.levels.atLeast(k, low[k]);
        high[k] = network.model.levels.atMost(k, high[k]);
      }
      if (low[k] <= high[k] && (state[k] == LinkState.On || pairsOn < network.model.places)) continue;
      if (state[k] == LinkState.On) return false;
      this.fix(k, j, LinkState.Off);
    }
    return pairsOn <= network.model.places;
  }

  private fix(k: i32, j: i32, state: LinkState): void {
    this.domain.state(j)[k] = state;
    this.changed = true;
  }
}
