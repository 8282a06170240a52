import type { Method, Objective, Receiver } from "swipt-d2d";
import { sharesChannels } from "../../bindings/problem/allocation.js";
import type { Problem } from "../../bindings/problem/problem.js";
import { LINK_METHODS } from "../../bindings/problem/result.js";
import type { PresetName } from "../../bindings/scenario/schema.js";

const METHOD_LINES: Record<Method, string> = {
  local: "A good allocation as fast as possible, with no bound.",
  dual: "Lagrangian dual decomposition with a short tree search. Fast, and it proves a bound.",
  exact: "Branch-and-bound on the dual bound, until the gap is proved or the time is up.",
  gcra: "The article's method: greedy channel counts, each solved by convex and outer approximation.",
  "one-to-one": "A baseline in which each pair reuses a single channel.",
  "equal-split": "A baseline in which all receivers share one power-splitting ratio, itself optimised.",
  pbsa: "A baseline that hands out channels by priority, and then optimises powers and splits.",
  random: "The weakest baseline: a random assignment, with powers and splits optimised.",
  greedy: "A baseline that adds the best sub-link at even powers, one by one, and then optimises the powers.",
  "random-sharing": "A baseline that gives each pair random channels, and then optimises the powers.",
  fp: "A baseline for power control: 100 iterations of closed-form fractional programming from full power.",
  wmmse: "The usual baseline for power control: 100 iterations of weighted MMSE from full power.",
  fplinq: "A baseline that turns links on or off by fractional programming.",
  itlinq: "A baseline that turns links on in order, if their interference is weak enough beside their SNR.",
  "full-power": "A baseline in which every pair sends at its cap.",
};

const SHARED_DUAL_LINE = "Local search and column generation. It proves a bound, which may be loose.";

export function methodLine(method: Method, problem: Problem): string {
  if (!sharesChannels(problem)) return METHOD_LINES[method];
  if (method === "dual") return SHARED_DUAL_LINE;
  const shares = ["local", "exact", "greedy", "random-sharing", ...LINK_METHODS].includes(method);
  return METHOD_LINES[method] + (shares ? "" : " It keeps to one pair a channel.");
}

const RECEIVER_LINES: Record<Receiver, string> = {
  "power-splitting": "A power-splitting receiver (□) decodes a share of the power, its split, and harvests the rest.",
  "time-switching": "A time-switching receiver (◇) decodes for a share of the time, its split, and then harvests.",
};

export const receiverLines = ({ pairs }: Problem): string =>
  [...new Set(pairs.receiver)].map((receiver) => RECEIVER_LINES[receiver]).join(" ");

export function sharingLine(problem: Problem): string {
  if (!sharesChannels(problem)) return "A channel takes one pair.";
  const most = problem.pairsPerChannel < Infinity ? `Up to ${problem.pairsPerChannel}` : "Any number of";
  return `${most} pairs may share a channel, and interfere there.`;
}

export const OBJECTIVE_LINES: Record<Objective, string> = {
  "sum-rate": "Maximises the sum of the rates, each with its weight.",
  "max-min": "Maximises the rate of the slowest pair.",
  "proportional-fair": "Maximises the geometric mean of the pairs' rates.",
  "energy-efficiency": "Maximises the pairs' bits for each joule that they use.",
};

export const PRESET_LINES: Record<PresetName, string> = {
  paper: "The article's cell: strong gains, and milliwatt harvests.",
  urban: "Log-distance path loss, pairs 1 to 4 m apart, and nanowatt harvests.",
  indoor: "An indoor hotspot with Rician fading, and microwatt harvests.",
  macro: "An urban macro cell: plain D2D underlay, with no harvest.",
  freeway: "Vehicles on a road. Each pair needs one reliable channel, and the users' rates are maximised.",
  adhoc: "D2D links alone in a square, with no users and no floors.",
};
