// The entry `swipt-d2d/study`: Monte Carlo studies, for Node.
export type { Allocator } from "./study/run/allocator.js";
export { instanceOfDrop } from "./study/plan/drop.js";
export { type ReportOptions, reportStudy } from "./study/merge.js";
export type { StudyReport } from "./study/outputs.js";
export { runStudy, type StudyOptions } from "./study/run/run.js";
export type { Study, StudyAxis, StudyMethod } from "./study/plan/schema.js";
export type { SummaryRow } from "./study/statistics/summary.js";
