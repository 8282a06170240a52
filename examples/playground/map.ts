import type { Point, Positions, Result } from "swipt-d2d";
import { deviceName } from "../../bindings/problem/format.js";
import { type CellLabel, cellLabels, LABEL_FONT } from "../../bindings/report/plots/cell-labels.js";
import { type CellMarks, cellMarks, type Mark, markOf } from "../../bindings/report/plots/cell-marks.js";
import { CELL_SYMBOLS, REUSE_NAME } from "../../bindings/report/plots/cell-symbols.js";
import { devicesOf, findRoad, type Road } from "../../bindings/report/plots/road.js";
import { BASE_STATION } from "../../bindings/scenario/geometry.js";
import type { Cell, Kind } from "./cell.js";
import { byId, drawMark, html, icon, paint, reuseSample, setAttributes, svg } from "./dom.js";
import { distance, followGestures, pixelOf } from "./gestures.js";
import { drawGrid, drawRoad } from "./ground.js";
import { View } from "./view.js";

/** From the bottom of the pile to its top. */
const KINDS = ["cellular", "receivers", "transmitters"] as const;

/** In pixels. A device can be caught within `GRIP` of its centre; where grips overlap, the nearest is caught. */
const GRIP = 22;
/** A receiver this near its transmitter is under it. */
const COVERED = 5;
const KEY_STEP = 4;
const SHIFT_KEY_STEP = 20;

const ARROWS: Record<string, Point | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const NOWHERE: Positions = { transmitters: [], receivers: [], cellular: [] };

type Answer = Pick<Result, "allocation" | "reasons">;
export const NO_ANSWER: Answer = { allocation: null, reasons: [] };

function showLegend(samples: Mark[], hasReuseLines: boolean): void {
  const keys = samples.map((mark) => html("li", {}, icon(...drawMark(mark)), mark.symbol.name));
  if (hasReuseLines) keys.push(paint(html("li", {}, icon(reuseSample()), REUSE_NAME), 0));
  byId("legend", HTMLElement).replaceChildren(...keys);
}

function drawLabel({ text, pair, centre: [x, y], leader }: CellLabel): SVGElement[] {
  const kind = pair === null ? "user" : "pair";
  const name = svg("text", { class: `label ${kind}`, x, y, "font-size": LABEL_FONT[kind] }, text);
  const line = leader ? [svg("polyline", { class: "leader", points: leader.join(" ") })] : [];
  return [...line, name].map((element) => paint(element, pair));
}

/** The map. A device's element lasts until another cell is opened, so it keeps the focus while it moves. */
export class CellMap {
  readonly view = new View();
  private readonly root = byId("map", SVGSVGElement);
  private readonly layers = { grid: svg("g", { class: "grid" }), road: svg("g"), lines: svg("g"), labels: svg("g") };
  private readonly base = svg("g", { class: "base" }, ...drawMark(markOf(CELL_SYMBOLS.base)));
  private devices: Record<Kind, SVGElement[]> = { transmitters: [], receivers: [], cellular: [] };
  private cell?: Cell;
  private marks?: CellMarks;
  private road?: Road;
  private answer = NO_ANSWER;

  constructor(private readonly onMove: (kind: Kind, index: number, to: Point) => void) {
    followGestures(this.root, this);
    this.root.addEventListener("dblclick", (event) => {
      const device = this.deviceAt(pixelOf(this.root, event));
      if (device && device[0] !== "cellular") this.zoomTo(device[1]);
    });
    new ResizeObserver(() => {
      this.measure();
      if (this.view.isWhole) this.zoomTo(null);
      else this.redraw();
    }).observe(this.root);
  }

  private get positions(): Positions {
    return this.cell?.positions ?? NOWHERE;
  }

  /** Along a road the lines would hide the vehicles. */
  private get hasReuseLines(): boolean {
    return this.positions.cellular.length > 0 && !this.road;
  }

  open(cell: Cell): void {
    this.cell = cell;
    this.road = findRoad(this.positions);
    const create = (kind: Kind): SVGElement[] => this.positions[kind].map((_, index) => this.createDevice(kind, index));
    this.devices = {
      cellular: create("cellular"),
      receivers: create("receivers"),
      transmitters: create("transmitters"),
    };
    const { grid, road, lines, labels } = this.layers;
    const base = cell.problem.cellularCount > 0 ? [this.base] : [];
    this.root.replaceChildren(road, grid, lines, ...base, ...KINDS.flatMap((kind) => this.devices[kind]), labels);
    this.showAnswer(NO_ANSWER);
    this.measure();
    this.zoomTo(null);
  }

  /** The same cell, edited. */
  follow(cell: Cell): void {
    this.cell = cell;
    this.redraw();
  }

  showAnswer(answer: Answer): void {
    this.answer = answer;
    if (!this.cell?.positions) return;
    const marks = (this.marks = cellMarks(this.cell.problem, answer.allocation));
    for (const kind of KINDS) {
      marks[kind].forEach((mark, index) => {
        this.devices[kind][index].lastElementChild?.replaceChildren(...drawMark(mark));
        this.devices[kind][index].classList.remove("blamed");
      });
    }
    showLegend(marks.legend, this.hasReuseLines);
    for (const { device, index } of answer.reasons) {
      this.devices[device === "pair" ? "receivers" : "cellular"][index]?.classList.add("blamed");
    }
    this.redraw();
  }

