// Every method and Bonmin on the same `paper` drops: time and rate side by side.
import { type GeneratedInstance, type Instance, loadSolver, type Method, METHODS, type Solver } from "swipt-d2d";
import { peerContender } from "../bindings/library/contenders.js";
import { assess } from "../bindings/study/run/allocators/answer.js";
import { dropsOf } from "./drops.js";
import { mapValues, mean, meanTime, median, medianTime, quantile, timed } from "./measure.js";
import { type Part, type Settings, type Target, target } from "./part.js";
import { findPeers, PEER_TOLERANCE } from "./peers.js";

const TAIL_DROPS = 2000;
/** Rates that differ by less than the tolerance on the constraints count as equal. */
const EQUAL = 1 - 1e-6;

interface Run {
  isCrash?: boolean;
  /** 0 without an allocation. */
  sumRate: number;
  upperBound?: number | null;
  milliseconds: number;
}

type Contender = (drop: GeneratedInstance) => Run | Promise<Run>;

export type MethodRow = ReturnType<typeof summarise>;

/** Warms a method up, and returns the function that times it on a drop. */
function ourContender(solver: Solver, method: Method, warmUp: Instance[]): (drop: Instance) => Run {
  for (const drop of warmUp.slice(0, method === "gcra" ? 5 : 50)) solver.solve(drop, { method, timeLimit: 1 });
  return (drop) => {
    const { result, milliseconds } = timed(() => solver.solve(drop, { method }), method === "gcra" ? 1 : 3);
    return { sumRate: result.sumRate ?? 0, upperBound: result.upperBound, milliseconds };
  };
}

/** An answer counts only if our evaluator accepts it. */
function bonminContender(solver: Solver, timeLimit: number): Contender {
  const bonmin = peerContender("bonmin", { timeLimit, isFirstEnough: true });
  return async (drop) => {
    const reply = await bonmin.ask(drop, 0);
    if ("error" in reply) return { sumRate: 0, milliseconds: NaN, isCrash: true };
    const { found } = assess(solver, drop, reply.answer, PEER_TOLERANCE);
    return { sumRate: found?.evaluation.sumRate ?? 0, milliseconds: 1000 * Math.min(timeLimit, reply.seconds) };
  };
}

const meanRate = (runs: Run[]): number => mean(runs.map(({ sumRate }) => sumRate));

/** A crash is counted by itself, so its drop enters no other figure of that `contender`. */
const survivedBy = (contender: Run[], runs: Run[]): Run[] => runs.filter((_, k) => !contender[k].isCrash);

function summarise(contender: string, all: Run[], allExact: Run[]) {
  const [runs, exact] = [survivedBy(all, all), survivedBy(all, allExact)];
  const shares = runs.flatMap(({ sumRate }, k) => (sumRate > 0 ? [sumRate / (exact[k].upperBound ?? NaN)] : []));
  return {
    contender,
    solved: shares.length,
    crashed: all.length - runs.length,
    medianMs: medianTime(runs),
    meanMs: meanTime(runs),
    meanMbps: meanRate(runs) / 1e6,
    meanPercentOfBound: 100 * mean(shares),
    worstPercentOfBound: 100 * Math.min(...shares),
  };
}

function againstBonmin({ dual, gcra, bonmin }: Record<string, Run[]>): Target[] {
  const atLeast = mean(dual.map(({ sumRate }, k) => Number(sumRate >= EQUAL * bonmin[k].sumRate)));
  return [
    target("Bonmin's time over dual's", medianTime(bonmin) / medianTime(dual), ">=", 10_000),
    target("share of drops where dual has at least Bonmin's rate", atLeast, ">=", 0.98),
    target("Bonmin's time over gcra's", medianTime(bonmin) / medianTime(gcra), ">=", 5),
    target("gcra's mean rate over Bonmin's", meanRate(gcra) / meanRate(bonmin), ">=", 1),
  ];
}

export async function benchMethods(settings: Settings): Promise<Part<MethodRow>> {
  const { seed, quick } = settings;
  const count = quick ? Math.min(3, settings.drops) : settings.drops;
  const solver = await loadSolver();
  const many = dropsOf({}, seed, quick ? 1 : TAIL_DROPS);
  const contenders = Object.fromEntries(METHODS.map((method) => [method, ourContender(solver, method, many)]));
  const tail = many.map((drop) => contenders.dual(drop).milliseconds);
  const { peers, note } = findPeers(settings, ["bonmin"]);
  const all: Record<string, Contender> = { ...contenders };
  if (peers.length > 0) all.bonmin = bonminContender(solver, settings.peerSeconds);
  const runs = mapValues(all, (): Run[] => []);
  for (const drop of dropsOf({}, seed, count)) {
    for (const [name, run] of Object.entries(all)) runs[name].push(await run(drop));
  }
  return {
    title: `Methods on ${count} paper drops; the bound is exact's, and a drop without an allocation counts as 0 in meanMbps`,
    note,
    rows: Object.entries(runs).map(([name, each]) => summarise(name, each, runs.exact)),
    targets: [
      ...(runs.bonmin ? againstBonmin(mapValues(runs, (each) => survivedBy(runs.bonmin, each))) : []),
      target(
        `dual's 99th percentile over its median, ${tail.length} drops`,
        quantile(tail, 0.99) / median(tail),
        "<=",
        10,
      ),
    ],
  };
}
