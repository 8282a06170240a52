import type * as Plot from "@observablehq/plot";
import type { Canvas } from "./canvas.js";
import { dotStyle, lineStyle, type Look } from "./look.js";
import { FONT_SIZE, plotText, widthOf } from "./plot-text.js";

const KEY = { sample: 30, space: 6, after: 16, height: 19, margin: 12 };

/** One SVG file, filled from the top with rows of plots. */
export class Page {
  private readonly root: Element;
  private height = 4;

  constructor(
    private readonly canvas: Canvas,
    readonly width: number,
  ) {
    this.root = canvas.document.createElementNS("http://www.w3.org/2000/svg", "svg");
  }

  addRow(plots: (Plot.PlotOptions & { width: number; height: number })[]): void {
    const { Plot, document } = this.canvas;
    let left = 0;
    for (const options of plots) {
      // Only the marks are kept: Plot's style sheet is for web pages, and drawing programs stumble on it.
      const group = document.createElementNS("http://www.w3.org/2000/svg", "g");
      group.setAttribute("transform", `translate(${left},${this.height})`);
      group.append(
        ...[...Plot.plot({ ...options, document }).children].filter(({ localName }) => localName !== "style"),
      );
      this.root.append(group);
      left += options.width;
    }
    this.height += Math.max(...plots.map(({ height }) => height));
  }

  addHeading(text: string): void {
    const { Plot } = this.canvas;
    const lines = plotText(text).match(new RegExp(`\\S.{0,${Math.floor(this.width / 8)}}(?=\\s|$)|\\S+`, "gu")) ?? [];
    for (const line of lines) {
      const mark = Plot.text([plotText(line, this.width)], { frameAnchor: "middle", fontWeight: "bold" });
      this.addRow([{ width: this.width, height: KEY.height, margin: 0, marks: [mark] }]);
    }
  }

  /** Centred rows of keys. */
  addLegend(keys: (Look & { name: string })[]): void {
    const { Plot } = this.canvas;
    const room = this.width - 2 * KEY.margin;
    const rows: { key: Look; name: string; left: number; right: number }[][] = [];
    for (const key of keys) {
      const name = plotText(key.name, room - KEY.sample - KEY.space);
      const width = KEY.sample + KEY.space + widthOf(name);
      const next = (rows.at(-1)?.at(-1)?.right ?? Infinity) + KEY.after;
      if (next + width > room) rows.push([{ key, name, left: 0, right: width }]);
      else rows[rows.length - 1].push({ key, name, left: next, right: next + width });
    }
    for (const row of rows) {
      const indent = (this.width - row[row.length - 1].right) / 2;
      const marks = row.flatMap(({ key, name, left }) => [
        key.dash
          ? Plot.line(
              [
                [left, 0],
                [left + KEY.sample, 0],
              ],
              lineStyle(key),
            )
          : null,
        key.symbol ? Plot.dot([[left + KEY.sample / 2, 0]], dotStyle(key)) : null,
        Plot.text([[left + KEY.sample + KEY.space, 0]], { text: () => name, textAnchor: "start" }),
      ]);
      const x = { domain: [-indent, this.width - indent] };
      this.addRow([{ width: this.width, height: KEY.height, margin: 0, axis: null, x, y: { domain: [-1, 1] }, marks }]);
    }
  }

  toString(): string {
    const { width, height } = this;
    const font = `font-family="Helvetica, Arial, sans-serif" font-size="${FONT_SIZE}" text-anchor="middle"`;
    return (
      `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" ${font}>` +
      `<rect width="${width}" height="${height}" fill="white"/>${this.root.innerHTML.replaceAll("currentColor", "black")}</svg>\n`
    );
  }
}
