// The baselines of work on link scheduling and power control. Each is a fixed rule, whose powers are reported as they are.
import type { LinkBaselines } from "../core/exports/link-baselines.js";
import { harvests } from "../core/solvers.js";
import { sharesChannels } from "../problem/allocation.js";
import { InputError } from "../problem/errors.js";
import type { Problem } from "../problem/problem.js";
import { LINK_METHODS, type Method, METHODS } from "../problem/result.js";
import { Stream } from "../scenario/random.js";
import type { Algorithm } from "./run.js";

type LinkMethod = (typeof LINK_METHODS)[number];

/** That of the article on ITLinQ. */
const DEFAULT_ETA = 0.7;

/** Apart from the streams that draw a cell from the same seed. */
const STARTS_STREAM = 1001;
/** The number of states of the core's generator. */
const STATES = 2 ** 31 - 2;

const isPositive = (value: number): boolean => value > 0;

/** The first key of the problem that the method cannot take, and what it asks for. */
function obstacle(problem: Problem, method: LinkMethod): [field: string, what: string, applies: boolean] | undefined {
  const { pairCount, cellularCount, channelCount, pairsPerChannel, objective, pairs } = problem;
  const schedules = method === "fplinq" || method === "itlinq";
  const obstacles: [string, string, boolean][] = [
    ["cellular", "cellular users", cellularCount > 0],
    ["channelCount", "several channels", schedules && channelCount > 1],
    ["pairsPerChannel", "a limit on the pairs of a channel", !sharesChannels(problem) || pairsPerChannel < pairCount],
    ["objective", `the objective ${objective}`, objective !== "sum-rate" && method !== "full-power"],
    ["pairs.minRate", "rate floors", pairs.minRate.some(isPositive)],
    ["pairs.minLinkRate", "rate floors", pairs.minLinkRate.some(isPositive)],
    ["pairs.minSinr", "SINR floors", pairs.minSinr.some(isPositive)],
    ["pairs.minHarvest", "harvest floors", harvests(problem)],
    ["pairs.powerLevels", "power levels", pairs.powerLevels.length > 0],
    ["pairs.minChannels", "a least number of channels", pairs.minChannels.some(isPositive)],
    ["pairs.maxChannels", "a limit on a pair's channels", pairs.maxChannels.some((most) => most < channelCount)],
  ];
  return obstacles.find(([, , applies]) => applies);
}

function linkBaseline(method: LinkMethod, search: Algorithm<LinkBaselines>["search"]): Algorithm<LinkBaselines> {
  return {
    proves: false,
    check(problem: Problem) {
      const found = obstacle(problem, method);
      if (found) throw new InputError(found[0], `the method ${method} cannot take ${found[1]}; dual and exact can`);
    },
    search,
  };
}

/** For single antennas, the two methods are one iteration. */
function powerControl(method: "wmmse" | "fp"): Algorithm<LinkBaselines> {
  const baseline = linkBaseline(method, ({ core, kernel, problem, start, options: { starts = 1, seed = 1 } }) => {
    const state = 1 + Math.floor(STATES * Stream.fromSeed(seed).child(STARTS_STREAM).uniform(0));
    if (start) core.setCandidate(problem, start);
    kernel.offerPowerControl(start !== undefined, starts, state);
  });
  return { ...baseline, takes: ["start", "starts", "seed"], readsStart: true };
}

export const LINK_BASELINES: Record<LinkMethod, Algorithm<LinkBaselines>> = {
  wmmse: powerControl("wmmse"),
  fplinq: linkBaseline("fplinq", ({ kernel }) => kernel.offerFplinq()),
  itlinq: linkBaseline("itlinq", ({ kernel, options }) =>
    kernel.offerItlinq(options.order === "snr", options.eta ?? DEFAULT_ETA),
  ),
  "full-power": linkBaseline("full-power", ({ kernel }) => kernel.offerFullPower()),
  fp: powerControl("fp"),
};

const SHARING_BASELINES: readonly Method[] = ["greedy", "random-sharing"];

/**
 * What a comparison runs unless it is told otherwise. The baselines for sharing are left out where pairs may not share, and
 * a link baseline where it would only refuse.
 */
export function methodsToCompare(problem: Problem): Method[] {
  const forCells = METHODS.filter((method) => sharesChannels(problem) || !SHARING_BASELINES.includes(method));
  return [...forCells, ...LINK_METHODS.filter((method) => !obstacle(problem, method))];
}
