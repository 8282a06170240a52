// The product's two kernels, over plain arrays that the benchmark fills.
import { ChannelTerms, Offer, PairTerms, addRates, choosePowers } from "../../assembly/pricing/link-pricing";
import { Reals, Records, records } from "../../assembly/math/arrays";
import { splat } from "../../assembly/math/simd";
import { LinkRates } from "../../assembly/model/link-rates";
import { TwoLinks } from "../../assembly/model/model";
import { Column, PairInput, column, pairInput } from "./table";

export { column, reserve } from "./table";

function input(which: Column): Reals {
  return changetype<Reals>(column(which));
}

class Kernels {
  readonly rates: LinkRates;
  readonly links: Records<TwoLinks>;
  readonly channels: Records<ChannelTerms>;
  readonly offers: Records<Offer>;
  readonly pair: PairTerms = records<PairTerms>(1)[0];

  constructor(readonly count: i32) {
    this.rates = new LinkRates(count);
    this.links = records<TwoLinks>(count >> 1);
    this.channels = records<ChannelTerms>(count >> 1);
    this.offers = records<Offer>(count >> 1);
  }
}

let kernels = changetype<Kernels>(0);

/** Lays the table out as the solver does, once for many passes. */
export function prepare(count: i32): void {
  kernels = new Kernels(count);
  kernels.rates.count = count;
  for (let k = 0; k < count; k++) {
    kernels.rates.place(
      k,
      input(Column.a)[k],
      input(Column.h)[k],
      input(Column.p)[k],
      input(Column.q)[k],
      input(Column.s)[k],
    );
  }
  for (let k = 0; k < count; k += 2) {
    const links = kernels.links[k >> 1];
    const channels = kernels.channels[k >> 1];
    links.a = input(Column.a).two(k);
    links.h = input(Column.h).two(k);
    links.u = input(Column.u).two(k);
    links.inverseA = input(Column.inverseA).two(k);
    channels.d = input(Column.d).two(k);
    channels.v = input(Column.v).two(k);
    channels.qHigh = splat(1);
  }
  const pair = kernels.pair;
  pair.w = splat(pairInput(PairInput.w));
  pair.cost = splat(pairInput(PairInput.cost));
  pair.ownEnergy = splat(pairInput(PairInput.ownEnergy));
  pair.s = pair.sFloor = splat(pairInput(PairInput.s));
  pair.gamma = splat(pairInput(PairInput.gamma));
}

export function rate(): void {
  kernels.rates.evaluate();
}

@inline
function priceAll(precise: bool): void {
  const links = kernels.links;
  const channels = kernels.channels;
  const offers = kernels.offers;
  const pair = kernels.pair;
  const pMax = input(Column.pMax);
  const vectors = kernels.count >> 1;
  for (let k = 0; k < vectors; k++) choosePowers(links[k], pMax.two(2 * k), pair, channels[k], offers[k]);
  for (let k = 0; k < vectors; k++) addRates(links[k], pair, offers[k], precise);
}

/** With the logarithm that the bound uses. */
export function price(): void {
  priceAll(true);
}

/** As the price search does, with the short logarithm. */
export function priceRoughly(): void {
  priceAll(false);
}

/** Copies the results into the table, for the benchmark to compare. */
export function publish(): void {
  const rates = kernels.rates;
  const results = [rates.rate, rates.byPower, rates.byNoise, rates.bendPower, rates.bendMixed, rates.bendNoise];
  for (let n = 0; n < results.length; n++) input(Column.rate + n).copy(results[n], kernels.count);
  for (let k = 0; k < kernels.count; k += 2) {
    const offer = changetype<Reals>(kernels.offers[k >> 1]);
    for (let n = 0; n < 8; n++) input(Column.quietValue + n).setTwo(k, offer.two(2 * n));
  }
}
