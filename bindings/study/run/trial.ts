import { SolverError } from "../../core/solver-error.js";
import { usesSeed } from "../../methods/solve.js";
import { InputError } from "../../problem/errors.js";
import { type Allocation, type LinkAllocation, toLinks } from "../../problem/allocation.js";
import type { Result, SolveOptions } from "../../problem/result.js";
import type { Settings } from "../../scenario/settings.js";
import type { Solver } from "../../solver.js";
import { type DropInstance, type GivenDrop, instanceAt } from "../plan/drop.js";
import { BOUND, type Plan, seedOf } from "../plan/plan.js";
import { type Entry, failed } from "../store/record.js";
import type { Known } from "../store/stock.js";
import { assess, type Assessment } from "./allocators/answer.js";
import type { Program } from "./allocators/program.js";
import { causeOf, type Measured, measured } from "./measure.js";
import { boundEntry, needsBound, settle } from "./verdict.js";

const now = (): number => performance.now();
/** To a tenth of a microsecond, which keeps the records short. */
const rounded = (seconds: number): number => Math.round(seconds * 1e7) / 1e7;
const secondsSince = (start: number): number => rounded((now() - start) / 1000);

/** A lack of memory says nothing of the drop, so it is never recorded. */
const isOutOfMemory = (error: unknown): boolean =>
  !(error instanceof InputError) && /out of memory|allocation failed|not allocate memory/i.test(String(error));

/** One drop at one point: runs the series whose entries are not known yet. */
export class Trial {
  private drawn?: { settings: Settings; instance: DropInstance };

  constructor(
    private readonly solver: Solver,
    private readonly plan: Plan,
    private readonly drop: number,
    private readonly point: number,
    private readonly given?: GivenDrop,
  ) {}

  /** Takes and gives entries by series. `programs` are the allocators, by their hashes. */
  async run(entries: Known, programs: Map<string, Program>): Promise<Entry[]> {
    const { plan, point } = this;
    const { settings, settingsOf } = plan.points[point];
    for (let s = 0; s < plan.series.length; s++) {
      const { name, options, sha256 } = plan.series[s];
      const program = sha256 === undefined ? undefined : programs.get(sha256);
      if (options) entries[s] ??= this.runMethod(name, options, settingsOf[s]);
      else if (program) entries[s] ??= await this.runAllocator(name, program, settings);
    }
    if (needsBound(plan, point, entries)) entries[plan.series.length - 1] = this.proveBound(settings);
    return settle(plan, point, entries);
  }

  private instanceFor(settings: Settings): DropInstance {
    if (this.drawn?.settings !== settings) {
      this.drawn = { settings, instance: instanceAt(this.plan, this.drop, settings, this.given) };
    }
    return this.drawn.instance;
  }

  private thrown(name: string, error: unknown, seconds: number): Entry {
    if (!isOutOfMemory(error)) return failed(this.point, name, "error", seconds, String(error));
    throw new SolverError(`${name} at drop ${this.drop}, point ${this.point}: ${(error as Error).message}`);
  }

  private success(
    name: string,
    seconds: number,
    allocation: Allocation,
    measurement: Measured,
    links: LinkAllocation = toLinks(allocation),
  ): Entry {
    const entry = measured(this.point, name, seconds, links, measurement);
    if (this.plan.study.allocations) entry.allocation = allocation;
    return entry;
  }

  private entryOf(name: string, result: Result, seconds: number, admits = false): Entry {
    const { allocation, status, upperBound } = result;
    const entry = allocation
      ? this.success(name, seconds, allocation, result as Measured)
      : failed(this.point, name, "not-found", seconds);
    entry.status = status;
    entry.gap = result.gap;
    if (result.stopReason === "time-limit") entry.timedOut = true;
    if (status === "infeasible") [entry.proved, entry.cause] = [true, causeOf(result.reasons)];
    else if (upperBound !== null && (!admits || entry.served === 1)) entry.upperBound = upperBound;
    return entry;
  }

  private runMethod(name: string, options: SolveOptions, settings: Settings): Entry {
    const instance = this.instanceFor(settings);
    if (usesSeed(options)) options = Object.assign({ seed: seedOf(this.plan, this.drop) }, options);
    const start = now();
    try {
      const result = this.solver.solve(instance, options);
      return this.entryOf(name, result, secondsSince(start), options.admit);
    } catch (error) {
      return this.thrown(name, error, secondsSince(start));
    }
  }

  private proveBound(settings: Settings): Entry {
    const dual = this.runMethod(BOUND, {}, settings);
    if (dual.status === "error") return dual;
    const { upperBound, proved, cause, seconds, value: reached } = dual;
    const proof = { bound: upperBound ?? Infinity, cause: proved && cause };
    return Object.assign(boundEntry(this.point, settings, proof, seconds), { upperBound, proved, reached });
  }

  private async runAllocator(name: string, program: Program, settings: Settings): Promise<Entry> {
    const instance = this.instanceFor(settings);
    const answer = await program.ask(instance, seedOf(this.plan, this.drop));
    const seconds = rounded(answer.seconds);
    if ("cause" in answer) {
      const entry = failed(this.point, name, "error", seconds, answer.message);
      entry.cause = answer.cause;
      if (answer.cause === "hang") entry.timedOut = true;
      return entry;
    }
    try {
      return this.entryOfAnswer(name, assess(this.solver, instance, answer.allocation), seconds);
    } catch (error) {
      return this.thrown(name, error, seconds);
    }
  }

  /** An allocator is also charged the time that it took to complete its answer. */
  private entryOfAnswer(name: string, { claim, found, fault, seconds: extra }: Assessment, own: number): Entry {
    const seconds = rounded(own + extra);
    const entry = found
      ? this.success(name, seconds, found.allocation, found.evaluation, found.links)
      : failed(this.point, name, fault === undefined ? "not-found" : "invalid", seconds, fault);
    // With pairs left out, a bound speaks of another problem.
    if (claim && (!found || entry.served === 1)) entry.claim = claim;
    return entry;
  }
}
