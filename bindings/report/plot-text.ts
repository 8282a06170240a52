import { terminalSafe } from "./text.js";

/** In pixels. A figure of one panel, printed a column wide, has 8 pt text. */
export const FONT_SIZE = 13;

/** Text that XML can hold, cut to about `width` pixels. Markup is escaped when the page is written. */
export function plotText(text: string, width = Infinity): string {
  const characters = [...terminalSafe(text).replace(/[\p{Cs}\ufffe\uffff]/gu, "\ufffd")];
  if (widthOf(characters.join("")) <= width) return characters.join("");
  let kept = "";
  while (widthOf(kept + characters[0]) < width - FONT_SIZE) kept += characters.shift();
  return `${kept}…`;
}

/** An estimate, as no font is at hand to measure. */
export function widthOf(text: string): number {
  return FONT_SIZE * (0.52 * text.length + 0.48 * (text.match(/[\u2e80-\uffef]/g)?.length ?? 0));
}
