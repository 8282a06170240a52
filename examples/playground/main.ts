// Connects the page's controls to the cell, and the cell to the solver.
import { InputError, OBJECTIVES, type Result } from "swipt-d2d";
import { loadAsyncSolver } from "swipt-d2d/async";
import { show } from "../../bindings/problem/errors.js";
import { RECEIVERS } from "../../bindings/problem/instance.js";
import { ALL_METHODS } from "../../bindings/problem/result.js";
import { fromFragment, toFragment } from "./address.js";
import { showAllocation } from "./allocation.js";
import { Cell } from "./cell.js";
import { clearComparison, compare } from "./comparison.js";
import {
  DRAWING_KEYS,
  fillChoices,
  inChosenPreset,
  input,
  redrawn,
  select,
  showEdited,
  showOpened,
} from "./controls.js";
import { type Edit, showFloors } from "./floors.js";
import { byId, setText } from "./dom.js";
import { methodLine } from "./explanations.js";
import { exportChannels, exportResult, loadCell, saveCell } from "./files.js";
import { followLatest } from "./latest.js";
import { CellMap, NO_ANSWER } from "./map.js";
import { showFailure, showProgress, showVerdict, SOLVE_OPTIONS } from "./verdict.js";

/** Browsers limit how often a page may change its address. */
const ADDRESS_DELAY_MS = 300;
const ZOOM_STEP = 2;

const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
const notify = (error: unknown): void => setText("notice", messageOf(error));
const choices = () => ({ method: ALL_METHODS[select("method").selectedIndex], admit: input("admit").checked });

const solver = await loadAsyncSolver().catch((error: unknown) => {
  showFailure(messageOf(error));
  throw error;
});
let cell = new Cell({ scenario: { preset: "paper", seed: 1 } });
/** The cell as it was opened, of which `cell` is an edit. */
let opened = cell;
let shown: { cell: Cell; result?: Result } = { cell };
let followFloors: (cell: Cell) => void;
let comparison = new AbortController();
let addressTimer: ReturnType<typeof setTimeout> | undefined;
const map = new CellMap((kind, index, to) => edit((before) => before.moved(kind, index, to)));

function showResult(solved: Cell, result?: Result): void {
  shown = { cell: solved, result };
  showAllocation(solved.problem, result);
  map.showAnswer(result ?? NO_ANSWER);
}

const solveLatest = followLatest(
  async (signal) => {
    const [solved, lineage] = [cell, opened];
    const { instance, problem } = solved;
    try {
      const options = { ...SOLVE_OPTIONS, ...choices(), signal };
      const result = await solver.solve(instance, { ...options, onProgress: (now) => showProgress(problem, now) });
      if (lineage !== opened) return;
      showVerdict(problem, result);
      showResult(solved, result);
    } catch (error) {
      if (signal.aborted) return;
      showFailure(messageOf(error), problem);
      showResult(solved);
    }
  },
  (busy) => (byId("verdict", HTMLElement).ariaBusy = String(busy)),
);

/** Says whether the cell fits in an address. */
function writeAddress(): boolean {
  const fragment = toFragment({ cell, ...choices() });
  history.replaceState(null, "", fragment === undefined ? location.pathname : `#${fragment}`);
  return fragment !== undefined;
}

function onChange(): void {
  setText("method-line", methodLine(choices().method, cell.problem));
  setText("share", "Copy link");
  comparison.abort();
  clearComparison();
  clearTimeout(addressTimer);
  addressTimer = setTimeout(writeAddress, ADDRESS_DELAY_MS);
  solveLatest();
}

const edit: Edit = (change) => {
  try {
    cell = change(cell);
  } catch (error) {
    notify(error);
    showEdited(cell);
    return false;
  }
  setText("notice", "");
  showEdited(cell);
  followFloors(cell);
  map.follow(cell);
  onChange();
  return true;
};

