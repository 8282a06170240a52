import type { Point } from "swipt-d2d";
import { extentOf } from "../../bindings/report/plots/road.js";

/** In pixels, around the devices of a whole cell. */
const MARGIN = 34;
/** Pixels to a metre. */
const CLOSEST = 400;
/** The most pixels to a metre to which a road is widened. */
const WIDEST_ROAD = 11;
/** As a share of the scale at which the whole cell shows. */
const FARTHEST = 0.5;

/** Which part of the plane the map shows. Pixels run from its top left corner, and metres from the base station. */
export class View {
  size: Point = [1, 1];
  /** Pixels to a metre, along x. */
  scale = 1;
  /** Whether it shows the whole cell, and has not been zoomed or panned since. */
  isWhole = true;
  private centre: Point = [0, 0];
  private wholeScale = 1;
  private leastScaleUp = 0;

  /** Along y. It exceeds `scale` on a road, until the map is zoomed in far enough to part the lanes. */
  get scaleUp(): number {
    return Math.max(this.scale, this.leastScaleUp);
  }

  toPixels([x, y]: Point): Point {
    const { size, centre, scale } = this;
    return [size[0] / 2 + (x - centre[0]) * scale, size[1] / 2 - (y - centre[1]) * this.scaleUp];
  }

  toMetres([x, y]: Point): Point {
    const { size, centre, scale } = this;
    return [centre[0] + (x - size[0] / 2) / scale, centre[1] - (y - size[1] / 2) / this.scaleUp];
  }

  /** The nearest place inside the map. */
  inside([x, y]: Point): Point {
    return [Math.min(Math.max(x, 0), this.size[0]), Math.min(Math.max(y, 0), this.size[1])];
  }

  get isZoomedIn(): boolean {
    return this.scale > this.wholeScale * 1.001;
  }

  showWhole(points: Point[], isRoad: boolean): void {
    const [, fittingUp] = this.frame(points, MARGIN);
    this.leastScaleUp = isRoad ? Math.min(WIDEST_ROAD, fittingUp) : 0;
    [this.wholeScale, this.isWhole] = [this.scale, true];
  }

  /** Shows the points in the middle third of the map. */
  showClose(points: Point[]): void {
    this.frame(points, Math.min(...this.size) / 3);
    this.isWhole = false;
  }

  pan([dx, dy]: Point): void {
    this.centre = [this.centre[0] - dx / this.scale, this.centre[1] + dy / this.scaleUp];
    this.isWhole = false;
  }

  /** What is at `pixel` stays there. */
  zoom(factor: number, pixel: Point = [this.size[0] / 2, this.size[1] / 2]): void {
    const held = this.toMetres(pixel);
    this.scale = Math.min(CLOSEST, Math.max(FARTHEST * this.wholeScale, factor * this.scale));
    const [x, y] = this.toPixels(held);
    this.pan([pixel[0] - x, pixel[1] - y]);
  }

  /** Gives the scale at which the points would fit along each axis. */
  private frame(points: Point[], margin: number): number[] {
    const scales = [0, 1].map((axis) => {
      const [low, high] = extentOf(points, axis);
      this.centre[axis] = (low + high) / 2;
      return Math.max(1, this.size[axis] - 2 * margin) / Math.max(1, high - low);
    });
    this.scale = Math.min(CLOSEST, ...scales);
    return scales;
  }
}
