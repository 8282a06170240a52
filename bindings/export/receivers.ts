// A pair's split and its harvest floor, for each kind of receiver.
import { harvestedPower, type Harvester, requiredInput } from "../problem/harvester.js";
import { exp, type Expression, leastOf, minus, plus, quotient, rangeOf, sum, times, unitFor } from "./algebra.js";
import type { Cell } from "./cell.js";

export interface Receiver {
  /** At the decoder, in W: n_a + n / rho with power splitting, and n_a + n with time switching. */
  noise: Expression;
  /** The share of the time in which it decodes. */
  time: Expression;
  /** rho, from a solver's values. */
  split(valueOf: (linear: Expression) => number): number;
}

/** A free split stays this far from where 1 / rho or 1 / (1 - rho) has no value: a tenth of a solver's tolerance. */
const SPLIT_MARGIN = 1e-7;
/** A logistic curve is flat to the last digit this far past its midpoint, in units of 1 / steepness. */
const LOGISTIC_END = 37;

const switches = ({ problem }: Cell, i: number): boolean => problem.pairs.receiver[i] === "time-switching";

/** The split that the instance leaves no choice in, or NaN. */
function fixedSplit({ problem: { pairs } }: Cell, i: number): number {
  return pairs.split[i] > 0 || pairs.minHarvest[i] > 0 ? pairs.split[i] : 1;
}

/** The decoder's share when the receiver hears `received` W and just meets its harvest floor. */
export function bestSplit(cell: Cell, i: number, received: number): number {
  const { minHarvest, minInput, harvester } = cell.problem.pairs;
  if (fixedSplit(cell, i) > 0) return fixedSplit(cell, i);
  const needed = switches(cell, i) ? minHarvest[i] / harvestedPower(harvester[i], received) : minInput[i] / received;
  return Math.min(1 - SPLIT_MARGIN, Math.max(SPLIT_MARGIN, 1 - needed));
}

/** With a known split, the floor is a least received power. One out of reach gives the row 1 <= 0. */
function withFixedSplit(cell: Cell, i: number, received: Expression, rho: number): Receiver {
  const { pairs } = cell.problem;
  const [time, part] = switches(cell, i) ? [rho, 1] : [1, rho];
  if (pairs.minHarvest[i] > 0) {
    const needed = switches(cell, i)
      ? requiredInput(pairs.harvester[i], pairs.minHarvest[i] / (1 - rho))
      : pairs.minInput[i] / (1 - rho);
    cell.model.atMost(`minHarvest[${cell.pairNames[i]}]`, 1, times(1 / needed, received));
  }
  return { noise: plus(pairs.antennaNoise[i] + pairs.noise[i] / part), time: plus(time), split: () => rho };
}

/** In t = 1 / rho - 1, the noise is linear and the floor is convex: 1 + 1 / t <= T / e. */
function splittingPower(cell: Cell, i: number, received: Expression, leastRho: number, mostRho: number): Receiver {
  const { pairs } = cell.problem;
  const at = cell.pairNames[i];
  const [least, most] = [1 / mostRho - 1, 1 / leastRho - 1];
  const odds = cell.model.variable(`harvestOdds[${at}]`, least, most, unitFor(least, 1), "(1 - rho) / rho");
  cell.model.atMost(`minHarvest[${at}]`, plus(1, quotient(1, odds)), times(1 / pairs.minInput[i], received));
  return {
    noise: plus(pairs.antennaNoise[i] + pairs.noise[i], times(pairs.noise[i], odds)),
    time: plus(1),
    split: (valueOf) => 1 / (1 + valueOf(odds)),
  };
}

function kinksOf(harvester: Exclude<Harvester, { model: "logistic" }>): number[] {
  if (harvester.model === "table") return harvester.points.map(([input]) => input);
  return harvester.model === "linear" ? [] : [harvester.sensitivity + harvester.saturation / harvester.efficiency];
}

/**
 * A curve of straight pieces between the `inputs`, as the sum of the input that lies on each piece. Where the slope
 * falls the pieces fill in order by themselves. Where it rises, a binary says that all earlier ones are full.
 */
