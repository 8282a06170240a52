import { scheduleByFractions } from "../baselines/fplinq";
import { fullPower } from "../baselines/full-power";
import { scheduleInOrder } from "../baselines/itlinq";
import { Wmmse } from "../baselines/wmmse";
import { session } from "../session";
import { Channel } from "../shared/channel/channel";
import { SharedFormulation } from "../shared/formulation";

function shared(): SharedFormulation {
  return <SharedFormulation>session.formulation;
}

export function offerFullPower(): void {
  shared().offerPowers(fullPower(shared().network));
}

export function offerWmmse(): void {
  const network = shared().network;
  const power = fullPower(network);
  const channels = new Array<Channel>();
  for (let j = 0; j < network.channelCount; j++) channels.push(shared().plainChannel(j));
  new Wmmse(channels, power, session.work).run();
  shared().offerPowers(power);
}

export function offerFplinq(): void {
  const power = fullPower(shared().network);
  scheduleByFractions(shared().plainChannel(0), power, session.work);
  shared().offerPowers(power);
}

export function offerItlinq(bySnr: bool, eta: f64): void {
  const power = fullPower(shared().network);
  scheduleInOrder(shared().plainChannel(0), power, bySnr, eta);
  shared().offerPowers(power);
}
