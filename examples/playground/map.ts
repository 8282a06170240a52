import type { Point, Positions, Result } from "swipt-d2d";
import { deviceName } from "../../bindings/problem/format.js";
import type { Cell } from "./cell.js";
import { byId, paint, setAttributes, svg } from "./dom.js";

type Kind = keyof Positions;

/** In the units of the map's viewBox. */
const CENTRE = 300;
const RADIUS = 280;
const KEY_STEP = 4;
const SHIFT_KEY_STEP = 20;

const ARROWS: Record<string, Point> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const RINGS = 4;

/** The distance between rings: a round number of metres, at which they hold nearly every device. */
function ringSpacing({ transmitters, receivers, cellular }: Positions): number {
  const reach = (points: Point[]): number => Math.max(1, ...points.map((point) => Math.hypot(...point)));
  // A receiver may lie a little outside the cell, in the map's margin.
  const least = Math.max(reach([...transmitters, ...cellular]), (reach(receivers) * RADIUS) / (CENTRE - 5)) / RINGS;
  const unit = 10 ** Math.floor(Math.log10(least)) / 2;
  return Math.ceil(least / unit) * unit;
}

function backdrop(spacing: number): SVGElement[] {
  const rings = Array.from({ length: RINGS }, (_, k) => {
    const r = (RADIUS * (k + 1)) / RINGS;
    const label = svg("text", { x: CENTRE, y: CENTRE - r - 4 }, `${Number((spacing * (k + 1)).toPrecision(3))} m`);
    return [svg("circle", { class: "ring", cx: CENTRE, cy: CENTRE, r }), label];
  });
  return [
    ...rings.flat(),
    svg("path", { class: "base", d: `M${CENTRE} ${CENTRE - 11}l9 18h-18z` }),
    svg("text", { x: CENTRE, y: CENTRE + 21 }, "base station"),
  ];
}

function markOf(kind: Kind, index: number): SVGElement[] {
  if (kind === "cellular") return [svg("rect", { class: "mark", x: -6, y: -6, width: 12, height: 12, rx: 3 })];
  return [
    svg("circle", { class: "mark", r: kind === "receivers" ? 9 : 10 }),
    svg("text", { dy: "0.35em" }, String(index)),
  ];
}

/** The map of one cell. Its elements last as long as the cell, so a device keeps the focus while it moves. */
export class CellMap {
  private readonly root = byId("map", SVGSVGElement);
  private readonly lines = svg("g");
  private readonly devices: Record<Kind, SVGElement[]>;
  private readonly unitsPerMetre: number;
  private owners: (number | null)[] = [];

  constructor(
    private readonly cell: Cell,
    private readonly positions: Positions,
    private readonly onMove: () => void,
  ) {
    const spacing = ringSpacing(positions);
    this.unitsPerMetre = RADIUS / (RINGS * spacing);
    const create = (kind: Kind): SVGElement[] => positions[kind].map((_, index) => this.createDevice(kind, index));
    this.devices = {
      cellular: create("cellular"),
      receivers: create("receivers"),
      transmitters: create("transmitters"),
    };
    this.root.replaceChildren(...backdrop(spacing), this.lines, ...Object.values(this.devices).flat());
    this.place();
  }

  show({ allocation, reasons }: Pick<Result, "allocation" | "reasons">): void {
    this.owners = allocation?.owner ?? [];
    this.devices.cellular.forEach((user, j) => paint(user, this.owners[j] ?? null));
    for (const element of Object.values(this.devices).flat()) element.classList.remove("blamed");
    for (const { device, index } of reasons) {
      this.devices[device === "pair" ? "receivers" : "cellular"][index].classList.add("blamed");
    }
    this.place();
  }

  private toMap([x, y]: Point): Point {
    return [CENTRE + x * this.unitsPerMetre, CENTRE - y * this.unitsPerMetre];
  }

  private toMetres({ clientX, clientY }: PointerEvent): Point {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(this.root.getScreenCTM()?.inverse());
    return [(x - CENTRE) / this.unitsPerMetre, (CENTRE - y) / this.unitsPerMetre];
  }

  private nameOf(kind: Kind, index: number): string {
    if (kind === "cellular") return deviceName(this.cell.problem, "cellular", index);
    return `${kind === "receivers" ? "receiver" : "transmitter"} of ${deviceName(this.cell.problem, "pair", index)}`;
  }

  private createDevice(kind: Kind, index: number): SVGElement {
    const device = svg(
      "g",
      {
        class: kind === "receivers" ? "device receiver" : "device",
        tabindex: 0,
        role: "application",
        "aria-roledescription": "movable device",
      },
      svg("title", {}, this.nameOf(kind, index)),
      // A receiver's grip is the wider, so that it can be caught under its transmitter.
      svg("circle", { class: "grip", r: kind === "receivers" ? 18 : 13 }),
      ...markOf(kind, index),
    );
    let held: Point = [0, 0];
    device.addEventListener("pointerdown", (event) => {
      const [pointer, at] = [this.toMetres(event), this.positions[kind][index]];
      held = [at[0] - pointer[0], at[1] - pointer[1]];
      device.setPointerCapture(event.pointerId);
    });
    device.addEventListener("pointermove", (event) => {
      if (device.hasPointerCapture(event.pointerId)) this.move(kind, index, this.toMetres(event), held);
    });
    // Browsers ignore touch-action on the parts of an SVG, and would scroll the page.
    device.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
    device.addEventListener("keydown", (event) => {
      const arrow = ARROWS[event.key];
      if (!arrow) return;
      event.preventDefault();
      const step = (event.shiftKey ? SHIFT_KEY_STEP : KEY_STEP) / this.unitsPerMetre;
      this.move(kind, index, this.positions[kind][index], [step * arrow[0], step * arrow[1]]);
    });
    return paint(device, kind === "cellular" ? null : index);
  }

  /** Moves a device to `from + by`, but no further out than the last ring. */
  private move(kind: Kind, index: number, from: Point, by: Point): void {
    const [x, y] = [from[0] + by[0], from[1] + by[1]];
    const inwards = Math.min(1, RADIUS / this.unitsPerMetre / Math.hypot(x, y));
    this.cell.move(kind, index, [x * inwards, y * inwards]);
    this.place();
    this.onMove();
  }

  private place(): void {
    const { transmitters, receivers, cellular } = this.positions;
    for (const kind of ["transmitters", "receivers", "cellular"] as const) {
      this.positions[kind].forEach((point, index) => {
        setAttributes(this.devices[kind][index], {
          transform: `translate(${this.toMap(point).join(" ")})`,
          "aria-label": `${this.nameOf(kind, index)}, at ${point.map((metres) => metres.toFixed(0)).join(", ")} m`,
        });
      });
    }
    const line = (from: Point, pair: number, kind: string): SVGElement => {
      const [[x1, y1], [x2, y2]] = [this.toMap(from), this.toMap(receivers[pair])];
      return paint(svg("line", { class: kind, x1, y1, x2, y2 }), pair);
    };
    this.lines.replaceChildren(
      ...this.owners.flatMap((owner, j) => (owner === null ? [] : line(cellular[j], owner, "reuse"))),
      ...transmitters.map((from, i) => line(from, i, "link")),
    );
  }
}