function open(next: Cell, warnings: string[] = []): void {
  cell = opened = next;
  showOpened(cell);
  map.open(cell);
  followFloors = showFloors(cell, edit);
  edit(() => next);
  setText("notice", warnings.join("\n"));
}

function openAddress(): void {
  if (location.hash === "") return open(cell);
  const state = fromFragment(location.hash.slice(1));
  const method = ALL_METHODS.find((name) => name === state.method);
  if (!method) throw new InputError("the address: method", `unknown value ${show(state.method)}`);
  select("method").value = method;
  input("admit").checked = state.admit;
  open(state.cell);
}

async function openFile(): Promise<void> {
  const file = input("file").files?.[0];
  input("file").value = "";
  const warnings: string[] = [];
  if (file) open(await loadCell(file, (warning) => warnings.push(warning)), warnings);
}

async function share(): Promise<void> {
  if (!writeAddress()) throw new Error("This cell is too large for a link. Save it, and share the file.");
  // Only a page on HTTPS or on loopback has a clipboard.
  if (!navigator.clipboard) throw new Error("Copy the link from the browser's address bar.");
  await navigator.clipboard.writeText(location.href);
  setText("share", "Copied");
}

async function compareMethods(): Promise<void> {
  comparison.abort();
  const { signal } = (comparison = new AbortController());
  try {
    await compare(solver, cell, signal);
  } catch (error) {
    if (!signal.aborted) throw error;
  }
}

/** A failed action leaves the cell as it was, and says why. */
async function attempt(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    showOpened(cell);
    notify(error);
  }
}

function on(id: string, type: string, action: () => unknown): void {
  byId(id, HTMLElement).addEventListener(type, () => attempt(action));
}

/** The action gets the number typed, or null for none. */
function onNumber(id: string, action: (value: number | null) => unknown): void {
  on(id, "change", () => input(id).reportValidity() && action(input(id).value === "" ? null : input(id).valueAsNumber));
}

fillChoices();
on("preset", "change", () => open(inChosenPreset(cell)));
for (const key of DRAWING_KEYS) onNumber(key, (value) => open(redrawn(cell, { [key]: value })));
on("new-cell", "click", () => open(redrawn(cell, { seed: (cell.scenario?.seed ?? 1) + 1 })));
on("load", "click", () => input("file").click());
on("file", "change", openFile);
on("save", "click", () => saveCell(cell));
on("share", "click", share);
on("zoom-in", "click", () => map.zoom(ZOOM_STEP));
on("zoom-out", "click", () => map.zoom(1 / ZOOM_STEP));
on("zoom-whole", "click", () => map.zoomTo(null));
on("zoom-to", "change", () => map.zoomTo(Number(select("zoom-to").value)));
on("zoom-to", "blur", () => (select("zoom-to").value = ""));
on("skip", "click", () => select("objective").focus());
onNumber("exponent", (value) => edit((before) => before.withExponent(value ?? 0)));
on("objective", "change", () => edit((before) => before.withObjective(OBJECTIVES[select("objective").selectedIndex])));
onNumber("max-channels", (value) => edit((before) => before.withLimit({ group: "pairs", name: "maxChannels" }, value)));
onNumber("pairs-per-channel", (value) => edit((before) => before.withPairsPerChannel(value ?? "any")));
on("receiver", "change", () => edit((before) => before.withReceiver(RECEIVERS[select("receiver").selectedIndex - 1])));
on("method", "change", onChange);
on("admit", "change", onChange);
on("export-result", "click", () => shown.result && exportResult(shown.result));
on("export-channels", "click", () => shown.result && exportChannels(shown.cell.problem, shown.result));
on("compare", "click", compareMethods);
addEventListener("resize", () => showAllocation(shown.cell.problem, shown.result));
addEventListener("hashchange", () => attempt(openAddress));
try {
  openAddress();
} catch (error) {
  open(cell, [messageOf(error)]);
}
