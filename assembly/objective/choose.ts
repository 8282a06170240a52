import { Model } from "../model/model";
import { EnergyEfficiency } from "./energy-efficiency";
import { MaxMin } from "./max-min";
import { Objective } from "./objective";
import { ProportionalFair } from "./proportional-fair";
import { SumRate } from "./sum-rate";

/** In the order of OBJECTIVES in bindings/problem/instance.ts. */
export enum ObjectiveKind {
  SumRate,
  MaxMin,
  ProportionalFair,
  EnergyEfficiency,
}

export function chooseObjective(model: Model, kind: ObjectiveKind): Objective {
  if (kind == ObjectiveKind.MaxMin) return new MaxMin(model);
  if (kind == ObjectiveKind.ProportionalFair) return new ProportionalFair(model);
  if (kind == ObjectiveKind.EnergyEfficiency) return new EnergyEfficiency(model);
  return new SumRate(model);
}
