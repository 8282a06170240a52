// A baseline is the problem with one restriction. `dual` solves it, so that a comparison is fair. Those that let
// pairs share are for large cells, and `local` solves them.
import type { Incumbent } from "../core/exports/incumbent.js";
import type { Restriction } from "../core/exports/restriction.js";
import type { Search } from "../core/exports/search.js";
import { InputError } from "../problem/errors.js";
import type { Problem } from "../problem/problem.js";
import { drawOwners } from "./random-owners.js";
import type { Algorithm, Run } from "./run.js";
import { dual, local } from "./stages.js";

type Baseline = Algorithm<Incumbent & Restriction & Search>;

const { search } = dual;

export const oneToOne: Baseline = {
  proves: false,
  keepsOnePair: true,
  check({ pairs }: Problem) {
    const rule = "contradicts the method one-to-one, which gives each pair exactly one channel";
    if (pairs.minChannels.some((count) => count > 1)) throw new InputError("pairs.minChannels", rule);
    if (pairs.maxChannels.includes(0)) throw new InputError("pairs.maxChannels", rule);
  },
  restrict: ({ kernel }) => kernel.limitChannels(1, 1),
  search,
};

export const equalSplit: Baseline = {
  proves: false,
  keepsOnePair: true,
  check({ pairs }: Problem) {
    if (pairs.receiver.includes("time-switching"))
      throw new InputError(
        "pairs.receiver",
        "asks for time switching, and the method equal-split is for power splitting",
      );
    if (new Set(pairs.split.filter((split) => !Number.isNaN(split))).size <= 1) return;
    throw new InputError("pairs.split", "contradicts the method equal-split, which gives all pairs one split");
  },
  restrict: ({ kernel }) => kernel.shareSplit(),
  search,
};

export const pbsa: Baseline = {
  proves: false,
  keepsOnePair: true,
  restrict: ({ kernel }) => kernel.assignByPriority(),
  search,
};

function assignAtRandom({ kernel, problem, served, options }: Run<Restriction>): void {
  drawOwners(problem, served, options.seed ?? 1).forEach((pairs, channel) => {
    for (const pair of pairs.size > 0 ? pairs : [-1]) kernel.assign(channel, pair, true);
  });
}

export const random: Baseline = {
  proves: false,
  keepsOnePair: true,
  takes: ["seed"],
  restrict: assignAtRandom,
  search,
};

export const randomSharing: Baseline = {
  proves: false,
  takes: ["seed"],
  restrict: assignAtRandom,
  search: local.search,
};

export const greedy: Baseline = {
  proves: false,
  restrict: ({ kernel }) => kernel.assignGreedily(),
  search: local.search,
};
