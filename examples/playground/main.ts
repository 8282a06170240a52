// Connects the page's controls to the cell, and the cell to the solver.
import { generate, METHODS } from "swipt-d2d";
import { loadAsyncSolver } from "swipt-d2d/async";
import { PRESETS } from "../../bindings/scenario/presets.js";
import { showAllocation } from "./allocation.js";
import { Cell, MAX_CELLULAR, MAX_PAIRS } from "./cell.js";
import { clearComparison, compare } from "./comparison.js";
import { showDemands } from "./demands.js";
import { byId, html, setText } from "./dom.js";
import { loadCell, saveCell } from "./files.js";
import { followLatest } from "./latest.js";
import { CellMap } from "./map.js";
import { OPTIMAL_GAP, showFailure, showProgress, showVerdict } from "./verdict.js";

const TIME_LIMIT = 5;

const input = (id: string): HTMLInputElement => byId(id, HTMLInputElement);
const methodChoice = byId("method", HTMLSelectElement);
const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
const notify = (error: unknown): void => setText("notice", messageOf(error));

const solver = await loadAsyncSolver().catch((error: unknown) => {
  showFailure(messageOf(error));
  throw error;
});
let cell: Cell;
let map: CellMap | undefined;
let comparison = new AbortController();

const solveLatest = followLatest(
  async (signal) => {
    const solved = cell;
    const options = {
      method: METHODS[methodChoice.selectedIndex],
      admit: input("admit").checked,
      bound: true,
      gap: OPTIMAL_GAP,
    };
    try {
      const result = await solver.solve(cell.instance(), {
        ...options,
        timeLimit: TIME_LIMIT,
        signal,
        onProgress: showProgress,
      });
      if (solved !== cell) return;
      showVerdict(result);
      showAllocation(cell.problem, result);
      map?.show(result);
    } catch (error) {
      if (signal.aborted) return;
      showFailure(messageOf(error));
      showAllocation(cell.problem);
      map?.show({ allocation: null, reasons: [] });
    }
  },
  (busy) => (byId("verdict", HTMLElement).ariaBusy = String(busy)),
);

function onChange(): void {
  comparison.abort();
  clearComparison();
  solveLatest();
}

function open(next: Cell, warnings: string[] = []): void {
  cell = next;
  map = cell.positions && new CellMap(cell, cell.positions, onChange);
  byId("map", SVGSVGElement).toggleAttribute("hidden", !map);
  byId("no-map", HTMLElement).hidden = !!map;
  input("exponent").valueAsNumber = cell.exponent;
  setText("notice", warnings.join("\n"));
  showDemands(cell, onChange);
  onChange();
}

function openNewCell(): void {
  const preset = byId("preset", HTMLSelectElement).value as keyof typeof PRESETS;
  const [pairCount, cellularCount, seed] = ["pair-count", "cellular-count", "seed"].map(
    (id) => input(id).valueAsNumber,
  );
  open(new Cell(generate({ preset, pairCount, cellularCount, seed }), PRESETS[preset].pathLoss.exponent));
}

async function openFile(): Promise<void> {
  const file = input("file").files?.[0];
  input("file").value = "";
  const warnings: string[] = [];
  if (file) open(await loadCell(file, cell.exponent, (warning) => warnings.push(warning)), warnings);
}

function changeExponent(): void {
  if (!input("exponent").reportValidity()) return;
  cell.exponent = input("exponent").valueAsNumber;
  onChange();
}

async function compareMethods(): Promise<void> {
  comparison.abort();
  const { signal } = (comparison = new AbortController());
  try {
    await compare(solver, cell.instance(), signal);
  } catch (error) {
    if (!signal.aborted) throw error;
  }
}

/** A failed action leaves the cell as it was, and says why. */
function on(id: string, type: string, action: () => unknown): void {
  byId(id, HTMLElement).addEventListener(type, async (event) => {
    event.preventDefault();
    try {
      await action();
    } catch (error) {
      notify(error);
    }
  });
}

methodChoice.append(...METHODS.map((method) => html("option", {}, method)));
input("pair-count").max = String(MAX_PAIRS);
input("cellular-count").max = String(MAX_CELLULAR);
on("scenario", "submit", openNewCell);
on("load", "click", () => input("file").click());
on("file", "change", openFile);
on("save", "click", () => saveCell(cell));
on("exponent", "change", changeExponent);
on("method", "change", onChange);
on("admit", "change", onChange);
on("compare", "click", compareMethods);
openNewCell();
