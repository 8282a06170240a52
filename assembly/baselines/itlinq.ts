// ITLinQ (Naderializadeh and Avestimehr 2014) takes the links in turn. Link k is on if no earlier link that is on
// gives it, or gets from it, an interference-to-noise ratio above M SNR_k^eta.
import { Ints, Reals } from "../math/arrays";
import { Channel } from "../shared/channel/channel";

/** 25 dB. */
const M: f64 = 316.22776601683796;

function snrOf(channel: Channel, k: i32): f64 {
  return channel.own[k] / channel.noise[k];
}

/** The links by index, or by descending SNR and then by index. */
function turnsOf(channel: Channel, bySnr: bool): Ints {
  const turns = Ints.scratch(channel.count);
  for (let k = 0; k < channel.count; k++) {
    const snr = snrOf(channel, k);
    let place = k;
    for (; bySnr && place > 0 && snrOf(channel, turns[place - 1]) < snr; place--) turns[place] = turns[place - 1];
    turns[place] = k;
  }
  return turns;
}

/** `power` comes in at 1. */
export function scheduleInOrder(channel: Channel, power: Reals, bySnr: bool, eta: f64): void {
  const noise = channel.noise;
  const turns = turnsOf(channel, bySnr);
  for (let turn = 0; turn < channel.count; turn++) {
    const k = turns[turn];
    const limit = eta > 0 ? M * Math.exp(eta * Math.log(snrOf(channel, k))) : M;
    for (let earlier = 0; earlier < turn && power[k] > 0; earlier++) {
      const i = turns[earlier];
      if (power[i] > 0 && (channel.to(k)[i] > limit * noise[k] || channel.from(k)[i] > limit * noise[i])) power[k] = 0;
    }
  }
}
