import { terminalSafe } from "../problem/terminal-safe.js";

/** East Asian characters fill two columns, and combining accents none. */
const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60]/g;
const COMBINING = /[\u0300-\u036f]/g;

function widthOf(text: string): number {
  return text.length + (text.match(WIDE)?.length ?? 0) - (text.match(COMBINING)?.length ?? 0);
}

/** Lines of aligned, terminal-safe columns. A heading that starts with ">" aligns its column to the right. */
export function table(headings: string[], rows: string[][]): string[] {
  const cells = [headings.map((heading) => heading.replace(/^>/, "")), ...rows].map((row) => row.map(terminalSafe));
  const widths = headings.map((_, c) => cells.reduce((widest, row) => Math.max(widest, widthOf(row[c])), 0));
  const align = (cell: string, c: number): string => {
    const padding = " ".repeat(widths[c] - widthOf(cell));
    return headings[c].startsWith(">") ? padding + cell : cell + padding;
  };
  return cells.map((row) => row.map(align).join("  ").trimEnd());
}

export function formatPercent(share: number): string {
  return `${(100 * share).toFixed(2)}%`;
}

/** "53%" or "1.25%", for a sentence. */
export function formatShare(share: number): string {
  return `${Number((100 * share).toPrecision(3))}%`;
}

export function formatSeconds(seconds: number): string {
  return seconds < 1 ? `${(1000 * seconds).toFixed(1)} ms` : `${seconds.toFixed(2)} s`;
}

/** A value in its format, or a dash for none. */
export function orDash(value: number | null | undefined, format: (value: number) => string): string {
  return value === null || value === undefined ? "-" : format(value);
}
