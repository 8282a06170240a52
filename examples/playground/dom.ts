// Builds the page's elements. Text only ever becomes a text node, never markup.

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
export function bar(kind: "meter" | "column", share: number): HTMLElement {
  const element = html("span", { class: kind });
  element.style.setProperty("--share", `${100 * (share || 0)}%`);
  return element;
}

const COLOURS = ["#2673d9", "#d9660f", "#14946b", "#c2418f", "#7a5bd6", "#a88400", "#0d8fa8", "#8c5a3c"];

/** Gives an element the colour of a pair, or of none. */
export function paint<Kind extends HTMLElement | SVGElement>(element: Kind, pair: number | null): Kind {
  element.style.setProperty("--colour", pair === null ? null : COLOURS[pair % COLOURS.length]);
  return element;
}
