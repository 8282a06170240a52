// Calls on one cell. They run on the main thread, as a hop to a worker would cost a good share of a solve.
import { evaluateGiven } from "../input/allocation.js";
import { parseInstance } from "../input/instance.js";
import { parseOptions } from "../input/options.js";
import { solveProblem } from "../methods/solve.js";
import { History } from "../report/history.js";
import type { Call } from "./call.js";
import { allocationFrom, flatResult, vectorOf } from "./results.js";
import { withLists } from "./tensor.js";

/** A client's options in the library's form. MATLAB writes a list of one as a number. */
export function optionsFrom(given: Record<string, unknown>): Record<string, unknown> {
  withLists(given);
  if (given.start) given.start = allocationFrom(given.start);
  if (typeof given.owner === "number" || typeof given.owner === "boolean") given.owner = [given.owner];
  if (typeof given.counts === "number") given.counts = [given.counts];
  return given;
}

export const solve: Call = (request, { core, heartbeat, warn }) => {
  const problem = parseInstance(withLists(request.instance), warn);
  const options = parseOptions(optionsFrom(request.options ?? {}));
  const history = request.history ? new History() : undefined;
  options.onProgress = (progress) => {
    history?.add(progress);
    heartbeat.beatIfDue(progress);
    return !heartbeat.stopped;
  };
  const result = solveProblem(core, problem, options);
  const answer = flatResult(problem, result);
  const { objective, bandwidth } = problem;
  if (history) answer.history = { objective, bandwidth, reports: history.closeWith(result) };
  return answer;
};

export const evaluate: Call = (request, { warn }) => {
  const problem = parseInstance(withLists(request.instance), warn);
  const options = { ...optionsFrom(request.options ?? {}), warn };
  const evaluation = evaluateGiven(problem, allocationFrom(request.allocation), options);
  return Object.assign(evaluation, {
    pairRates: vectorOf(evaluation.pairRates),
    harvests: vectorOf(evaluation.harvests),
    cellularRates: vectorOf(evaluation.cellularRates),
  });
};
