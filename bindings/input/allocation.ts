import * as v from "valibot";
import { type Allocation, ALLOCATION_KEYS, type LinkAllocation } from "../problem/allocation.js";
import { InputError, show, type Warn } from "../problem/errors.js";
import { evaluate, type Evaluation } from "../problem/evaluate.js";
import { MAX_MAGNITUDE } from "../problem/limits.js";
import type { Problem } from "../problem/problem.js";
import { asLinkMatrix, entriesOf, type LinkMatrix, parseAssignment, readPairIndex } from "./assignment.js";
import { asList, asVector, isBlank, isGiven, shapeOf } from "./lists.js";
import { doubt } from "./plausible.js";
import { numberOf } from "./ratios.js";
import { isBare, readQuantity } from "./units.js";
import { expected, numberBetween, section, validate } from "./validate.js";
import { type BarePowers, RULES } from "./warning-rules.js";

const allocationSchema = section(Object.fromEntries(ALLOCATION_KEYS.map((key) => [key, v.nullish(v.unknown())])));
type Given = Partial<Record<keyof Allocation, unknown>>;

/** How `evaluate` judges an allocation. */
export interface EvaluateOptions {
  /**
   * A constraint counts as met within this share of its limit; for an SINR floor, of the rate that it gives. A split
   * may leave [0, 1] by as much, and a power may be negative by that share of its cap. Default 1e-6.
   */
  tolerance?: number;
  /** Called with a message if the allocation is well formed but looks misread, such as owners numbered from 1. */
  warn?: Warn;
}

const optionsSchema = section({
  tolerance: v.optional(numberBetween(0, 1)),
  warn: v.optional(v.custom<Warn>((value) => typeof value === "function", expected("a function"))),
});

/** Twice the largest cap: room for any power that is merely over its cap. */
const LARGEST_VALUE = 2 * MAX_MAGNITUDE;

/** The splits where the cell leaves no choice: those that it fixes, and 1 for a pair with no harvester. */
function impliedSplits({ pairs }: Problem): number[] {
  return pairs.harvester.map((harvester, i) => {
    if (pairs.split[i] > 0) return pairs.split[i];
    if (harvester.model === "linear" && harvester.efficiency === 0) return 1;
    throw new InputError("split", "is missing; a cell with a harvester needs each pair's power-splitting ratio");
  });
}

/** A number in range is taken as it is: a negative one is a broken constraint, and no fault of form. */
function readNumber(value: unknown, field: string, indices: number[], isUnused = false): number {
  const isShare = field === "split";
  const number = numberOf(value, isShare ? "%" : undefined);
  if (Math.abs(number) <= LARGEST_VALUE) return number;
  if (isBlank(value) && isUnused) return 0;
  const place = `${field}[${indices.join("][")}]`;
  if (!isShare && typeof value === "string") return readQuantity(value, "power", place);
  throw new InputError(place, `expected ${isShare ? "a share from 0 to 1" : "a power in W"}, got ${show(value)}`);
}

/** Reads the powers of one key. It keeps those without a unit, which together may look misread. */
class PowerReader {
  private readonly bare: BarePowers = [];

  constructor(
    private readonly field: string,
    private readonly warn?: Warn,
  ) {}

  /** A power without a cap belongs to no device, and may be blank. */
  read(value: unknown, indices: number[], cap?: number): number {
    const power = readNumber(value, this.field, indices, cap === undefined);
    if (this.warn && cap !== undefined && isBare(value)) this.bare.push({ power, cap });
    return power;
  }

  finish(): void {
    doubt(RULES.powers, this.bare, this.field, this.warn);
  }
}

type PairPowers = Required<Pick<LinkAllocation, "subLinks" | "strays">>;

function powerEntries(problem: Problem, given: unknown): LinkMatrix {
  const { pairCount, channelCount } = problem;
  const matrix = asLinkMatrix(given, problem);
  if (matrix) return matrix;
  const list = asVector(asList(given));
  if (Math.min(pairCount, channelCount) <= 1 && list.length === pairCount * channelCount) return (i, j) => list[i + j];
  if (channelCount === 0 && list.length === pairCount) return () => 0;
  const shape = shapeOf(given).join(" x ");
  const got = shape ? `${shape} values` : show(given);
  throw new InputError("power", `expected a ${pairCount} x ${channelCount} matrix (pairs x channels), got ${got}`);
}

