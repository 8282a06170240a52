import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { asFileError } from "../files/bytes.js";
import { remove, writeAtomically } from "../files/write.js";
import { csvText, inSnakeCase } from "../report/tables/csv.js";
import { writeFigures } from "./figures/index.js";
import { writeProfile } from "./figures/profile.js";
import type { DifferenceRow } from "./statistics/differences.js";
import { findingsOf } from "./statistics/findings.js";
import { notesOnOutage } from "./statistics/outage-trend.js";
import { type Place, placeOfSlot } from "./statistics/place.js";
import type { Standing } from "./statistics/scoreboard.js";
import { type OutageRow, outagesOf, summarise, type SummaryRow } from "./statistics/summary.js";
import type { Tally } from "./statistics/tally.js";
import { warnOfDoubts } from "./statistics/warnings.js";
import { FILES } from "./store/manifest.js";

/** A study's results, as `runStudy` and `reportStudy` return them. */
export interface StudyReport {
  /** How many drops the summary counts. */
  drops: number;
  /** How many were asked for and are not solved: none, unless the study was stopped or a shard is absent. */
  missing: number;
  /** The rows of summary.csv: means and confidence limits for each point and method. */
  summary: SummaryRow[];
  /** The rows of differences.csv: paired differences between each two methods. */
  differences: DifferenceRow[];
  /** The rows of outages.csv: why drops had no allocation. */
  outages: OutageRow[];
  /** Solved counts and times for each method, if an allocator gave a bound or a status. */
  benchmark: Standing[];
  /** What a reader of the curves should know, such as that outage moves them. */
  notes: string[];
  /** The paths of the tables and plots. */
  files: string[];
}

/** Options for writing a study's tables and plots. */
export interface OutputOptions {
  /** Whether to draw the plots. Default true. */
  plots?: boolean;
  /** Called about doubtful input, damaged records, methods that failed, and curves that would mislead. */
  onWarning?: (message: string) => void;
}

/** The names of the plots that were last drawn, one a line, so that none of the user's own files is taken for one. */
const PLOT_LIST = ".plots";
/** What version 0.1 drew, which kept no list. */
const UNLISTED_PLOT = /^(solved-)?rate(-\d+)?\.svg$/;

const DETAIL_HEADER = /^(point,.*\bmethod,(versus|cause),drops|method,instances,found),/;

type Row = Place | Standing;

function cellsOf(row: Row): Record<string, unknown> {
  if (!("point" in row)) return inSnakeCase(row);
  const { point, parameters, ...rest } = row;
  const axes = Object.entries(parameters).map(([path, value]) => [path.replaceAll(".", "_"), value]);
  return { point, ...Object.fromEntries(axes), ...inSnakeCase(rest) };
}

/** A plot beside a newer summary would mislead. */
function removePlots(folder: string): void {
  const list = join(folder, PLOT_LIST);
  try {
    const listed = existsSync(list) ? readFileSync(list, "utf8").split(/\r?\n/) : undefined;
    const hasSummary = existsSync(join(folder, FILES.summary));
    const isPlot = (name: string): boolean =>
      listed ? listed.includes(name) && /\.(svg|pdf)$/.test(name) : hasSummary && UNLISTED_PLOT.test(name);
    for (const name of readdirSync(folder).filter(isPlot)) remove(join(folder, name));
    writeAtomically(list, "");
  } catch (error) {
    throw asFileError(error, folder);
  }
}

/** Writes a table if it has rows, and otherwise removes the one from before. Gives its path, if written. */
function writeTable(folder: string, name: string, rows: Row[]): string[] {
  const path = join(folder, name);
  if (rows.length > 0) writeAtomically(path, csvText(rows.map(cellsOf)));
  else remove(path);
  return rows.length > 0 ? [path] : [];
}

/** Writes the tables and the plots of the drops counted so far. */
export async function writeOutputs(
  folder: string,
  tally: Tally,
  missing: number,
  { plots = true, onWarning }: OutputOptions,
): Promise<StudyReport> {
  const { plan, drops } = tally;
  const [summary, differences, outages] = [summarise(tally), tally.differences.rows(), outagesOf(tally)];
  const timings = tally.totals.map(({ seconds, maxSeconds }, slot) => ({
    ...placeOfSlot(plan, slot),
    ...{ drops, meanSeconds: seconds / drops, maxSeconds, totalSeconds: seconds },
  }));
  removePlots(folder);
  const write = (name: string, rows: Row[]): string[] => writeTable(folder, name, drops > 0 ? rows : []);
  const files = [...write(FILES.summary, summary), ...write(FILES.timings, timings)];
  // Earlier versions left these names free, so a file of the user's may have one.
  const writeDetail = (name: string, rows: Row[]): string[] => {
    const path = join(folder, name);
    if (!existsSync(path) || DETAIL_HEADER.test(readFileSync(path, "latin1"))) return write(name, rows);
    if (rows.length > 0 || name !== FILES.benchmark)
      onWarning?.(`${path}: is not one of the study's tables, so it stays, and that table is not written`);
    return [];
  };
  const benchmark = tally.hasClaims ? tally.scoreboard.standings() : [];
  const details = [
    ...writeDetail(FILES.differences, differences),
    ...writeDetail(FILES.outages, outages),
    ...writeDetail(FILES.benchmark, benchmark),
  ];
  if (drops > 0 && onWarning) warnOfDoubts(tally, onWarning);
  if (drops > 0 && plots) {
    const drawn = await writeFigures(folder, findingsOf(tally, summary), plan.study.figures, onWarning);
    if (tally.hasClaims) drawn.push(...(await writeProfile(folder, tally.scoreboard, onWarning)));
    writeAtomically(join(folder, PLOT_LIST), drawn.map((path) => `${basename(path)}\n`).join(""));
    files.push(...drawn);
  }
  const notes = drops > 0 ? notesOnOutage(plan, summary) : [];
  return { drops, missing, summary, differences, outages, benchmark, notes, files: [...files, ...details] };
}
