import { terminalSafe } from "../../problem/terminal-safe.js";

/** In the units of a page. Every other length in a plot is relative to this, whatever size it is printed at. */
export const FONT_SIZE = 13;
export const LINE_HEIGHT = 16;

/** Sets a tick label's exponent apart from its base. `plotText` leaves none in a user's text. */
export const RAISE = "\u0001";

const WIDE = "\\u2e80-\\ud7ff\\uf900-\\uffef\\u{20000}-\\u{3ffff}";
/** Widths in ems of Helvetica's letters, by class, so that a layout does not depend on the fonts at hand. */
const WIDTHS: [RegExp, number][] = [
  [/[\p{M}\p{Cc}]/u, 0],
  [/[ijl'|]/, 0.23],
  [/[ ft.,:;!/I]/, 0.28],
  [/[r()[\]*-]/, 0.34],
  [/[cksvxyz]/, 0.5],
  [/[GOQ]/, 0.78],
  [/[mM%]/, 0.86],
  [new RegExp(`[${WIDE}…W@]`, "u"), 1],
  [/[\p{Lu}w]/u, 0.7],
];
/** A line may end after a space, a hyphen or a comma, and beside any East Asian character but before its stops. */
const WORDS = new RegExp(`(?:[${WIDE}]|[^ ,${WIDE}-]*)(?:[，。；：）]|[ ,-]*)`, "gu");

export function widthOf(text: string): number {
  const ems = [...text].map((character) => WIDTHS.find(([letters]) => letters.test(character))?.[1] ?? 0.56);
  return FONT_SIZE * ems.reduce((sum, em) => sum + em, 0);
}

/** Text that XML can hold, cut to about `width`. Markup is escaped when the page is written. */
export function plotText(text: string, width = Infinity): string {
  const characters = [...terminalSafe(text).replace(/[\p{Cs}\ufffe\uffff]/gu, "\ufffd")];
  if (widthOf(characters.join("")) <= width) return characters.join("");
  let kept = "";
  while (widthOf(`${kept}${characters[0]}…`) < width) kept += characters.shift();
  return `${kept}…`;
}

/** The text on at most `most` lines of about `width`. What does not fit is cut. */
export function plotLines(text: string, width: number, most = Infinity): string[] {
  const lines = [""];
  const words = plotText(text).match(WORDS) ?? [];
  // With no limit on the lines, a word that is longer than a line is broken, and nothing is lost.
  for (const word of words.flatMap((each) =>
    most === Infinity && widthOf(each.trimEnd()) > width ? [...each] : each,
  )) {
    const last = lines[lines.length - 1];
    if (last && lines.length < most && widthOf((last + word).trimEnd()) > width) lines.push(word);
    else lines[lines.length - 1] += word;
  }
  return lines.map((line) => plotText(line.trim(), width)).filter(Boolean);
}
