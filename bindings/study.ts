// The entry `swipt-d2d/study`: Monte Carlo studies, for Node.
export type { Allocator } from "./study/allocator.js";
export { instanceOfDrop } from "./study/drop.js";
export { type ReportOptions, reportStudy } from "./study/merge.js";
export type { StudyReport } from "./study/outputs.js";
export { runStudy, type StudyOptions } from "./study/run.js";
export type { Study, StudyAxis, StudyMethod } from "./study/schema.js";
export type { SummaryRow } from "./study/summary.js";
