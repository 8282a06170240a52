// The controls for the cell's floors, and for its circuit power: each has a slider, and can be typed.
import { readQuantity, splitUnit } from "../../bindings/input/units.js";
import { formatsOf } from "../../bindings/problem/format.js";
import { maxHarvest } from "../../bindings/problem/harvester.js";
import type { Cell, Limit } from "./cell.js";
import { byId, html } from "./dom.js";

const STEPS = 200;

type Floor = Limit & { label: string; dimension: "power" | "rate"; reach: number };

/** A slider runs from 0 to `reach` times the floor that the cell came with. */
const FLOORS: Floor[] = [
  { group: "pairs", name: "minHarvest", label: "Harvest of each pair", dimension: "power", reach: 10 },
  { group: "pairs", name: "minRate", label: "Rate of each pair", dimension: "rate", reach: 10 },
  { group: "pairs", name: "minLinkRate", label: "Rate of each sub-link", dimension: "rate", reach: 10 },
  { group: "cellular", name: "minRate", label: "Rate of each user", dimension: "rate", reach: 2 },
  { group: "pairs", name: "circuitPower", label: "Circuit power of a pair", dimension: "power", reach: 10 },
];

/** Without a floor to scale by: one bit/s per Hz, or a tenth of the strongest signal that a receiver can get. */
function naturalScale({ problem: { bandwidth, gains, pairs } }: Cell, { dimension }: Floor): number {
  if (dimension === "rate") return bandwidth;
  return (gains.pair.reduce((a, b) => Math.max(a, b), 0) * Math.max(0, ...pairs.maxPower)) / 10;
}

function applies({ problem: { cellularCount, objective, pairs } }: Cell, { group, name }: Floor): boolean {
  if (name === "circuitPower") return objective === "energy-efficiency";
  if (name === "minHarvest") return pairs.harvester.some((curve, i) => maxHarvest(curve) + pairs.minHarvest[i] > 0);
  return group === "pairs" || cellularCount > 0;
}

/** Applies an edit to the cell on the page, and says whether it was valid. */
export type Edit = (change: (cell: Cell) => Cell) => boolean;

/** Returns what shows a cell's value in the control. */
function addControl(floor: Floor, first: Cell, edit: Edit): (cell: Cell) => void {
  const id = `${floor.group}-${floor.name}`;
  const field = html("input", { id: `${id}-text`, type: "text", autocomplete: "off", spellcheck: "false" });
  const slider = html("input", { id, type: "range", min: 0, max: STEPS, "aria-label": floor.label });
  const control = html("div", {}, html("label", { for: field.id }, floor.label), field, slider);
  byId("floors", HTMLElement).append(control);
  let top = floor.reach * Math.max(0, ...first.limit(floor));
  let shownUnit = "";

  slider.addEventListener("input", () => {
    const value = Number(((top * slider.valueAsNumber) / STEPS).toPrecision(12));
    edit((cell) => cell.withLimit(floor, value));
  });
  field.addEventListener("change", () => {
    const typed = splitUnit(field.value)?.unit === "" ? `${field.value} ${shownUnit}` : field.value;
    const isValid = edit((cell) => {
      const bandwidth = floor.dimension === "rate" ? cell.problem.bandwidth : undefined;
      return cell.withLimit(floor, readQuantity(typed, floor.dimension, floor.label, bandwidth));
    });
    field.ariaInvalid = String(!isValid);
  });
  return (cell) => {
    control.hidden = !applies(cell, floor);
    const values = cell.limit(floor);
    const [least, most] = values.length === 0 ? [0, 0] : [Math.min(...values), Math.max(...values)];
    if (control.hidden) return;
    if (most > top * (1 + 1e-9)) top = (top === 0 ? floor.reach : 2) * most;
    top ||= floor.reach * naturalScale(cell, floor);
    slider.value = String((STEPS * most) / top);
    const format = formatsOf(cell.problem)[floor.dimension === "power" ? "power" : "rate"];
    shownUnit = format(most || top / 2).split(" ")[1] ?? "";
    const text = most === 0 ? `0 ${shownUnit}`.trimEnd() : format(most, 6);
    field.value = least === most ? text : "";
    slider.ariaValueText = field.placeholder = least === most ? text : `${format(least)} to ${format(most)}`;
    field.ariaInvalid = "false";
  };
}

/** Makes the controls for a cell. Returns what keeps them up with its edits. */
export function showFloors(first: Cell, edit: Edit): (cell: Cell) => void {
  byId("floors", HTMLElement).replaceChildren();
  const controls = FLOORS.map((floor) => addControl(floor, first, edit));
  return (cell) => controls.forEach((show) => show(cell));
}
