import type * as Plot from "@observablehq/plot";
import type { Canvas } from "./canvas.js";
import { dotStyle, lineStyle, type Look } from "./look.js";
import { FONT_SIZE, LINE_HEIGHT, plotLines, plotText, RAISE, widthOf } from "./plot-text.js";

/** An entry of a legend. It shows its look, or what `picture` draws around [x, 0], with y downwards. */
export type Key = Look & { name: string; picture?: (x: number) => Plot.Markish };

/** In points, as IEEE asks of the text in figures. */
const PRINTED_FONT_SIZE = 8;

const SVG = "http://www.w3.org/2000/svg";
const KEY = { sample: 32, space: 5, after: 13, height: 17 };
/** Around text that spans the page. */
const MARGIN = 4;

const sum = (lengths: number[]): number => lengths.reduce((total, length) => total + length, 0);

/** The widths of the columns of a table of entries that has the fewest rows and fits in `room`. */
function columnsOf(widths: number[], room: number): number[] {
  for (let rows = 1; ; rows++) {
    const count = Math.ceil(widths.length / rows);
    const columns = Array.from({ length: count }, (_, c) => Math.max(...widths.filter((_, k) => k % count === c)));
    if (count === 1 || sum(columns) <= room) return columns;
  }
}

/**
 * Plot numbers its clip paths across the whole process. Named by their place and size, a figure is the same whatever was
 * drawn before it, and two figures on one web page cannot clip each other wrongly.
 */
function withStableIds(svg: string): string {
  const clips = svg.matchAll(/<clipPath id="([^"]*)">(<rect[^>]*>)/g);
  const ids = new Map(Array.from(clips, ([, id, rect], k) => [id, ["clip", k, ...(rect.match(/(?<=")\d+/g) ?? [])]]));
  return svg.replace(/(?<=<clipPath id="|clip-path="url\(#)[\w-]+/g, (id) => ids.get(id)?.join("-") ?? id);
}

/** One SVG file, filled from the top with rows of plots. */
export class Page {
  private readonly root: Element;
  /** Of what has been added. */
  height = 2;

  readonly width: number;
  readonly pointsPerUnit: number;

  /** The width and the size of the text are in points. */
  constructor(
    private readonly canvas: Canvas,
    printedWidth: number,
    fontSize = PRINTED_FONT_SIZE,
  ) {
    this.pointsPerUnit = fontSize / FONT_SIZE;
    this.width = printedWidth / this.pointsPerUnit;
    this.root = canvas.document.createElementNS(SVG, "svg");
  }

  addRow(plots: (Plot.PlotOptions & { width: number; height: number })[]): void {
    const { Plot, document } = this.canvas;
    let left = 0;
    for (const options of plots) {
      // Only the marks are kept: Plot's style sheet is for web pages, and drawing programs stumble on it.
      const group = document.createElementNS(SVG, "g");
      group.setAttribute("transform", `translate(${left},${this.height})`);
      if (options.ariaLabel) group.setAttribute("aria-label", options.ariaLabel);
      group.append(
        ...[...Plot.plot({ ...options, document }).children].filter(({ localName }) => localName !== "style"),
      );
      this.root.append(group);
      left += options.width;
    }
    this.height += Math.max(...plots.map(({ height }) => height));
  }

  /** The height that `addNote` would take. */
  heightOfNote(text: string): number {
    return LINE_HEIGHT * this.linesOf(text).length;
  }

  addNote(text: string): void {
    for (const line of this.linesOf(text)) this.addLine(line, { frameAnchor: "left", dx: MARGIN });
  }

  addHeading(text: string): void {
    // Bold letters are wider by about a tenth.
    for (const line of this.linesOf(text, 0.9)) this.addLine(line, { frameAnchor: "middle", fontWeight: "bold" });
    this.height += 2;
  }

  /**
   * A centred table of keys, in rows of its own, so that it can cover no data. A long name runs over several lines.
   * The `title` stands before the keys if one row holds all, and otherwise above.
   */
  addLegend(keys: Key[], title?: string): void {
    if (keys.length === 0) return;
    const { Plot } = this.canvas;
    const room = this.width - 2 * MARGIN;
    const names = keys.map(({ name }) => plotLines(name, room - KEY.sample - KEY.space));
    const widths = names.map((lines) => KEY.sample + KEY.space + Math.max(0, ...lines.map(widthOf)) + KEY.after);
    let lead = title === undefined ? "" : plotText(`${title}:`);
    if (lead && widthOf(lead) + sum(widths) > room) {
      for (const line of this.linesOf(lead)) this.addLine(line, { frameAnchor: "middle" });
      lead = "";
    }
    const columns = columnsOf(widths, room + KEY.after);
    const start = lead ? widthOf(lead) + KEY.after : 0;
    const indent = (this.width - start - sum(columns) + KEY.after) / 2;
    const label = (text: string, left: number, line = 0): Plot.Markish =>
      Plot.text([[left, line * LINE_HEIGHT]], { text: () => text, textAnchor: "start" });
    for (let first = 0; first < keys.length; first += columns.length) {
      const marks = keys.slice(first, first + columns.length).flatMap((key, c) => {
        const left = start + sum(columns.slice(0, c));
        return [
          key.dash ? Plot.line([left, left + KEY.sample], { x: (x) => x, y: () => 0, ...lineStyle(key) }) : null,
          key.symbol ? Plot.dot([[left + KEY.sample / 2, 0]], dotStyle(key)) : null,
          key.picture?.(left + KEY.sample / 2),
          names[first + c].map((text, line) => label(text, left + KEY.sample + KEY.space, line)),
        ];
      });
      if (lead) marks.push(label(lead, 0));
      const x = { domain: [-indent, this.width - indent] };
      const lineCount = Math.max(1, ...names.slice(first, first + columns.length).map(({ length }) => length));
      const height = KEY.height + LINE_HEIGHT * (lineCount - 1);
      const y = { domain: [height - KEY.height / 2, -KEY.height / 2] };
      this.addRow([{ width: this.width, height, margin: 0, axis: null, x, y, marks, ariaLabel: "legend" }]);
    }
  }

  toString(): string {
    const { width, height, pointsPerUnit } = this;
    const size = (units: number): string => `${+(units * pointsPerUnit).toFixed(2)}pt`;
    const font = `font-family="Helvetica, Arial, Arimo, sans-serif" font-size="${FONT_SIZE}" text-anchor="middle"`;
    const marks = withStableIds(this.root.innerHTML)
      .replace(/<[^>]*>/g, (tag) =>
        tag
          .replaceAll("currentColor", "black")
          // A PDF would fill a line, and show a black hair in the gaps of its dashes.
          .replace(/^<line /, '<line fill="none" ')
          .replace(/\d+\.\d{4,}(?![\de])/g, (number) => `${+(+number).toFixed(3)}`),
      )
      .replace(new RegExp(`${RAISE}([^<]*)`, "g"), `<tspan dy="-5" font-size="${0.75 * FONT_SIZE}">$1</tspan>`);
    return (
      `<svg xmlns="${SVG}" width="${size(width)}" height="${size(height)}" viewBox="0 0 ${width} ${height}" ${font}>` +
      `<rect width="${width}" height="${height}" fill="white"/>${marks}</svg>\n`
    );
  }

  private linesOf(text: string, share = 1): string[] {
    return plotLines(text, share * (this.width - 2 * MARGIN));
  }

  private addLine(line: string, options: Plot.TextOptions): void {
    const marks = [this.canvas.Plot.text([line], options)];
    this.addRow([{ width: this.width, height: LINE_HEIGHT, margin: 0, marks }]);
  }
}
