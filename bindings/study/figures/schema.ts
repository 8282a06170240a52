// The `figures` of a study file.
import * as v from "valibot";
import { isRecord } from "../../input/lists.js";
import { either } from "../../input/schema.js";
import { choice, expected, flag, numberBetween, section, text } from "../../input/validate.js";
import { MAX_TEXT_LENGTH } from "../plan/limits.js";
import type { Distributed } from "../statistics/metrics.js";
import { type DistributionName, DISTRIBUTIONS, type MeanName, MEANS } from "./quantities.js";

const MAX_FIGURES = 100;

/** How one axis of a figure is drawn. */
export interface FigureScale {
  /** Without the unit. */
  label?: string;
  /** Such as `kbit/s` or `dBm`. Default: one that suits the values. A mean in dBm is the level of the mean power. */
  unit?: string;
  /** Its two ends, such as `[0, "6 Mbit/s"]`. An end that is null follows the data. */
  range?: readonly (number | string | null)[];
  /** Whether the axis is logarithmic. */
  scale?: "linear" | "log";
}

/** One figure of a study: the mean of `y`, or the distribution `cdf`. */
export interface StudyFigure {
  /** Of its files, without the ending. Default: after what it shows. */
  name?: string;
  /** The metric whose mean is drawn. */
  y?: MeanName;
  /** In place of `y`: the quantity whose distribution is drawn. */
  cdf?: DistributionName;
  /** An axis's parameter, `method`, or a metric for a trade-off. Default: the first axis that varies. */
  x?: string;
  /** An axis whose values, at most seven, each get a curve. Other axes give panels, at most six in a file. */
  curves?: string;
  /** For an axis's parameter, the value or values to show. */
  at?: Record<string, unknown>;
  /** The labels of the methods to show, and `bound`. Default: all. */
  methods?: readonly string[];
  /** Other words for methods and for axes' values, in this figure alone. `outage`, `*` and `†` reword the notes. */
  names?: Record<string, string>;
  /** A heading above the figure. */
  title?: string;
  /** Above each panel, the values of the axes that it is for. Default true. */
  captions?: boolean;
  /** The horizontal axis. */
  xAxis?: FigureScale;
  /** The vertical axis. */
  yAxis?: FigureScale;
  /** The 95% confidence limits. Default true. */
  bands?: boolean;
  /** A strip with the outage beneath each panel. Default false. */
  outage?: boolean | FigureScale;
  /** `column`, `page`, or a length such as `85 mm`. Default: a column for one panel, and a page for more. */
  width?: string;
  /** It is exceeded only if the text would leave no room for the frames. */
  height?: string;
  /** In points. Default 8. */
  fontSize?: number;
}

const words = v.pipe(text, v.maxLength(MAX_TEXT_LENGTH, `is longer than the limit of ${MAX_TEXT_LENGTH} characters`));
const length = v.string(expected('a length with its unit, such as "85 mm"'));
const namesIn = <Table extends object>(table: Table) => choice(Object.keys(table) as (keyof Table & string)[]);
const twoEnds = expected('its two ends, such as [0, "6 Mbit/s"]');

const scale = section({
  label: v.optional(words),
  unit: v.optional(words),
  range: v.optional(
    v.pipe(
      v.array(v.nullable(v.union([v.number(), words], expected("a number, text with a unit, or null"))), twoEnds),
      v.length(2, ({ received }) => `expected two ends, got ${received}`),
    ),
  ),
  scale: v.optional(choice(["linear", "log"])),
});

const figure = section({
  name: v.optional(words),
  y: v.optional(namesIn(MEANS)),
  cdf: v.optional(namesIn(DISTRIBUTIONS)),
  x: v.optional(words),
  curves: v.optional(words),
  at: v.optional(v.record(text, v.unknown(), expected("values by parameter, such as { cellularCount: 30 }"))),
  methods: v.optional(v.pipe(v.array(words, expected("a list")), v.minLength(1, "is empty"))),
  names: v.optional(v.record(text, words, expected("new names by old, such as { dual: Proposed }"))),
  title: v.optional(words),
  captions: v.optional(flag),
  xAxis: v.optional(scale),
  yAxis: v.optional(scale),
  bands: v.optional(flag),
  outage: v.optional(either(isRecord, scale, flag)),
  width: v.optional(length),
  height: v.optional(length),
  fontSize: v.optional(numberBetween(4, 40)),
});

export const figuresSchema: v.GenericSchema<StudyFigure[]> = v.pipe(
  v.array(figure, expected("a list of figures")),
  v.maxLength(MAX_FIGURES, `has more than the limit of ${MAX_FIGURES} figures`),
);

/** The distributions that the figures draw. */
export function distributionsOf(figures: readonly StudyFigure[] = []): Distributed[] {
  return [...new Set(figures.flatMap(({ cdf }) => (cdf ? [DISTRIBUTIONS[cdf].key] : [])))];
}
