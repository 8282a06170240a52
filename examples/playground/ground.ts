// What lies beneath the map's devices: the road, if there is one, and a grid in metres.
import type { Road } from "../../bindings/report/plots/road.js";
import { roundNumbers } from "../../bindings/report/plots/round-numbers.js";
import { plainNumber } from "../../bindings/report/plots/tick-labels.js";
import { svg } from "./dom.js";
import type { View } from "./view.js";

/** In pixels. */
const GRID_STEP = 64;
const GRID_LABEL = [40, 16];

export function drawRoad(view: View, { lines }: Road): SVGElement[] {
  const [width] = view.size;
  const ys = lines.map((metres) => view.toPixels([0, metres])[1]);
  const [top, bottom] = [Math.min(...ys), Math.max(...ys)];
  return [
    svg("rect", { class: "road", y: top, width, height: bottom - top }),
    ...ys.slice(1, -1).map((y) => svg("line", { class: "lane", y1: y, y2: y, x2: width })),
  ];
}

export function drawGrid(view: View): SVGElement[] {
  const [width, height] = view.size;
  const [[left, top], [right, bottom]] = [view.toMetres([0, 0]), view.toMetres(view.size)];
  const label = (x: number, y: number, metres: number) => svg("text", { x, y }, `${plainNumber(metres)} m`);
  const upright = roundNumbers(left, right, GRID_STEP / view.scale).flatMap((metres) => {
    const [x] = view.toPixels([metres, 0]);
    const hasRoom = x < width - GRID_LABEL[0];
    return [svg("line", { x1: x, x2: x, y2: height }), ...(hasRoom ? [label(x + 3, height - 4, metres)] : [])];
  });
  const level = roundNumbers(bottom, top, GRID_STEP / view.scaleUp).flatMap((metres) => {
    const [, y] = view.toPixels([0, metres]);
    const hasRoom = y > GRID_LABEL[1] && y < height - GRID_LABEL[1];
    return [svg("line", { y1: y, y2: y, x2: width }), ...(hasRoom ? [label(3, y - 3, metres)] : [])];
  });
  return [...upright, ...level];
}
