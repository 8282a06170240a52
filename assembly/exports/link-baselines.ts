import { scheduleByFractions } from "../baselines/fplinq";
import { scheduleInOrder } from "../baselines/itlinq";
import { LinkNetwork } from "../baselines/link-network";
import { Wmmse } from "../baselines/wmmse";
import { Random } from "../math/random";
import { session } from "../session";

export function offerFullPower(): void {
  new LinkNetwork(session.problem).offer(false);
}

export function setCandidate(packed: Float64Array): void {
  session.problem.incumbent.candidate.unpack(packed);
}

export function offerPowerControl(fromCandidate: bool, starts: i32, state: i32): void {
  const network = new LinkNetwork(session.problem).withGains();
  const iteration = new Wmmse(network.channels, network.power, session.work);
  const random = new Random();
  random.restart(state);
  if (fromCandidate) network.startFromCandidate();
  for (let run = 0; run == 0 || (run < starts && !session.work.expired); run++) {
    if (run > 0) network.startAtRandom(random);
    iteration.run();
    network.offer(true);
  }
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
