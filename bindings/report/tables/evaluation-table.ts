import { counted } from "../../problem/errors.js";
import type { Constraint, ConstraintKind } from "../../problem/audit.js";
import type { Evaluation } from "../../problem/evaluate.js";
import { deviceName, formatsOf } from "../../problem/format.js";
import type { Problem } from "../../problem/problem.js";
import { table } from "../text.js";
import { valueLines } from "./value-lines.js";

const formatPlain = (value: number, digits: number): string => `${Number(value.toPrecision(digits))}`;

const KINDS: Record<ConstraintKind, [name: string, quantity?: "rate" | "power"]> = {
  minRate: ["rate floor", "rate"],
  minLinkRate: ["link rate floor", "rate"],
  minHarvest: ["harvest floor", "power"],
  maxPower: ["power cap", "power"],
  minSinr: ["SINR floor"],
  minChannels: ["least channels"],
  maxChannels: ["most channels"],
  split: ["fixed split"],
  powerLevels: ["power level", "power"],
  pairsPerChannel: ["most pairs"],
  minPower: ["least power", "power"],
  minSplit: ["split at least 0"],
  maxSplit: ["split at most 1"],
  idlePower: ["no pair power without an owner", "power"],
  unservedChannels: ["no channel when unserved"],
};

function row(problem: Problem, { kind, device, index, channel, value, limit, slack, met }: Constraint): string[] {
  const [name, quantity] = KINDS[kind];
  const format = quantity ? formatsOf(problem)[quantity] : formatPlain;
  return [
    deviceName(problem, device, index),
    channel === undefined ? name : `${name}, channel ${channel}`,
    format(value, 4),
    format(limit, 4),
    format(slack, 3),
    met ? "yes" : "BROKEN",
  ];
}

/** The constraints one to a line, and then the verdict. */
export function evaluationLines(
  problem: Problem,
  { constraints, sumRate, value }: Evaluation,
  onlyBroken = false,
): string[] {
  const broken = constraints.filter(({ met }) => !met);
  const rows = (onlyBroken ? broken : constraints).map((constraint) => row(problem, constraint));
  const total = counted(constraints.length, "constraint");
  return [
    ...(rows.length > 0 ? [...table(["device", "constraint", ">value", ">limit", ">slack", "met"], rows), ""] : []),
    ...valueLines(problem, sumRate, value).map(([label, text]) => label.padEnd(10) + text),
    `verdict   ${broken.length === 0 ? `feasible: meets all ${total}` : `breaks ${broken.length} of ${total}`}`,
  ];
}