function piecewiseCurve(cell: Cell, i: number, inputs: number[]): { input: Expression; output: Expression } {
  const { model } = cell;
  const outputs = inputs.map((input) => harvestedPower(cell.problem.pairs.harvester[i], input));
  const [input, output] = [[plus(inputs[0])], [plus(outputs[0])]];
  let run: { at: string; width: number; piece: Expression }[] = [];
  let [isOpen, lastSlope] = [plus(1), Infinity];
  for (let k = 1; k < inputs.length; k++) {
    const at = `${cell.pairNames[i]},${k - 1}`;
    const width = inputs[k] - inputs[k - 1];
    const slope = (outputs[k] - outputs[k - 1]) / width;
    if (slope > lastSlope) {
      isOpen = model.binary(`reachesPiece[${at}]`);
      for (const last of run) model.atMost(`pieceFull[${last.at}]`, times(last.width, isOpen), last.piece, inputs[0]);
      run = [];
    }
    const piece = model.variable(`inputPiece[${at}]`, 0, width, unitFor(inputs[0], width), "W");
    model.atMost(`pieceOpen[${at}]`, piece, times(width, isOpen), inputs[0]);
    run.push({ at, width, piece });
    input.push(piece);
    output.push(times(slope, piece));
    lastSlope = slope;
  }
  return { input: sum(input), output: sum(output) };
}

/** A point of the harvester's curve, whose input is from `least` to `most` W. */
function pointOnCurve(cell: Cell, i: number, least: number, most: number): { input: Expression; output: Expression } {
  const harvester = cell.problem.pairs.harvester[i];
  if (harvester.model !== "logistic") {
    const kinks = kinksOf(harvester).filter((input) => input > least && input < most);
    return piecewiseCurve(cell, i, [...new Set([least, ...kinks, most])]);
  }
  const { saturation, steepness, midpoint } = harvester;
  const end = Math.min(most, Math.max(least, midpoint + LOGISTIC_END / steepness));
  const input = cell.model.variable(`input[${cell.pairNames[i]}]`, least, end, unitFor(least, end), "W");
  const rise = minus(1, exp(times(-steepness, input)));
  return { input, output: times(saturation, quotient(rise, plus(1, exp(times(steepness, minus(midpoint, input)))))) };
}

/** With u = 1 - rho, the share of the time spent harvesting: minHarvest / u <= curve(T). */
function switchingTime(cell: Cell, i: number, received: Expression, leastRho: number, mostRho: number): Receiver {
  const { model, problem } = cell;
  const { minHarvest, minInput, noise, antennaNoise } = problem.pairs;
  const at = cell.pairNames[i];
  const [least, most] = rangeOf(received);
  const rest = model.variable(`harvestTime[${at}]`, 1 - mostRho, 1 - leastRho, unitFor(1 - mostRho, 1), "of the time");
  const { input, output } = pointOnCurve(cell, i, Math.max(minInput[i], least), most);
  model.atMost(`received[${at}]`, input, received, leastOf(input));
  model.atMost(`minHarvest[${at}]`, quotient(1, rest), times(1 / minHarvest[i], output));
  return { noise: plus(antennaNoise[i] + noise[i]), time: minus(1, rest), split: (valueOf) => 1 - valueOf(rest) };
}

/** `received` is T in W. The pair's floors allow no split under `neededSplit`, and none over `mostSplit`. */
export function addReceiver(
  cell: Cell,
  i: number,
  received: Expression,
  neededSplit: number,
  mostSplit: number,
): Receiver {
  const [worst, best] = rangeOf(received).map((power) => Math.min(mostSplit, bestSplit(cell, i, power)));
  // A split under the best one for the least received power gains nothing.
  const least = Math.max(worst, neededSplit);
  if (least >= best || best === SPLIT_MARGIN) return withFixedSplit(cell, i, received, best);
  return (switches(cell, i) ? switchingTime : splittingPower)(cell, i, received, least, best);
}
