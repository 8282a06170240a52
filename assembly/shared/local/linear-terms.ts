import { FAINT } from "../../allowances";
import { logOnePlus } from "../../math/elementary";
import { larger } from "../../math/scalar";
import { Reception } from "../../model/reception";
import { Rows } from "../../model/rows";
import * as tuning from "../../tuning";
import { LinkState } from "../channel/channel";
import { Domain } from "../domain";
import { Network } from "../network";
import { LinkTerms, Terms } from "./link-terms";

/** The terms of one channel's part of the Lagrangian: each activity has a fixed worth, and the powers lie in a domain. */
export class LinearTerms extends Terms {
  channel: i32 = 0;
  worth: Rows = changetype<Rows>(0);

  constructor(
    private network: Network,
    private domain: Domain,
    private reception: Reception,
  ) {
    super();
    this.onLevels = network.model.levels.count > 0;
  }

  open(j: i32, worth: Rows): void {
    this.channel = j;
    this.worth = worth;
    this.hasBends = this.hasFloors = false;
    for (let i = 0; i < this.network.pairCount; i++) {
      if (worth.harvest[i] > 0) this.hasBends = true;
      if (this.reception.floor[i] > 0) this.hasFloors = true;
    }
  }

  /** What a unit of link k's power is worth to the harvesters. */
  energyOf(k: i32): f64 {
    const network = this.network;
    const harvest = this.worth.harvest;
    if (!this.hasBends) return 0;
    return (
      harvest.dot(network.toPairs(k, this.channel), network.pairCount) +
      (k == network.user ? 0 : harvest[k] * network.own(k, this.channel))
    );
  }

  describeUser(user: LinkTerms<f64>): void {
    const k = this.network.user;
    user.low = user.high = 1;
    if (k < 0) return;
    user.low = larger(FAINT, this.domain.low(this.channel)[k]);
    user.high = this.domain.high(this.channel)[k];
    user.weight = this.network.model.userWeight[this.channel];
    user.energy = this.energyOf(k);
  }

  describe(i: i32, link: LinkTerms<f64>): bool {
    const j = this.channel;
    const state = this.domain.state(j)[i];
    const floor = this.reception.floor[i];
    if (state == LinkState.Off) return false;
    link.noise = this.reception.noise[i];
    link.weight = this.worth.rate[i] * this.reception.factor[i];
    link.price = -this.worth.budget[i];
    link.bonus = this.worth.count[i];
    link.energy = this.energyOf(i);
    link.low = larger(this.domain.low(j)[i], state == LinkState.On || link.bonus > 0 ? FAINT : 0);
    link.high = larger(this.domain.high(j)[i], FAINT);
    link.floor = this.onLevels ? floor : floor * (1 + tuning.PRICING_MARGIN);
    link.keep =
      state == LinkState.On ? Infinity : floor > 0 ? larger(0, link.bonus + link.weight * logOnePlus(floor)) : 0;
    link.floorFine = tuning.PRICING_FINE * (this.leastGain + link.weight + abs(link.bonus));
    return true;
  }
}
