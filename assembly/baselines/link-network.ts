import { PosedProblem } from "../decomposition/posed-problem";
import { Reals } from "../math/arrays";
import { Random } from "../math/random";
import { Channel } from "../shared/channel/channel";

/** A network without users or floors, as the baselines for links see it: a weighted sum rate on each channel. */
export class LinkNetwork {
  readonly channels: Array<Channel> = new Array<Channel>();
  /** A row for each channel. It starts with every pair at its cap, spread evenly over the channels. */
  readonly power: Reals;

  constructor(private posed: PosedProblem) {
    const model = posed.model;
    this.power = Reals.zeros(model.channelCount * model.pairStride);
    for (let j = 0; j < model.channelCount; j++) {
      for (let i = 0; i < model.pairCount; i++) this.power[j * model.pairStride + i] = 1 / <f64>model.channelCount;
    }
  }

  /** Writes the channels' data, which a baseline that reads no gain does without. */
  withGains(): LinkNetwork {
    const model = this.posed.model;
    for (let j = 0; j < model.channelCount; j++) {
      const channel = new Channel(model.pairCount);
      for (let i = 0; i < model.pairCount; i++) {
        const t = this.posed.presolve.splits.low[i];
        channel.own[i] = model.link(i, j).a;
        channel.noise[i] = model.receiver(i).noise(t);
        channel.weight[i] = model.pairs[i].weight * model.receiver(i).rateFactor(t);
        channel.from(i).copy(model.fromPair(i, j), model.pairCount);
      }
      channel.prepare();
      this.channels.push(channel);
    }
    return this;
  }

  /** Takes the powers of the incumbent's candidate. */
  startFromCandidate(): void {
    const model = this.posed.model;
    for (let j = 0; j < model.channelCount; j++)
      this.posed.incumbent.candidate.getChannel(j, this.power.from(j * model.pairStride));
  }

  /** Draws each power uniformly, up to an even share of the cap. */
  startAtRandom(random: Random): void {
    const model = this.posed.model;
    for (let j = 0; j < model.channelCount; j++) {
      for (let i = 0; i < model.pairCount; i++)
        this.power[j * model.pairStride + i] = random.uniform() / <f64>model.channelCount;
    }
  }

  /** Offers the powers. An optimiser's are offered without those that buy nothing, and a fixed rule's as they are. */
  offer(optimises: bool): void {
    const model = this.posed.model;
    const incumbent = this.posed.incumbent;
    for (let j = 0; j < model.channelCount; j++)
      incumbent.candidate.setChannel(j, this.power.from(j * model.pairStride));
    if (optimises) incumbent.offer();
    else incumbent.offerAsItIs();
  }
}
