import { scheduleByFractions } from "../baselines/fplinq";
import { scheduleInOrder } from "../baselines/itlinq";
import { LinkNetwork } from "../baselines/link-network";
import { Wmmse } from "../baselines/wmmse";
import { session } from "../session";

export function offerFullPower(): void {
  new LinkNetwork(session.problem).offer(false);
}

export function offerWmmse(): void {
  const network = new LinkNetwork(session.problem).withGains();
  new Wmmse(network.channels, network.power, session.work).run();
  network.offer(true);
}

export function offerFplinq(): void {
  const network = new LinkNetwork(session.problem).withGains();
  scheduleByFractions(network.channels[0], network.power, session.work);
  network.offer(true);
}

export function offerItlinq(bySnr: bool, eta: f64): void {
  const network = new LinkNetwork(session.problem).withGains();
  scheduleInOrder(network.channels[0], network.power, bySnr, eta);
  network.offer(false);
}
