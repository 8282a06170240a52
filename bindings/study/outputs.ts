import { join } from "node:path";
import { writeAtomically } from "../files/write.js";
import { counted, type Warn } from "../problem/errors.js";
import { csvText } from "../report/csv.js";
import { writeFigures } from "./figures/index.js";
import { FILES } from "./store/manifest.js";
import { BOUND, type Plan } from "./plan/plan.js";
import type { Findings } from "./statistics/findings.js";
import { summarise, type SummaryRow } from "./statistics/summary.js";
import type { Tally } from "./statistics/tally.js";

export interface StudyReport {
  /** How many drops the summary counts. */
  drops: number;
  /** How many were asked for and are not solved: none, unless the study was stopped or a shard is absent. */
  missing: number;
  summary: SummaryRow[];
  /** The paths of the tables and plots. */
  files: string[];
}

export interface OutputOptions {
  /** Whether to draw the plots. Default true. */
  plots?: boolean;
  /** Told of doubtful input, damaged records, and methods that failed. */
  onWarning?: (message: string) => void;
}

/** Column names are identifiers, so that MATLAB keeps them as they are. */
const snakeCase = (name: string): string => name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);

function tableOf(summary: SummaryRow[], statisticsOf: (row: SummaryRow, k: number) => object): string {
  return csvText(
    summary.map((row, k) => ({
      point: row.point,
      ...Object.fromEntries(Object.entries(row.parameters).map(([path, value]) => [path.replaceAll(".", "_"), value])),
      ...Object.fromEntries(
        Object.entries({ method: row.method, ...statisticsOf(row, k) })
          .filter(([name]) => name !== "parameters")
          .map(([name, value]) => [snakeCase(name), value]),
      ),
    })),
  );
}

function warnOfFailures({ series }: Plan, tally: Tally, warn: Warn): void {
  series.forEach((name, s) => {
    const own = tally.filter((_, k) => k % series.length === s);
    const total = (key: "error" | "invalid" | "timedOut"): number => own.reduce((sum, totals) => sum + totals[key], 0);
    const faults = [counted(total("error"), "error"), counted(total("invalid"), "invalid answer")];
    const example = own.find(({ message }) => message)?.message;
    if (total("error") + total("invalid") > 0) {
      warn(
        `${name}: ${faults.filter((fault) => !fault.startsWith("0")).join(" and ")}, counted as outage; one is: ${example}`,
      );
    }
    if (total("timedOut") > 0) {
      warn(
        `${name}: ${counted(total("timedOut"), "solve")} reached the time limit, so another run may give other results`,
      );
    }
  });
}

/** Writes the summary, the timings and the plots of the drops counted so far. */
export async function writeOutputs(
  folder: string,
  plan: Plan,
  tally: Tally,
  missing: number,
  { plots = true, onWarning }: OutputOptions,
): Promise<StudyReport> {
  const summary = summarise(plan, tally);
  const { drops } = tally[0];
  if (drops === 0) return { drops, missing, summary, files: [] };
  const files = [join(folder, FILES.summary), join(folder, FILES.timings)];
  const timing = (_: SummaryRow, k: number): object => {
    const { seconds, maxSeconds } = tally[k];
    return { drops, meanSeconds: seconds / drops, maxSeconds, totalSeconds: seconds };
  };
  writeAtomically(
    files[0],
    tableOf(summary, (row) => row),
  );
  writeAtomically(files[1], tableOf(summary, timing));
  if (onWarning) warnOfFailures(plan, tally, onWarning);
  const series = plan.series.map((name, s) => {
    const { method, admit = false } = plan.methods[s]?.options ?? {};
    return { name, method, admit, isBound: name === BOUND };
  });
  const known = { ...plan, title: plan.study.title, series, objective: () => "sum-rate", cdf: () => null };
  const findings = { ...known, summary: summary as Findings["summary"] };
  if (plots) files.push(...(await writeFigures(folder, findings, undefined, onWarning)));
  return { drops, missing, summary, files };
}
