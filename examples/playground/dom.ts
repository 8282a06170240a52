// Builds the page's elements. Text only ever becomes a text node, never markup.
import { LABEL_FONT } from "../../bindings/report/plots/cell-labels.js";
import type { Mark } from "../../bindings/report/plots/cell-marks.js";
import { pairLook } from "../../bindings/report/plots/cell-symbols.js";

type Attributes = Record<string, string | number>;
type Child = Node | string;

export function byId<Kind extends Element>(id: string, kind: new () => Kind): Kind {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`index.html has no ${kind.name} #${id}`);
  return element;
}

export function setText(id: string, text: string): void {
  byId(id, HTMLElement).textContent = text;
}

export function setAttributes(element: Element, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
}

function fill<Kind extends Element>(element: Kind, attributes: Attributes, children: Child[]): Kind {
  setAttributes(element, attributes);
  element.append(...children);
  return element;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag: keyof SVGElementTagNameMap, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** A table row: a heading, then cells. */
export function row(heading: Child[], ...cells: (Child | Child[])[]): HTMLElement {
  return html(
    "tr",
    {},
    html("th", { scope: "row" }, ...heading),
    ...cells.map((cell) => html("td", {}, ...[cell].flat())),
  );
}

/** A bar that the style sheet fills to `share`, from 0 to 1. */
export function meter(share: number): HTMLElement {
  const element = html("span", { class: "meter" });
  element.style.setProperty("--share", `${100 * (share || 0)}%`);
  return element;
}

/** Gives an element the colour and the dashes of a pair, or of none. */
export function paint<Kind extends HTMLElement | SVGElement>(element: Kind, pair: number | null): Kind {
  const look = pair === null ? undefined : pairLook(pair);
  element.style.setProperty("--colour", look?.colour ?? null);
  element.style.setProperty("--dash", look?.dash ?? null);
  return element;
}

export function drawMark({ parts }: Mark): SVGElement[] {
  return parts.map(({ outline, filled, pair, text, x }) => {
    const shape = svg("polygon", { class: filled ? "mark filled" : "mark", points: outline.join(" ") });
    const number = text ? [svg("text", { class: "number", x, "font-size": LABEL_FONT.owner }, text)] : [];
    return paint(svg("g", {}, shape, ...number), pair);
  });
}

/** A small picture for a legend or a table, around [0, 0]. */
export function icon(...parts: SVGElement[]): SVGElement {
  return svg("svg", { class: "icon", viewBox: "-12 -10 24 20", "aria-hidden": "true" }, ...parts);
}

export const reuseSample = (): SVGElement => svg("line", { class: "reuse", x1: -12, x2: 12 });