function fromPowerMatrix(problem: Problem, given: Given, warn?: Warn): PairPowers {
  const other = (["owner", "pairPower"] as const).find((key) => isGiven(given[key]));
  if (other) throw new InputError(other, "cannot stand beside power, which says it all; give one of the two");
  const entry = powerEntries(problem, given.power);
  const reader = new PowerReader("power", warn);
  const powers: PairPowers = { subLinks: [], strays: [] };
  for (let channel = 0; channel < problem.channelCount; channel++) {
    for (let pair = 0; pair < problem.pairCount; pair++) {
      const value = entry(pair, channel);
      const power = value === 0 ? 0 : reader.read(value, [pair, channel], problem.pairs.maxPower[pair]);
      if (power !== 0) (power > 0 ? powers.subLinks : powers.strays).push({ pair, channel, power });
    }
  }
  reader.finish();
  return powers;
}

function fromOwners(problem: Problem, given: Given, warn?: Warn): PairPowers {
  const { pairCount, channelCount, pairs } = problem;
  if (given.owner === undefined) throw new InputError("owner", "is missing; give owner and pairPower, or power");
  const assignment = parseAssignment(problem, given.owner, "owner");
  if (given.pairPower === undefined) throw new InputError("pairPower", "is missing");
  const matrix = pairCount > 1 ? asLinkMatrix(given.pairPower, problem) : undefined;
  const list = matrix ? [] : entriesOf(given.pairPower, "pairPower", channelCount, "channel");
  const reader = new PowerReader("pairPower", warn);
  const powers: PairPowers = { subLinks: [], strays: [] };
  assignment.forEach((holders, channel) => {
    if (holders.length > 1 && !matrix) {
      throw new InputError(
        "pairPower",
        `has one power for the ${holders.length} pairs on channel ${channel}; give power instead`,
      );
    }
    for (const pair of holders) {
      const power = reader.read(matrix ? matrix(pair, channel) : list[channel], [channel], pairs.maxPower[pair]);
      powers.subLinks.push({ pair, channel, power });
    }
    const idle = holders.length > 0 || matrix ? 0 : reader.read(list[channel], [channel]);
    if (idle !== 0) powers.strays.push({ pair: null, channel, power: idle });
  });
  reader.finish();
  return powers;
}

function readUserPowers({ cellularCount, cellular }: Problem, given: unknown, warn?: Warn): number[] {
  if (given === undefined && cellularCount > 0) throw new InputError("cellularPower", "is missing");
  const reader = new PowerReader("cellularPower", warn);
  const entries = entriesOf(given ?? [], "cellularPower", cellularCount, cellularCount > 0 ? "channel" : "user");
  const powers = entries.map((value, j) => reader.read(value, [j], cellular.maxPower[j]));
  reader.finish();
  return powers;
}

/** Checks an allocation's form against the cell. Whether it meets the constraints is for `evaluate` to say. */
export function parseAllocation(problem: Problem, input: unknown, warn?: Warn): LinkAllocation {
  const { pairCount, channelCount } = problem;
  const given: Given = validate(allocationSchema, input, "allocation");
  const hasMatrix = isGiven(given.power);
  const { subLinks, strays } = (hasMatrix ? fromPowerMatrix : fromOwners)(problem, given, warn);
  const unserved = new Set(
    Array.from(asVector(asList(given.unserved ?? [])), (value, k) => readPairIndex(value, `unserved[${k}]`, pairCount)),
  );
  const allocation: LinkAllocation = {
    subLinks,
    cellularPower: readUserPowers(problem, given.cellularPower, warn),
    split: isGiven(given.split)
      ? entriesOf(given.split, "split", pairCount, "pair").map((value, i) =>
          readNumber(value, "split", [i], unserved.has(i)),
        )
      : impliedSplits(problem),
    unserved: [...unserved],
    strays: strays.length > 0 ? strays : undefined,
  };
  if (warn && !hasMatrix) {
    const isMatrix = pairCount > 1 && asLinkMatrix(given.owner, problem) !== undefined;
    doubt(RULES.owner, { allocation, channelCount, isMatrix, firstFloor: problem.pairs.minRate[0] }, "owner", warn);
  }
  return allocation;
}

/** Validates anyone's allocation, and evaluates it. */
export function evaluateGiven(problem: Problem, input: unknown, options?: EvaluateOptions): Evaluation {
  const { tolerance, warn }: EvaluateOptions = options === undefined ? {} : validate(optionsSchema, options, "options");
  return evaluate(problem, parseAllocation(problem, input, warn), tolerance);
}
