// The problems written out from its equations, sharing no code with the product. Instances must be in bare SI numbers.
const at = (value, k, otherwise = 0) => (Array.isArray(value) ? value[k] : value) ?? otherwise;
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

/** The rate that a device's link needs: its floor, or its SINR's, with the margin for Rayleigh fading. */
function leastRate({ minSinr, maxOutage }, minRate, k, bandwidth) {
  const sinr = Math.max(at(minSinr, k), Math.expm1((Math.LN2 * at(minRate, k)) / bandwidth));
  const margin = at(maxOutage, k) > 0 ? -Math.log(1 - at(maxOutage, k)) : 1;
  return (bandwidth * Math.log1p(sinr / margin)) / Math.LN2;
}

function valueOf({ objective, pairs, cellular }, served, userRates) {
  const weightOf = ({ i }) => at(pairs.weight, i, 1);
  const weighted = sum(served.map((pair) => weightOf(pair) * pair.rate));
  const consumedBy = ({ i, spent }) => spent / at(pairs.amplifierEfficiency, i, 1) + at(pairs.circuitPower, i);
  const root = (pair) => pair.rate ** (weightOf(pair) / sum(served.map(weightOf)));
  if (objective === "max-min") return served.length ? Math.min(...served.map((pair) => pair.rate / weightOf(pair))) : 0;
  if (objective === "proportional-fair") return served.length ? served.reduce((all, pair) => all * root(pair), 1) : 0;
  if (objective === "energy-efficiency") return served.length ? weighted / sum(served.map(consumedBy)) : 0;
  return weighted + sum(userRates.map((rate, j) => at(cellular.weight, j) * rate));
}

/** An allocation's sum rate and value, and the name of each constraint that it misses by more than `tolerance`. */
export function audit(instance, { owner, pairPower, power, cellularPower, split, unserved = [] }, tolerance = 1e-6) {
  const { bandwidth, noise, pairs, cellular, gains } = instance;
  const broken = [];
  const require = (device, k, name, value, floor) =>
    value >= floor * (1 - tolerance) || broken.push(`${device} ${k} ${name}`);
  const capacity = (signal, disturbance) => (bandwidth * Math.log1p(signal / disturbance)) / Math.LN2;
  const everyPair = (gains.pair ?? gains.pairToPair).map((_, i) => i);
  const everyChannel = Array.from({ length: gains.cellular?.length ?? instance.channelCount ?? 1 }, (_, j) => j);
  const sent = (i, j) => (power ? power[i][j] : owner[j] === i ? pairPower[j] : 0);
  const holders = everyChannel.map((j) => everyPair.filter((i) => (power ? power[i][j] !== 0 : owner[j] === i)));
  const arriving = (s, i, j) => sent(s, j) * at(s === i && gains.pair ? gains.pair[i] : gains.pairToPair?.[s][i], j);
  const foreign = (i, j) =>
    sum(holders[j].map((s) => (s === i ? 0 : arriving(s, i, j)))) +
    (cellular ? cellularPower[j] * gains.cellularToPair[j][i] : 0);

  const room = instance.pairsPerChannel ?? (cellular ? 1 : "any");
  for (const j of everyChannel) {
    const idle = owner?.[j] === null ? -Math.abs(pairPower[j]) : 0;
    require("channel", j, "sign", Math.min(idle, ...holders[j].map((i) => sent(i, j))), 0);
    if (room !== "any") require("channel", j, "room", room, holders[j].length);
  }
  const userRates = (cellular ? everyChannel : []).map((j) => {
    const leak = sum(holders[j].map((i) => sent(i, j) * at(gains.pairToBase[i], j)));
    const rate = capacity(cellularPower[j] * gains.cellular[j], leak + at(cellular.noise, j, noise));
    require("user", j, "rate", rate, leastRate(cellular, cellular.minRate, j, bandwidth));
    require("user", j, "cap", at(cellular.maxPower, j), cellularPower[j]);
    require("user", j, "least power", cellularPower[j], at(cellular.minPower, j));
    return rate;
  });
  const harvests = [];
  const served = everyPair.flatMap((i) => {
    const share = split?.[i] ?? 1;
    const switches = at(pairs.receiver, i) === "time-switching";
    const own = everyChannel.filter((j) => holders[j].includes(i));
    const spent = sum(own.map((j) => sent(i, j)));
    const links = own.map((j) =>
      capacity(
        arriving(i, i, j),
        foreign(i, j) + at(pairs.antennaNoise, i) + at(pairs.noise, i, noise) / (switches ? 1 : share),
      ),
    );
    const total = sum(everyChannel.map((j) => arriving(i, i, j) + foreign(i, j)));
    const harvester = at(instance.harvester, i, { model: "linear", efficiency: 0 });
    harvests.push(switches ? (1 - share) * curve(harvester, total) : curve(harvester, (1 - share) * total));
    require("pair", i, "split", Math.min(share, 1 - share), 0);
    if (unserved.includes(i)) return require("pair", i, "silence", -links.length, 0) && [];
    const time = switches ? share : 1;
    const linkRate = at(pairs.minLinkRate, i);
    const offLevel = (j) => pairs.powerLevels?.every((level) => Math.abs(sent(i, j) - level) > tolerance * level);
    require("pair", i, "harvest", harvests[i], at(pairs.minHarvest, i));
    require("pair", i, "link rate", Math.min(...links), leastRate(pairs, linkRate && linkRate / time, i, bandwidth));
    require("pair", i, "rate", time * sum(links), at(pairs.minRate, i));
    require("pair", i, "cap", at(pairs.maxPower, i), spent);
    require("pair", i, "level", -own.filter(offLevel).length, 0);
    require("pair", i, "least channels", links.length, at(pairs.minChannels, i));
    require("pair", i, "most channels", at(pairs.maxChannels, i, Infinity), links.length);
    require("pair", i, "fixed split", -Math.abs(share - at(pairs.split, i, share)), 0);
    return [{ i, rate: time * sum(links), spent }];
  });
  return {
    sumRate: sum(served.map(({ rate }) => rate)),
    value: valueOf(instance, served, userRates),
    harvests,
    broken,
  };
}

