/** A seeded stream of numbers in [0, 1): a Weyl sequence through a multiply-shift mixer. */
export function stream(seed) {
  let state = Math.imul(seed + 1, 0x2c1b3c6d);
  const next = () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
  };
  next.decades = (low, high) => 10 ** (low + (high - low) * next());
  next.whole = (low, high) => low + Math.floor((high - low + 1) * next());
  return next;
}

export const times = (count, make) => Array.from({ length: count }, (_, k) => make(k));

/** A harvester of any model, sized for inputs of about `input` W. */
function randomHarvester(random, input) {
  const efficiency = 0.2 + 0.7 * random();
  const saturation = input * random.decades(-1, 1);
  const models = [
    { model: "linear", efficiency },
    { model: "saturating", efficiency, sensitivity: input * random.decades(-4, -1), saturation },
    { model: "logistic", saturation: 0.1 * saturation, steepness: 3 / saturation, midpoint: saturation * random() },
    { model: "table", points: [1, 2, 3].map((k) => [k * k * 0.2 * saturation, k * 0.1 * saturation]) },
  ];
  return models[Math.max(0, random.whole(-2, 3))];
}

/**
 * A cell with no geometry: SNRs from 0.1 to 1e8, some gains and demands zero, limits for each device, and sometimes
 * gains for each channel. Demands follow what each device could reach, so that about half of the cells are feasible.
 */
export function randomCell(seed, { mostPairs = 3, mostUsers = 6 } = {}) {
  const random = stream(seed);
  const pairCount = random.whole(1, mostPairs);
  const userCount = random.whole(Math.min(pairCount, mostUsers), mostUsers);
  const noise = random.decades(-16, -5);
  const bandwidth = random.decades(3, 8);
  const level = random.whole(-1, 6);
  const spread = random.whole(0, 2) + 0.2;
  const zeroShare = random() < 0.3 ? 0.3 : 0;
  const gain = (decades) => noise * random.decades(decades - spread, decades + spread);
  const crossLevel = level - 4 * random() + 1;
  const cross = () => (random() < zeroShare ? 0 : gain(crossLevel));
  const onChannels = (make) =>
    random() < 0.3 ? times(pairCount, () => times(userCount, make)) : times(pairCount, make);
  const sometimes = (value) => (random() < 0.15 ? 0 : value);
  const capacity = (snr) => bandwidth * Math.log2(1 + snr);

  const gains = {
    pair: onChannels(() => gain(level)),
    cellular: times(userCount, () => gain(level + 1)),
    pairToBase: onChannels(cross),
    cellularToPair: times(userCount, () => times(pairCount, cross)),
    pairToPair: times(pairCount, (s) => times(pairCount, (r) => (s === r ? 0 : cross()))),
  };
  const pairPower = times(pairCount, () => random.decades(-1, 0));
  const userPower = times(userCount, () => random.decades(-1, 0));
  const signal = times(pairCount, (i) => pairPower[i] * Math.max(...[gains.pair[i]].flat()));
  const heard = times(pairCount, (i) =>
    userPower.reduce((sum, q, j) => sum + q * gains.cellularToPair[j][i], signal[i]),
  );
  return {
    format: "swipt-d2d/instance@1",
    bandwidth,
    noise,
    harvester: heard.map((input) => randomHarvester(random, input)),
    pairs: {
      maxPower: pairPower,
      minRate: signal.map((power) => sometimes(capacity(power / noise) * random.decades(-1.3, 0.1))),
      minLinkRate: signal.map((power) => sometimes(capacity(power / noise) * random.decades(-2, -0.4))),
      minHarvest: heard.map((input) => sometimes(input * random.decades(-3.5, -0.5))),
    },
    cellular: {
      maxPower: userPower,
      minRate: userPower.map((q, j) => sometimes(capacity((q * gains.cellular[j]) / noise) * random.decades(-1.5, 0))),
    },
    gains,
  };
}
