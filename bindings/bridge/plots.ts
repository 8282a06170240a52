// Calls that draw a plot, as SVG text, and write one to a file.
import { extensionAmong } from "../files/extension.js";
import { parseInstance } from "../input/instance.js";
import { positionsOf } from "../input/points.js";
import { parseAllocation } from "../input/allocation.js";
import type { Instance } from "../problem/instance.js";
import type { Progress } from "../problem/result.js";
import { plotCell as drawCell } from "../report/plots/cell-plot.js";
import { plotConvergence as drawConvergence } from "../report/plots/convergence-plot.js";
import { writePlot } from "../report/plots/plot-file.js";
import type { Call } from "./call.js";
import { resultFrom } from "./results.js";
import { withLists } from "./tensor.js";

export const plotCell: Call = async (request, { warn }) => {
  const instance = withLists(request.instance) as Instance;
  const problem = parseInstance(instance, warn);
  const result = request.result ? resultFrom(request.result) : undefined;
  // The result may be of another cell.
  if (result?.allocation) parseAllocation(problem, result.allocation);
  return { svg: await drawCell(problem, positionsOf(instance), result) };
};

export const plotConvergence: Call = async (request) => {
  const { reports, ...problem } = request.history as { objective: string; bandwidth?: number; reports: Progress[] };
  return { svg: await drawConvergence(resultFrom(request.result), reports, problem) };
};

export const savePlot: Call = async ({ path = "", svg = "" }, { warn }) => {
  extensionAmong(["svg", "pdf"], path, "path");
  await writePlot(path, svg, warn);
  return {};
};