  /** To a pair, or to the whole cell. */
  zoomTo(pair: number | null): void {
    const { transmitters, receivers, cellular } = this.positions;
    const base = cellular.length > 0 ? [BASE_STATION] : [];
    const kerbs = this.road?.lines.map((y): Point => [transmitters[0][0], y]) ?? [];
    if (pair === null) this.view.showWhole([...base, ...kerbs, ...devicesOf(this.positions)], kerbs.length > 0);
    else this.view.showClose([transmitters[pair], receivers[pair]]);
    this.redraw();
  }

  zoom(factor: number): void {
    this.view.zoom(factor);
    this.redraw();
  }

  grab(pixel: Point): { at: Point; moveTo(pixel: Point): void } | undefined {
    const device = this.deviceAt(pixel);
    return device && { at: this.pixelOf(...device), moveTo: (to) => this.move(...device, to) };
  }

  redraw(): void {
    const { view, cell, answer, marks, layers } = this;
    if (!cell?.positions) return;
    const at = { base: view.toPixels(BASE_STATION), ...NOWHERE };
    for (const kind of KINDS) {
      at[kind] = this.positions[kind].map((point) => view.toPixels(point));
      this.positions[kind].forEach((point, index) => {
        setAttributes(this.devices[kind][index], {
          transform: `translate(${at[kind][index].join(" ")})`,
          "aria-label": `${this.nameOf(kind, index)}, at ${point.map((metres) => metres.toFixed(1)).join(", ")} m`,
        });
      });
    }
    setAttributes(this.base, { transform: `translate(${at.base.join(" ")})` });
    const line = (pair: number, [x2, y2]: Point, kind: string): SVGElement =>
      paint(svg("line", { class: kind, x1: at.transmitters[pair][0], y1: at.transmitters[pair][1], x2, y2 }), pair);
    layers.grid.replaceChildren(...drawGrid(view));
    layers.road.replaceChildren(...(this.road ? drawRoad(view, this.road) : []));
    layers.lines.replaceChildren(
      ...(marks && this.hasReuseLines ? marks.subLinks : []).map(({ pair, channel }) =>
        line(pair, at.cellular[channel], "reuse"),
      ),
      ...at.receivers.map((receiver, i) => line(i, receiver, "link")),
    );
    layers.labels.replaceChildren(...cellLabels(cell.problem, answer.allocation, at, view.size).flatMap(drawLabel));
  }

  private measure(): void {
    const { width, height } = this.root.getBoundingClientRect();
    if (width > 0) this.view.size = [width, height];
  }

  private pixelOf(kind: Kind, index: number): Point {
    return this.view.toPixels(this.positions[kind][index]);
  }

  private deviceAt(pixel: Point): [Kind, number] | undefined {
    let [nearest, least]: [[Kind, number] | undefined, number] = [undefined, GRIP];
    for (const kind of KINDS) {
      for (const index of this.positions[kind].keys()) {
        const at = this.pixelOf(kind, index);
        if (kind === "receivers" && distance(at, this.pixelOf("transmitters", index)) < COVERED) continue;
        if (distance(at, pixel) <= least) [nearest, least] = [[kind, index], distance(at, pixel)];
      }
    }
    return nearest;
  }

  private nameOf(kind: Kind, index: number): string {
    if (!this.cell) return "";
    if (kind === "cellular") return deviceName(this.cell.problem, "cellular", index);
    return `${kind === "receivers" ? "receiver" : "transmitter"} of ${deviceName(this.cell.problem, "pair", index)}`;
  }

  private createDevice(kind: Kind, index: number): SVGElement {
    const device = svg(
      "g",
      { class: "device", tabindex: 0, role: "application", "aria-roledescription": "movable device" },
      svg("title", {}, this.nameOf(kind, index)),
      svg("circle", { class: "grip", r: GRIP }),
      svg("g"),
    );
    device.addEventListener("keydown", (event) => {
      const arrow = ARROWS[event.key];
      if (!arrow) return;
      event.preventDefault();
      const [[x, y], step] = [this.pixelOf(kind, index), event.shiftKey ? SHIFT_KEY_STEP : KEY_STEP];
      this.move(kind, index, [x + step * arrow[0], y + step * arrow[1]]);
    });
    device.addEventListener("focus", () => {
      const at = this.pixelOf(kind, index);
      if (!device.matches(":focus-visible") || distance(at, this.view.inside(at)) === 0) return;
      this.view.pan([this.view.size[0] / 2 - at[0], this.view.size[1] / 2 - at[1]]);
      this.redraw();
    });
    return device;
  }

  /** To the millimetre, which keeps the address short. */
  private move(kind: Kind, index: number, pixel: Point): void {
    const [x, y] = this.view.toMetres(this.view.inside(pixel)).map((metres) => Number(metres.toFixed(3)));
    this.onMove(kind, index, [x, y]);
  }
}
