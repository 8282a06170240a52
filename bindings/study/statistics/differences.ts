// Methods share their drops, so the mean of their drop-by-drop differences has far tighter limits than either mean.
import type { Plan } from "../plan/plan.js";
import { objectiveOf } from "../plan/points.js";
import { type Entry, isBare, succeeded } from "../store/record.js";
import type { Span } from "./intervals.js";
import { countsOutageAsZero, type Metric, METRICS, type WithLimits } from "./metrics.js";
import { Moments, UNKNOWN, withLimits } from "./moments.js";
import { type Place, placeOf } from "./place.js";

/**
 * A row of differences.csv: the mean of `method` minus `versus`, drop by drop, at one point. It has `rate`, `outage`
 * and the metrics of a `SummaryRow`, each with Student's 95% limits under `Low` and `High`. `value` is null between
 * methods with different objectives.
 */
export interface DifferenceRow extends Place, WithLimits<"rate" | "outage" | Metric> {
  /** The label of the method that is subtracted. */
  versus: string;
  /** The number of drops counted. */
  drops: number;
  /** The number of drops that both methods solved. Metrics that leave outages out are compared on these. */
  bothSolved: number;
}

const ANY: Span = [-Infinity, Infinity];
const OUTAGE_IS_ZERO = METRICS.map(countsOutageAsZero);

class Comparison {
  bothSolved = 0;
  hasBare = false;
  readonly rate = new Moments();
  readonly outage = new Moments();
  readonly metrics = METRICS.map(() => new Moments());

  constructor(
    readonly point: number,
    readonly first: number,
    readonly second: number,
  ) {}

  add(a: Entry, b: Entry): void {
    const [hasA, hasB] = [Number(succeeded(a)), Number(succeeded(b))];
    this.bothSolved += hasA * hasB;
    this.hasBare ||= isBare(a) || isBare(b);
    this.rate.add((a.rate ?? 0) - (b.rate ?? 0));
    this.outage.add(hasB - hasA);
    for (let m = 0; m < METRICS.length; m++) {
      const [x, y] = [a[METRICS[m]], b[METRICS[m]]];
      if (OUTAGE_IS_ZERO[m] || (x !== undefined && y !== undefined)) this.metrics[m].add((x ?? 0) - (y ?? 0));
    }
  }
}

/** Each two methods or allocators at each point, the one listed first minus the other. */
export class Differences {
  private readonly comparisons: Comparison[] = [];

  constructor(private readonly plan: Plan) {
    const count = plan.series.length - (plan.study.bound ? 1 : 0);
    for (const point of plan.points.keys()) {
      for (let first = 0; first < count; first++) {
        for (let second = first + 1; second < count; second++) {
          this.comparisons.push(new Comparison(point, first, second));
        }
      }
    }
  }

  add(results: Entry[]): void {
    for (const comparison of this.comparisons) {
      const start = comparison.point * this.plan.series.length;
      comparison.add(results[start + comparison.first], results[start + comparison.second]);
    }
  }

  rows(): DifferenceRow[] {
    const { plan } = this;
    return this.comparisons.map(({ point, first, second, bothSolved, hasBare, rate, outage, metrics }) => {
      const { settingsOf } = plan.points[point];
      const sameObjective = objectiveOf(settingsOf[first]) === objectiveOf(settingsOf[second]);
      const cells = METRICS.map((name, m) => {
        const isKnown = !hasBare && (name !== "value" || sameObjective);
        return withLimits(name, isKnown ? metrics[m].estimate(undefined, ANY) : UNKNOWN);
      });
      return Object.assign(
        { ...placeOf(plan, point, first), versus: plan.series[second].name, drops: rate.count, bothSolved },
        withLimits("rate", rate.estimate(undefined, ANY)),
        withLimits("outage", outage.estimate(undefined, [-1, 1])),
        ...cells,
      ) as DifferenceRow;
    });
  }
}