/** Every way to give each of `channelCount` channels to one of `pairCount` pairs or to none. */
export function* assignments(pairCount, channelCount) {
  if (channelCount === 0) return yield [];
  for (const rest of assignments(pairCount, channelCount - 1)) {
    for (let i = -1; i < pairCount; i++) yield [...rest, i < 0 ? null : i];
  }
}

/** The best value that random search finds for one assignment, or -Infinity. It knows nothing of prices. */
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
      cellularPower: owner.map((i, j) =>
        Math.max(at(cellular.minPower, j), (i === null ? 1 : unit(owner.length + j)) * at(cellular.maxPower, j)),
      ),
      split: counts.map((_, i) =>
        at(pairs.split, i, (1 - 1e-12) / (1 + Math.exp(x[2 * owner.length + (sharedSplit ? 0 : i)]))),
      ),
    };
  };
  const score = (x) => {
    const { value, broken } = audit(instance, decode(x), 0);
    return broken.length === 0 ? value : -broken.length;
  };
  return climb(score, 2 * owner.length + counts.length, random, steps);
}

/** Random ascent on a score that is under 0 where a point is infeasible. */
function climb(score, length, random, steps) {
  let x = Array.from({ length }, () => -2 * random());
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

/** Every matrix of `rows` x `columns` entries from `values`. */
export function* matrices(rows, columns, values) {
  for (const digits of assignments(values.length - 1, rows * columns)) {
    const entry = (k) => values[(digits[k] ?? -1) + 1];
    yield Array.from({ length: rows }, (_, i) => Array.from({ length: columns }, (_, j) => entry(i * columns + j)));
  }
}

/** The value of these powers, or -Infinity, with each free split as high as its harvest allows. Bisection finds those. */
export function valueAtBestSplits(instance, power, cellularPower) {
  const { pairs } = instance;
  const [low, high] = [power.map(() => 0), power.map(() => 1)];
  const fixed = (split) => split.map((share, i) => at(pairs.split, i, at(pairs.minHarvest, i) > 0 ? share : 1));
  for (let step = 0; step < (instance.harvester ? 36 : 0); step++) {
    const split = low.map((share, i) => (share + high[i]) / 2);
    const { harvests } = audit(instance, { power, cellularPower, split });
    split.forEach((share, i) => ((harvests[i] >= at(pairs.minHarvest, i) ? low : high)[i] = share));
  }
  const { value, broken } = audit(instance, { power, cellularPower, split: fixed(low) }, 0);
  return broken.length === 0 ? value : -Infinity;
}

/** The best value that random search finds for one 0/1 matrix of sub-links, or -Infinity. It knows nothing of prices. */
export function searchSharedPowers(instance, reuse, random, steps = 200) {
  const { pairs, cellular } = instance;
  const [pairCount, channelCount] = [reuse.length, reuse[0].length];
  const levelUnder = (power) =>
    Math.max(Math.min(...pairs.powerLevels), ...pairs.powerLevels.filter((p) => p <= power));
  const powersOf = (x, i) => {
    const raw = reuse[i].map((on, j) => on * Math.exp(x[i * channelCount + j]));
    const powers = raw.map((share) => (share / Math.max(1 + 1e-12, sum(raw) * (1 + 1e-12))) * at(pairs.maxPower, i));
    return pairs.powerLevels ? raw.map((share) => share && levelUnder(share * at(pairs.maxPower, i))) : powers;
  };
  const userPowerOf = (x, j) =>
    Math.max(
      at(cellular.minPower, j),
      Math.min(1, Math.exp(x[pairCount * channelCount + j])) * at(cellular.maxPower, j),
    );
  const score = (x) => {
    const allocation = {
      power: reuse.map((_, i) => powersOf(x, i)),
      cellularPower: cellular ? reuse[0].map((_, j) => userPowerOf(x, j)) : [],
      split: reuse.map((_, i) => at(pairs.split, i, (1 - 1e-12) / (1 + Math.exp(x.at(-1 - i))))),
    };
    const { value, broken } = audit(instance, allocation, 0);
    return broken.length === 0 ? value : -broken.length;
  };
  return climb(score, (pairCount + 1) * channelCount + pairCount, random, steps);
}
