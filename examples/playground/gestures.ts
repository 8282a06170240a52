// Mouse, pen and fingers on the map: drag a device, pan, and zoom by wheel or pinch.
import type { Point } from "swipt-d2d";
import type { View } from "./view.js";

/** Zoom for each pixel that a wheel scrolls. */
const WHEEL_RATE = 0.004;
const PIXELS_IN_A_LINE = 20;

interface Surface {
  view: View;
  /** If a device is at this pixel: where it is, and what moves it to another pixel. */
  grab(pixel: Point): { at: Point; moveTo(pixel: Point): void } | undefined;
  redraw(): void;
}

export const distance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

export function pixelOf(root: Element, { clientX, clientY }: { clientX: number; clientY: number }): Point {
  const { left, top } = root.getBoundingClientRect();
  return [clientX - left, clientY - top];
}

export function followGestures(root: SVGSVGElement, surface: Surface): void {
  const { view } = surface;
  const pointers = new Map<number, Point>();
  let drag: ((pixel: Point) => void) | undefined;

  root.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    const pixel = pixelOf(root, event);
    pointers.set(event.pointerId, pixel);
    root.setPointerCapture(event.pointerId);
    const held = pointers.size === 1 ? surface.grab(pixel) : undefined;
    drag = held && (([x, y]) => held.moveTo([x + held.at[0] - pixel[0], y + held.at[1] - pixel[1]]));
  });
  root.addEventListener("pointermove", (event) => {
    const [from, to] = [pointers.get(event.pointerId), pixelOf(root, event)];
    if (!from || distance(from, to) === 0) return;
    pointers.set(event.pointerId, to);
    if (drag) return drag(to);
    const other = [...pointers.values()].find((pixel) => pixel !== to);
    // A pinch turns about the finger that is still.
    if (other) view.zoom(Math.max(1, distance(to, other)) / Math.max(1, distance(from, other)), other);
    else if (event.pointerType !== "touch" || view.isZoomedIn) view.pan([to[0] - from[0], to[1] - from[1]]);
    surface.redraw();
  });
  for (const type of ["pointerup", "pointercancel"] as const) {
    root.addEventListener(type, (event) => pointers.delete(event.pointerId));
  }

  // While the whole cell shows, one finger beside the devices, or a wheel turned down, scrolls the page as elsewhere.
  const keepTouch = (event: TouchEvent): void => {
    if (event.cancelable && (drag || event.touches.length > 1 || view.isZoomedIn)) event.preventDefault();
  };
  root.addEventListener("touchstart", keepTouch, { passive: false });
  const zoomByWheel = (event: WheelEvent): void => {
    if (event.deltaY >= 0 && !view.isZoomedIn && !event.ctrlKey) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_IN_A_LINE);
    view.zoom(Math.exp(-WHEEL_RATE * pixels), pixelOf(root, event));
    surface.redraw();
  };
  root.addEventListener("wheel", zoomByWheel, { passive: false });
}
