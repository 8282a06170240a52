// The controls for the cell's limits: each can be typed, and the demands also have sliders.
import { readQuantity, splitUnit } from "../../bindings/input/units.js";
import { formatPower, formatRate } from "../../bindings/problem/format.js";
import type { Cell, Limit } from "./cell.js";
import { byId, html } from "./dom.js";

const STEPS = 200;

type Demand = Limit & { label: string; dimension: "power" | "rate"; reach: number };

/** A slider runs from 0 to `reach` times the demand that the cell came with. */
const DEMANDS: Demand[] = [
  { group: "pairs", name: "minHarvest", label: "Harvest of each pair", dimension: "power", reach: 10 },
  { group: "pairs", name: "minRate", label: "Rate of each pair", dimension: "rate", reach: 10 },
  { group: "pairs", name: "minLinkRate", label: "Rate of each sub-link", dimension: "rate", reach: 10 },
  { group: "cellular", name: "minRate", label: "Rate of each user", dimension: "rate", reach: 2 },
  { group: "pairs", name: "circuitPower", label: "Circuit power of a pair", dimension: "power", reach: 10 },
];

/** Without a demand to scale by: one bit/s per Hz, or a tenth of the strongest signal that a receiver can get. */
function naturalScale({ problem: { bandwidth, gains, pairs } }: Cell, { dimension }: Demand): number {
  if (dimension === "rate") return bandwidth;
  return (gains.pair.reduce((a, b) => Math.max(a, b), 0) * Math.max(0, ...pairs.maxPower)) / 10;
}

/** Applies an edit to the cell on the page, and says whether it was valid. */
export type Edit = (change: (cell: Cell) => Cell) => boolean;

/** Returns what shows a cell's value in the control. */
function addControl(demand: Demand, first: Cell, edit: Edit): (cell: Cell) => void {
  const id = `${demand.group}-${demand.name}`;
  const format = demand.dimension === "power" ? formatPower : formatRate;
  const field = html("input", { id: `${id}-text`, type: "text", autocomplete: "off", spellcheck: "false" });
  const slider = html("input", { id, type: "range", min: 0, max: STEPS, "aria-label": demand.label });
  const control = html("div", {}, html("label", { for: field.id }, demand.label), field, slider);
  byId("demands", HTMLElement).append(control);
  let top = demand.reach * Math.max(0, ...first.limit(demand));
  let shownUnit = "";

  slider.addEventListener("input", () => {
    const value = Number(((top * slider.valueAsNumber) / STEPS).toPrecision(12));
    edit((cell) => cell.withLimit(demand, value));
  });
  field.addEventListener("change", () => {
    const typed = splitUnit(field.value)?.unit === "" ? `${field.value} ${shownUnit}` : field.value;
    const isValid = edit((cell) => {
      const bandwidth = demand.dimension === "rate" ? cell.problem.bandwidth : undefined;
      return cell.withLimit(demand, readQuantity(typed, demand.dimension, demand.label, bandwidth));
    });
    field.ariaInvalid = String(!isValid);
  });
  return (cell) => {
    control.hidden = demand.name === "circuitPower" && cell.problem.objective !== "energy-efficiency";
    const values = cell.limit(demand);
    const [least, most] = values.length === 0 ? [0, 0] : [Math.min(...values), Math.max(...values)];
    if (control.hidden) return;
    if (most > top * (1 + 1e-9)) top = (top === 0 ? demand.reach : 2) * most;
    top ||= demand.reach * naturalScale(cell, demand);
    slider.value = String((STEPS * most) / top);
    shownUnit = format(most || top / 2).split(" ")[1];
    const text = most === 0 ? `0 ${shownUnit}` : format(most, 6);
    field.value = least === most ? text : "";
    slider.ariaValueText = field.placeholder = least === most ? text : `${format(least)} to ${format(most)}`;
    field.ariaInvalid = "false";
  };
}

/** Makes the controls for a cell. Returns what keeps them up with its edits. */
export function showDemands(first: Cell, edit: Edit): (cell: Cell) => void {
  byId("demands", HTMLElement).replaceChildren();
  const controls = DEMANDS.map((demand) => addControl(demand, first, edit));
  return (cell) => controls.forEach((show) => show(cell));
}
