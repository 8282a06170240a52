import { Presolve } from "../../../assembly/decomposition/presolve";
import { check, checkBound, isWithin, TOLERANCE } from "./ledger";
import { Solution } from "./solution";

export function checkPresolve(presolve: Presolve, isClear: bool, known: Solution): void {
  const model = known.model;
  const splits = presolve.splits;
  check("presolve: feasibility", isClear ? "" : "it found an obstacle");
  for (let i = 0; i < model.pairCount; i++) {
    for (let j = 0; j < model.channelCount; j++) {
      if (known.channel(j)[i] > 0) check("presolve: sub-links", presolve.isUsable(i, j) ? "" : "one in use is removed");
    }
    checkRange("presolve: counts", known.counts[i], presolve.least[i], presolve.most[i]);
    checkRange("presolve: splits", known.point.t[i], splits.low[i], splits.high[i]);
    checkBound("presolve: rates", presolve.rates[i], known.rates[i], known.rates[i]);
  }
  checkBound("presolve: ceiling", presolve.ceiling, known.value, known.value);
  checkBound("presolve: least value", known.value, presolve.leastValue, known.value);
}

function checkRange(name: string, x: f64, low: f64, high: f64): void {
  const holds = isWithin(x, low, high, TOLERANCE);
  check(name, holds ? "" : x.toString() + " is outside " + low.toString() + " to " + high.toString());
}
