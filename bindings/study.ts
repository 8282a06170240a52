/**
 * Runs Monte Carlo studies, in Node.
 * @module swipt-d2d/study
 */
export type { Allocator } from "./study/run/allocators/allocator.js";
export type { FigureScale, StudyFigure } from "./study/figures/schema.js";
export { instanceOfDrop } from "./study/plan/drop.js";
export { type ReportOptions, reportStudy } from "./study/merge.js";
export type { StudyReport } from "./study/outputs.js";
export { runStudy, type StudyOptions } from "./study/run/run.js";
export type { Study, StudyAxis, StudyMethod } from "./study/plan/schema.js";
export { readStudy } from "./study/plan/study-file.js";
export type { DifferenceRow } from "./study/statistics/differences.js";
export type { OutageRow, SummaryRow } from "./study/statistics/summary.js";
export type { Standing } from "./study/statistics/scoreboard.js";
