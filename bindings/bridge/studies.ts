// The call that runs a study.
import { readStudy, studyIn } from "../study/plan/study-file.js";
import { runStudy, type StudyOptions } from "../study/run/run.js";
import type { Call } from "./call.js";
import { withLists } from "./tensor.js";

/** Paths in a study that is given as data are relative to the client's folder, as if it were a file there. */
export const sweep: Call = async (request, { heartbeat, mostWorkers, warn }) => {
  const given = withLists(request.study);
  const study = await (typeof given === "string" ? readStudy(given, warn) : studyIn(given, "study", warn));
  const options = withLists(request.options) as StudyOptions;
  if (options.queue === undefined && mostWorkers < Infinity) {
    options.workers = Math.min(options.workers ?? Infinity, mostWorkers);
  }
  return heartbeat.during(async (listeners) => {
    try {
      const { drops, notes } = await runStudy(study, { ...options, ...listeners, onWarning: warn });
      return { drops, notes };
    } catch (error) {
      // It was stopped while its allocators were starting.
      if (error === listeners.signal.reason) return { drops: 0, notes: [] };
      throw error;
    }
  });
};
