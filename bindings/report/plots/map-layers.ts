// What a printed map is drawn from: its symbols, its labels and its road. Lengths are in the units of a page.
import type { Markish, SymbolType } from "@observablehq/plot";
import type { Point } from "../../problem/instance.js";
import type { Canvas } from "./canvas.js";
import { type CellLabel, LABEL_FONT } from "./cell-labels.js";
import type { Mark, Part } from "./cell-marks.js";
import { CELL_SYMBOLS, pairLook } from "./cell-symbols.js";
import type { MapFrame } from "./map-frames.js";
import type { Road } from "./road.js";

const [GREY, ASPHALT] = ["#555555", "#e9e9e9"];
/** Beyond this many devices of a kind, their symbols shrink and carry no numbers. */
const CROWD = 100;
/** The place of a device that belongs to another frame. */
export const ELSEWHERE: Point = [NaN, NaN];

export const colourOf = (pair: number | null): string => (pair === null ? GREY : pairLook(pair).colour);

function polygon(outline: Point[], scale: number): SymbolType {
  return {
    draw(path: CanvasPath) {
      outline.forEach(([x, y], k) => path[k === 0 ? "moveTo" : "lineTo"](scale * x, scale * y));
      path.closePath();
    },
  };
}

/** Symbols at their places. Each has its numbers drawn at once, so that those of one that is covered stay beneath. */
export function symbolMarks({ Plot }: Canvas, marks: Mark[], places: Point[]): Markish[] {
  const scale = marks.length > CROWD ? 0.4 : 1;
  const shapes = marks.flatMap(({ symbol, parts }, k) =>
    places[k] === ELSEWHERE ? [] : parts.map((part) => ({ ...part, symbol, at: places[k] })),
  );
  const dots = (own: typeof shapes): Markish => {
    const colour = ({ symbol, pair }: (typeof own)[0]) => (symbol === CELL_SYMBOLS.base ? "black" : colourOf(pair));
    return Plot.dot(own, {
      ...{ x: ({ at }) => at[0], y: ({ at }) => at[1], symbol: ({ outline }: Part) => polygon(outline, scale) },
      fill: (shape) => (shape.filled ? colour(shape) : "none"),
      stroke: (shape) => (shape.filled ? "white" : colour(shape)),
      strokeWidth: ({ filled }) => (filled ? 0.6 : 1.5) * Math.sqrt(scale),
      ariaLabel: ({ symbol }) => symbol.name,
    });
  };
  if (scale < 1) return [dots(shapes)];
  const style = { fill: "white", fontSize: LABEL_FONT.owner, fontWeight: "bold" };
  return shapes.map((shape) => [
    dots([shape]),
    shape.text ? Plot.text([shape.at], { text: () => shape.text, dx: shape.x, ...style }) : null,
  ]);
}

export function roadMarks({ Plot }: Canvas, { near, far, lines }: Road, frame: MapFrame): Markish[] {
  const y = (metres: number): number => frame.toPixels([0, metres])[1];
  return [
    Plot.rect([0], { y1: y(near), y2: y(far), fill: ASPHALT, ariaLabel: () => "road" }),
    Plot.ruleY(lines.slice(1, -1), { y, stroke: "white", strokeWidth: 1.4, strokeDasharray: "9 6" }),
    Plot.ruleY([near, far], { y, stroke: "#888888" }),
  ];
}

/** On a pale ground, which parts a label from the lines beneath it. */
export function labelMarks({ Plot }: Canvas, labels: CellLabel[], ground: boolean): Markish[] {
  const side = (axis: number, sign: number) => (label: CellLabel) => label.centre[axis] + (sign * label.size[axis]) / 2;
  const box = { x1: side(0, -1), x2: side(0, 1), y1: side(1, -1), y2: side(1, 1) };
  const led = labels.flatMap(({ leader, pair }) => (leader ? [{ leader, pair }] : []));
  const end = (k: number, axis: number) => (each: (typeof led)[0]) => each.leader[k][axis];
  const stroke = ({ pair }: Pick<CellLabel, "pair">): string => colourOf(pair);
  const names = (kind: "pair" | "user"): Markish =>
    Plot.text(
      labels.filter(({ pair }) => (pair === null) === (kind === "user")),
      {
        ...{ x: ({ centre }) => centre[0], y: ({ centre }) => centre[1], text: "text", fill: stroke },
        fontSize: LABEL_FONT[kind],
        fontWeight: kind === "pair" ? "bold" : undefined,
      },
    );
  return [
    ground ? Plot.rect(labels, { ...box, fill: "white", fillOpacity: 0.8 }) : null,
    Plot.link(led, { x1: end(0, 0), y1: end(0, 1), x2: end(1, 0), y2: end(1, 1), stroke, strokeWidth: 0.6 }),
    names("user"),
    names("pair"),
  ];
}
