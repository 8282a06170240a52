import { InputError } from "../../problem/errors.js";
import { asList } from "../../input/lists.js";
import type { Result } from "../../problem/result.js";
import type { GeneratedInstance } from "../../scenario/generate.js";
import type { Solver } from "../../solver.js";
import type { Allocator } from "./allocator.js";
import { BOUND, drawDrop, type Plan, seedOf } from "../plan/plan.js";
import { type Entry, failed } from "../store/record.js";

const now = (): number => performance.now();
/** Rounded to a tenth of a microsecond, which keeps the records short. */
const secondsSince = (start: number): number => Math.round((now() - start) * 1e4) / 1e7;

/** One drop at one point: runs the methods on it, and judges each by the best that any of them proved. */
export class Trial {
  private readonly entries: Entry[] = [];
  private readonly instance: GeneratedInstance;
  private readonly pairCount: number;
  /** On the rate per pair, with every pair served. */
  private bound = Infinity;
  private infeasible = false;

  constructor(
    private readonly solver: Solver,
    private readonly plan: Plan,
    private readonly drop: number,
    private readonly point: number,
  ) {
    this.instance = drawDrop(plan, drop, point);
    this.pairCount = plan.points[point].settings.layout.pairCount;
  }

  runMethod({ name, options }: Plan["methods"][number]): void {
    const start = now();
    try {
      const result = this.solver.solve(this.instance, options);
      const seconds = secondsSince(start);
      const entry = result.allocation
        ? this.success(name, result.sumRate ?? 0, result.allocation.unserved?.length ?? 0, seconds)
        : failed(this.point, name, "not-found", seconds);
      entry.status = result.status;
      entry.gap = result.gap;
      if (result.stopReason === "time-limit") entry.timedOut = true;
      if (!options.admit || entry.served === 1) this.learnFrom(result);
      this.entries.push(entry);
    } catch (error) {
      this.entries.push(failed(this.point, name, "error", secondsSince(start), String(error)));
    }
  }

  async runAllocator(name: string, allocate: Allocator): Promise<void> {
    const copy = structuredClone(this.instance);
    const start = now();
    try {
      const answer = await allocate(copy, { solver: this.solver, seed: seedOf(this.plan, this.drop) });
      this.entries.push(this.judge(name, answer, secondsSince(start)));
    } catch (error) {
      this.entries.push(failed(this.point, name, "error", secondsSince(start), String(error)));
    }
  }

  /** The entries, in the order of the plan's series. */
  finish(): Entry[] {
    const boundEntry = this.plan.study.bound ? this.proveBound() : undefined;
    for (const entry of this.entries) {
      if (entry.status === "not-found" && this.infeasible) entry.status = "infeasible";
      if (entry.rate !== null && entry.served === 1 && this.bound < Infinity) {
        entry.gap = entry.rate >= this.bound ? 0 : 1 - entry.rate / this.bound;
      }
    }
    if (boundEntry) this.entries.push(boundEntry);
    return this.entries;
  }

  private success(method: string, sumRate: number, unserved: number, seconds: number): Entry {
    const { point, pairCount } = this;
    const served = (pairCount - unserved) / pairCount;
    return { point, method, status: "feasible", rate: sumRate / pairCount, gap: null, served, seconds };
  }

  private judge(name: string, answer: Awaited<ReturnType<Allocator>>, seconds: number): Entry {
    if (answer === null) return failed(this.point, name, "not-found", seconds);
    try {
      const { sumRate, constraints } = this.solver.evaluate(this.instance, answer);
      const broken = constraints.find(({ met }) => !met);
      if (!broken) return this.success(name, sumRate, new Set(Array.from(asList(answer.unserved ?? []))).size, seconds);
      const { kind, device, index, value, limit } = broken;
      return failed(
        this.point,
        name,
        "invalid",
        seconds,
        `breaks ${kind} of ${device} ${index}: ${value} against ${limit}`,
      );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return failed(this.point, name, "invalid", seconds, error.message);
    }
  }

  private learnFrom({ status, upperBound }: Result): void {
    this.infeasible ||= status === "infeasible";
    if (upperBound !== null) this.bound = Math.min(this.bound, upperBound / this.pairCount);
  }

  /** Costs a `dual` solve only if no method has proved anything. */
  private proveBound(): Entry {
    const start = now();
    try {
      if (!this.infeasible && this.bound === Infinity) this.learnFrom(this.solver.solve(this.instance));
    } catch (error) {
      return failed(this.point, BOUND, "error", secondsSince(start), String(error));
    }
    const [point, seconds] = [this.point, secondsSince(start)];
    if (this.infeasible) return failed(point, BOUND, "infeasible", seconds);
    if (this.bound === Infinity) return failed(point, BOUND, "error", seconds, "no bound was proved");
    return { point, method: BOUND, status: "bounded", rate: this.bound, gap: null, served: 1, seconds };
  }
}
