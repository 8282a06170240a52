// The choices above the sliders, and what they show of a cell.
import { OBJECTIVES, type Scenario } from "swipt-d2d";
import { deviceName } from "../../bindings/problem/format.js";
import { RECEIVERS } from "../../bindings/problem/instance.js";
import { ALL_METHODS } from "../../bindings/problem/result.js";
import { PRESETS } from "../../bindings/scenario/presets.js";
import { PRESET_NAMES } from "../../bindings/scenario/schema.js";
import { Cell, MAX_CHANNELS, MAX_PAIRS } from "./cell.js";
import { byId, html, setText } from "./dom.js";
import { OBJECTIVE_LINES, PRESET_LINES, receiverLines, sharingLine } from "./explanations.js";

export const input = (id: string): HTMLInputElement => byId(id, HTMLInputElement);
export const select = (id: string): HTMLSelectElement => byId(id, HTMLSelectElement);

/** The keys of a scenario that have a field, and draw a new cell. */
export const DRAWING_KEYS = ["pairCount", "cellularCount", "channelCount", "seed"] as const;

export function fillChoices(): void {
  for (const [id, names] of Object.entries({
    preset: PRESET_NAMES,
    objective: OBJECTIVES,
    method: ALL_METHODS,
    receiver: RECEIVERS,
  })) {
    select(id).append(...names.map((name) => html("option", {}, name)));
  }
  input("pairCount").max = String(MAX_PAIRS);
  input("cellularCount").max = input("channelCount").max = String(MAX_CHANNELS);
}

/** What stays as it is while the cell is edited. */
export function showOpened({ scenario, problem, positions }: Cell): void {
  const preset = scenario && (scenario.preset ?? "paper");
  select("preset").value = preset ?? "";
  setText("preset-line", preset ? PRESET_LINES[preset] : "An instance from a file.");
  input("pairCount").valueAsNumber = problem.pairCount;
  input("cellularCount").valueAsNumber = problem.cellularCount;
  input("channelCount").valueAsNumber = problem.channelCount;
  byId("channelCount-label", HTMLElement).hidden = problem.cellularCount > 0;
  input("seed").value = scenario ? String(scenario.seed ?? 1) : "";
  // Typing in one of these would replace the user's own cell.
  for (const id of DRAWING_KEYS) input(id).disabled = !scenario;
  byId("cell", HTMLElement).classList.toggle("mapless", !positions);
  const pairs = Array.from({ length: problem.pairCount }, (_, i) =>
    html("option", { value: i }, deviceName(problem, "pair", i)),
  );
  select("zoom-to").replaceChildren(html("option", { value: "", hidden: "" }, "Zoom to"), ...pairs);
}

export function showEdited({ problem, exponent }: Cell): void {
  const { objective, pairs, pairsPerChannel } = problem;
  select("objective").value = objective;
  setText("objective-line", `${OBJECTIVE_LINES[objective]} ${sharingLine(problem)}`);
  setText("receiver-line", receiverLines(problem));
  const [most, other] = new Set(pairs.maxChannels);
  input("max-channels").value = other === undefined && most < Infinity ? String(most) : "";
  input("max-channels").placeholder = other === undefined ? "all" : "varies";
  input("pairs-per-channel").value = pairsPerChannel < Infinity ? String(pairsPerChannel) : "";
  select("receiver").value = new Set(pairs.receiver).size === 1 ? pairs.receiver[0] : "";
  byId("exponent-label", HTMLElement).hidden = exponent === undefined;
  input("exponent").value = String(exponent ?? "");
}

/**
 * Another preset has its own physics and floors. What carries over is the seed, the objective, a receiver that all
 * pairs have, and a size or a limit on a channel's pairs that was set.
 */
export function inChosenPreset({ scenario, problem: { objective, pairs } }: Cell): Cell {
  const { seed = 1, preset: former = "paper", pairsPerChannel } = scenario ?? {};
  const [pairCount, cellularCount] = (["pairCount", "cellularCount"] as const).map((key) =>
    scenario?.[key] === PRESETS[former][key] ? undefined : scenario?.[key],
  );
  const preset = PRESET_NAMES.find((name) => name === select("preset").value) ?? "paper";
  const drawn = new Cell({ scenario: { preset, seed, pairCount, cellularCount, pairsPerChannel } });
  const switches = pairs.receiver.every((receiver) => receiver === "time-switching");
  const cell = switches ? drawn.withReceiver("time-switching") : drawn;
  return objective === "sum-rate" ? cell : cell.withObjective(objective);
}

/** The same setting and floors, with devices drawn anew. */
export function redrawn(cell: Cell, change: Scenario): Cell {
  if (!cell.scenario) return inChosenPreset(cell);
  // Users bring their own channels.
  const channelCount = change.cellularCount ? undefined : cell.scenario.channelCount;
  return new Cell({ scenario: { ...cell.scenario, channelCount, ...change, positions: undefined } });
}
