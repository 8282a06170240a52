import { formatPower, formatRate } from "../../bindings/problem/format.js";
import type { Cell, Demand } from "./cell.js";
import { byId, html } from "./dom.js";

const STEPS = 200;

/** A slider runs from 0 to `reach` times the demand that the cell came with. */
const SLIDERS: (Demand & { label: string; reach: number })[] = [
  { group: "pairs", name: "minHarvest", label: "Harvest of each pair", reach: 10 },
  { group: "pairs", name: "minRate", label: "Rate of each pair", reach: 10 },
  { group: "pairs", name: "minLinkRate", label: "Rate of each link", reach: 10 },
  { group: "cellular", name: "minRate", label: "Rate of each user", reach: 2 },
];

/** Without a demand to scale by: one bit/s per Hz, or a tenth of the strongest signal that a receiver can get. */
function naturalScale({ problem: { bandwidth, gains, pairs } }: Cell, isPower: boolean): number {
  return isPower ? (gains.pair.reduce((a, b) => Math.max(a, b)) * Math.max(...pairs.maxPower)) / 10 : bandwidth;
}

export function showDemands(cell: Cell, onChange: () => void): void {
  const sliders = SLIDERS.map((slider) => {
    const isPower = slider.name === "minHarvest";
    const format = isPower ? formatPower : formatRate;
    const given = cell.givenDemand(slider);
    const [least, most] = [Math.min(...given), Math.max(...given)];
    const step = (slider.reach * (most || naturalScale(cell, isPower))) / STEPS;
    const id = `${slider.group}-${slider.name}`;
    const input = html("input", { id, type: "range", min: 0, max: STEPS, value: most && STEPS / slider.reach });
    const output = html("output", { for: id, "aria-hidden": "true" });
    const describe = (text: string): void => void (output.value = input.ariaValueText = text);
    describe(least === most ? format(most) : `${format(least)} to ${format(most)}`);
    input.addEventListener("input", () => {
      const value = Number((step * input.valueAsNumber).toPrecision(12));
      cell.setDemand(slider, value);
      describe(format(value));
      onChange();
    });
    return html("div", {}, html("label", { for: id }, slider.label), output, input);
  });
  byId("demands", HTMLElement).replaceChildren(...sliders);
}
