/** A nondecreasing curve from RF input x to harvested power, both in W, through the origin. */
export type Harvester =
  /** efficiency x */
  | { model: "linear"; efficiency: number }
  /** min(saturation, efficiency max(0, x - sensitivity)) */
  | { model: "saturating"; efficiency: number; sensitivity: number; saturation: number }
  /** saturation (1 - exp(-a x)) / (1 + exp(-a (x - b))), with a = steepness in 1/W and b = midpoint */
  | { model: "logistic"; saturation: number; steepness: number; midpoint: number }
  /** Straight lines from the origin through [input, output] points; flat after the last. */
  | { model: "table"; points: [input: number, output: number][] };

type Table = Extract<Harvester, { model: "table" }>["points"];

/** Reads the table from one axis (0: input, 1: output) to the other, at the first segment to reach `value` > 0. */
function interpolate(points: Table, from: 0 | 1, value: number): number | undefined {
  const k = points.findIndex((point) => point[from] >= value);
  if (k < 0) return undefined;
  const [low, high, to] = [k > 0 ? points[k - 1] : [0, 0], points[k], 1 - from];
  return Math.min(high[to], low[to] + (high[to] - low[to]) * ((value - low[from]) / (high[from] - low[from])));
}

export function harvestedPower(harvester: Harvester, input: number): number {
  if (input <= 0) return 0;
  switch (harvester.model) {
    case "linear":
      return harvester.efficiency * input;
    case "saturating":
      return Math.min(harvester.saturation, harvester.efficiency * Math.max(0, input - harvester.sensitivity));
    case "logistic": {
      const { saturation, steepness, midpoint } = harvester;
      return (saturation * -Math.expm1(-steepness * input)) / (1 + Math.exp(steepness * (midpoint - input)));
    }
    case "table":
      return interpolate(harvester.points, 0, input) ?? maxHarvest(harvester);
  }
}

/** The curve's supremum. The logistic curve never quite reaches it. */
export function maxHarvest(harvester: Harvester): number {
  switch (harvester.model) {
    case "linear":
      return harvester.efficiency > 0 ? Infinity : 0;
    case "saturating":
      return harvester.efficiency > 0 ? harvester.saturation : 0;
    case "logistic":
      return harvester.saturation;
    case "table":
      return harvester.points[harvester.points.length - 1][1];
  }
}

/** log(1 + exp(z)), without overflow. */
const softplus = (z: number): number => Math.max(z, 0) + Math.log1p(Math.exp(-Math.abs(z)));

function inverse(harvester: Harvester, demand: number): number {
  switch (harvester.model) {
    case "linear":
      return demand / harvester.efficiency;
    case "saturating":
      return harvester.sensitivity + demand / harvester.efficiency;
    case "logistic": {
      // With y = demand / saturation: a x = log(1 + y exp(a b)) + log(1 / (1 - y)).
      const { saturation, steepness, midpoint } = harvester;
      const rise = softplus(Math.log(demand / saturation) + steepness * midpoint);
      return (rise + Math.log1p(demand / (saturation - demand))) / steepness;
    }
    case "table":
      return interpolate(harvester.points, 1, demand) ?? Infinity;
  }
}

/** How far under the demand rounding may leave the harvest. */
const ROUNDING = 1e-12;
/** A closed form is within a few ulp of the true inverse, so a few steps of one ulp reach it. */
const MOST_STEPS = 8;

/** The least input that harvests `demand`: 0 for no demand, and Infinity for one out of reach. */
export function requiredInput(harvester: Harvester, demand: number): number {
  if (demand <= 0) return 0;
  if (demand > maxHarvest(harvester)) return Infinity;
  let input = inverse(harvester, demand);
  // Just above a threshold, one ulp of input is a large share of the harvest.
  for (let step = 0; step < MOST_STEPS && harvestedPower(harvester, input) < demand * (1 - ROUNDING); step++) {
    input += Math.max(input * Number.EPSILON, Number.MIN_VALUE);
  }
  return input;
}
