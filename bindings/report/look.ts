import type * as Plot from "@observablehq/plot";

/** Okabe and Ito's colours, which most colour-blind readers can tell apart; the palest are darkened for print. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#a87000", "#3a96c9", "#555555"];
const SYMBOLS = ["circle", "square", "triangle", "diamond", "star", "wye", "cross"] as const;
const DASHES = ["none", "7 3", "2 2.5", "8 3 2 3", "4 4"];

export interface Look {
  colour: string;
  symbol?: Plot.SymbolName;
  /** Of its line, if it has one. */
  dash?: string;
  filled?: boolean;
}

/** The look of series k. Marker and dash together tell it from the others in greyscale. */
export function lookOf(k: number): Required<Omit<Look, "filled">> {
  return { colour: COLOURS[k % COLOURS.length], symbol: SYMBOLS[k % SYMBOLS.length], dash: DASHES[k % DASHES.length] };
}

export function lineStyle({ colour, dash }: Look): Plot.MarkOptions {
  return { stroke: colour, strokeWidth: 1.4, strokeDasharray: dash, strokeLinecap: "butt" };
}

/** Markers are hollow by default, so that one does not hide another. */
export function dotStyle({ colour, symbol, filled }: Look): Plot.DotOptions {
  return { symbol, r: 3.6, stroke: colour, strokeWidth: 1.2, fill: filled ? colour : "none" };
}
