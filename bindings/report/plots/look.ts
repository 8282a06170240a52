import type * as Plot from "@observablehq/plot";

export interface Look {
  colour: string;
  symbol?: Plot.SymbolType;
  /** Of its marker, relative to the usual. */
  size?: number;
  /** Of its line, if it has one. */
  dash?: string;
  /** Of its line. */
  weight?: number;
  filled?: boolean;
}

type FullLook = Look & Required<Pick<Look, "symbol" | "dash">>;

/** A regular polygon with its first corner `turn` of a circle clockwise from the top. */
function polygon(corners: number, turn: number): Plot.SymbolType {
  return {
    draw(context: CanvasPath, area: number) {
      const radius = Math.sqrt((2 * area) / (corners * Math.sin((2 * Math.PI) / corners)));
      for (let k = 0; k < corners; k++) {
        const angle = 2 * Math.PI * (turn + k / corners);
        context[k === 0 ? "moveTo" : "lineTo"](radius * Math.sin(angle), -radius * Math.cos(angle));
      }
      context.closePath();
    },
  };
}

/** Okabe and Ito's colours, which most colour-blind readers can tell apart, the palest darkened; then Tol's, and a brown. */
const COLOURS =
  "#0072b2 #d55e00 #009e73 #cc79a7 #a87000 #3a96c9 #555555 #882255 #332288 #117733 #999933 #aa4499 #2a9d9a #cc6677 #663300".split(
    " ",
  );
/** Hollow, and of unlike sizes, so that markers at one place nest and none hides another. */
const MARKERS: [Plot.SymbolType, size: number][] = [
  ["circle", 1.4],
  ["square", 0.75],
  ["triangle", 0.95],
  [polygon(4, 0), 1],
  [polygon(3, 1 / 2), 0.95],
  ["times", 1.15],
  ["plus", 1.2],
  ["star", 0.95],
  [polygon(3, 1 / 4), 0.95],
  [polygon(3, 3 / 4), 0.95],
  [polygon(5, 0), 1.1],
  ["asterisk", 1.1],
  ["wye", 1],
];
const DASHES = ["none", "7 3.5", "1.6 2.6", "9 3 1.6 3", "3.5 3.5", "13 4", "8 2.5 1.6 2.5 1.6 2.5"];

export const DASH_COUNT = DASHES.length;

/** Broad and pale, so that it still shows beneath a method that reaches it. */
export const BOUND_LOOK: Look = { colour: "#b4b4b4", dash: "none", weight: 4.2 };

/** The look of series k. Marker and dash together tell it from the others in greyscale. */
export function lookOf(k: number): FullLook {
  const [symbol, size] = MARKERS[k % MARKERS.length];
  // Only the first is solid. Later rounds start with the dashes of the methods that are least often drawn.
  const dash = DASHES[k < DASH_COUNT ? k : 1 + ((k - 3) % (DASH_COUNT - 1))];
  return { colour: COLOURS[k % COLOURS.length], symbol, size, dash };
}

/** The order is that of the looks, and so must stay. */
const LOOK_ORDER = [
  ..."dual gcra pbsa equal-split one-to-one exact random wmmse fplinq itlinq full-power".split(" "),
  ..."local greedy random-sharing fp".split(" "),
];
/** The colours run out, so the methods from `wmmse` on lend their looks to studies that lack them. */
const FIRST_SPARE = LOOK_ORDER.indexOf("wmmse");

/**
 * A look for each series, the same in every study: its method's. Of several series with one method, the one named
 * after it, or else the first, has that look. The others, and users' own algorithms, get looks that no method there has.
 */
export function looksOfSeries(series: { name: string; method?: string }[]): FullLook[] {
  let spare = FIRST_SPARE;
  return series.map((entry) => {
    const kin = series.filter(({ method }) => method === entry.method);
    const own = LOOK_ORDER.indexOf(entry.method ?? "");
    const keeper = kin.find(({ name, method }) => name === method) ?? kin[0];
    if (own >= 0 && keeper === entry) return lookOf(own);
    while (series.some(({ method }) => method !== undefined && method === LOOK_ORDER[spare])) spare++;
    return lookOf(spare++);
  });
}

const VALUE_COLOURS = ["#332288", "#cc6677", "#117733", "#b8860b", "#aa4499", "#2a9d9a", "#882255", "#555555"];

/** The look of an axis's kth value, in colours that the methods do not have. */
export function lookOfValue(k: number): FullLook {
  return { ...lookOf(k), colour: VALUE_COLOURS[k % VALUE_COLOURS.length] };
}

export function lineStyle({ colour, dash, weight = 1.5 }: Look): Plot.MarkOptions {
  return { stroke: colour, strokeWidth: weight, strokeDasharray: dash, strokeLinecap: "butt" };
}

/** Markers are hollow by default, so that one does not hide another. */
export function dotStyle({ colour, symbol, size = 1, filled }: Look): Plot.DotOptions {
  return { symbol, r: 3.8 * size, stroke: colour, strokeWidth: 1.2, fill: filled ? colour : "none" };
}
