// P1 written out from its equations, sharing no code with the product. Instances must be in bare SI numbers.
const at = (value, k) => (Array.isArray(value) ? value[k] : value);
const sum = (values) => values.reduce((total, value) => total + value, 0);

function curve(harvester, input) {
  const { model, efficiency, sensitivity, saturation, steepness, midpoint, points } = harvester;
  if (model === "linear") return efficiency * input;
  if (model === "saturating") return Math.min(saturation, efficiency * Math.max(0, input - sensitivity));
  if (model === "logistic") {
    const sigmoid = (x) => 1 / (1 + Math.exp(-steepness * (x - midpoint)));
    return (saturation * (sigmoid(input) - sigmoid(0))) / (1 - sigmoid(0));
  }
  const next = points.findIndex(([x]) => x >= input);
  if (next < 0) return points.at(-1)[1];
  const [[x0, y0], [x1, y1]] = [points[next - 1] ?? [0, 0], points[next]];
  return y0 + ((y1 - y0) * (input - x0)) / (x1 - x0);
}

/** The sum rate of an allocation, and the name of each constraint that it misses by more than `tolerance`. */
export function audit(instance, { owner, pairPower, cellularPower, split, unserved = [] }, tolerance = 1e-6) {
  const { bandwidth, noise, pairs, cellular, gains } = instance;
  const broken = [];
  const require = (name, value, floor) => value >= floor * (1 - tolerance) || broken.push(name);
  const capacity = (signal, disturbance) => (bandwidth * Math.log1p(signal / disturbance)) / Math.LN2;
  const channelsOf = (i) => [...owner.keys()].filter((j) => owner[j] === i);
  const spentBy = (i) => sum(channelsOf(i).map((j) => pairPower[j]));

  owner.forEach((i, j) => {
    const leak = i === null ? 0 : pairPower[j] * at(gains.pairToBase[i], j);
    require(`user ${j} rate`, capacity(cellularPower[j] * gains.cellular[j], leak + noise), at(cellular.minRate, j));
    require(`user ${j} cap`, at(cellular.maxPower, j), cellularPower[j]);
    require(`channel ${j} sign`, Math.min(cellularPower[j], i === null ? -Math.abs(pairPower[j]) : pairPower[j]), 0);
  });
  const rates = split.map((share, i) => {
    const signals = channelsOf(i).map((j) => pairPower[j] * at(gains.pair[i], j));
    const links = channelsOf(i).map((j, n) =>
      capacity(signals[n], cellularPower[j] * gains.cellularToPair[j][i] + noise / share),
    );
    require(`pair ${i} split`, Math.min(share, 1 - share), 0);
    if (unserved.includes(i)) return require(`pair ${i} silence`, -links.length, 0) && 0;
    const fromUsers = sum(cellularPower.map((q, j) => q * gains.cellularToPair[j][i]));
    const fromPairs = sum(split.map((_, s) => (s === i ? 0 : spentBy(s) * gains.pairToPair[s][i])));
    const harvest = curve(at(instance.harvester, i), (1 - share) * (sum(signals) + fromUsers + fromPairs));
    require(`pair ${i} harvest`, harvest, at(pairs.minHarvest, i));
    require(`pair ${i} link rate`, Math.min(...links), at(pairs.minLinkRate, i));
    require(`pair ${i} rate`, sum(links), at(pairs.minRate, i));
    require(`pair ${i} cap`, at(pairs.maxPower, i), spentBy(i));
    return sum(links);
  });
  return { sumRate: sum(rates), broken };
}

/** Every way to give each of `channelCount` channels to one of `pairCount` pairs or to none. */
export function* assignments(pairCount, channelCount) {
  if (channelCount === 0) return yield [];
  for (const rest of assignments(pairCount, channelCount - 1)) {
    for (let i = -1; i < pairCount; i++) yield [...rest, i < 0 ? null : i];
  }
}

/** The best sum rate that random search finds for one assignment, or -Infinity. It knows nothing of prices. */
export function searchPowers(instance, owner, random, { steps = 400, sharedSplit = false } = {}) {
  const { pairs, cellular, gains } = instance;
  const counts = gains.pair.map((_, i) => owner.filter((each) => each === i).length);
  const decode = (x) => {
    const unit = (k) => Math.min(1, Math.exp(x[k]));
    const raw = owner.map((i, j) => (i === null ? 0 : Math.exp(x[j])));
    const spent = counts.map((_, i) => Math.max(1, sum(raw.filter((_, j) => owner[j] === i))));
    return {
      owner,
      pairPower: owner.map((i, j) => (i === null ? 0 : (raw[j] / spent[i]) * at(pairs.maxPower, i))),
      cellularPower: owner.map((i, j) => (i === null ? 1 : unit(owner.length + j)) * at(cellular.maxPower, j)),
      split: counts.map((_, i) => (1 - 1e-12) / (1 + Math.exp(x[2 * owner.length + (sharedSplit ? 0 : i)]))),
    };
  };
  const score = (x) => {
    const { sumRate, broken } = audit(instance, decode(x), 0);
    return broken.length === 0 ? sumRate : -broken.length;
  };
  let x = Array.from({ length: 2 * owner.length + counts.length }, () => -2 * random());
  let best = score(x);
  for (let step = 0; step < steps; step++) {
    const reach = best < 0 ? 3 : random.decades(-2, 0.5);
    const trial = x.map((value) =>
      random() < 0.35 ? Math.max(-40, Math.min(10, value + reach * (2 * random() - 1))) : value,
    );
    const value = score(trial);
    if (value >= best) [x, best] = [trial, value];
  }
  return best < 0 ? -Infinity : best;
}
