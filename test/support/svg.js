import { DOMParser } from "linkedom";
import * as assert from "uvu/assert";
import { textOf } from "./study.js";

const numbersIn = (text) => text.match(/-?[\d.]+(e-?\d+)?/g).map(Number);

/** From a place on a linear scale to its value, by the first and the last label of its ticks. */
function scaleIn(plot, direction) {
  const labels = [...plot.querySelectorAll(`[aria-label="${direction}-axis tick label"] text`)];
  const [[from, least], [to, most]] = [labels[0], labels.at(-1)].map((label) => [
    numbersIn(label.getAttribute("transform"))[direction === "x" ? 0 : 1],
    Number(label.textContent.replace("−", "-")),
  ]);
  return (place) => Number((least + ((most - least) * (place - from)) / (to - from)).toFixed(2)) + 0;
}

export function parseSvg(source) {
  assert.not.match(source, /<script|NaN|undefined|Infinity|&(?!(amp|lt|gt|quot|#\d+);)|[^\P{Cc}\n]/u);
  const document = new DOMParser().parseFromString(source, "image/svg+xml");
  const all = (selector) => [...document.querySelectorAll(selector)];
  /** The corners of the lines of one colour in the first frame, read off its scales as a reader would. */
  const curves = (colour) => {
    const plot = all("svg > g").find((group) => group.querySelector('[aria-label="frame"]'));
    const [x, y] = [scaleIn(plot, "x"), scaleIn(plot, "y")];
    return [...plot.querySelectorAll(`[aria-label="line"] [stroke="${colour}"] path`)].map((path) =>
      (path.getAttribute("d").match(/[ML][^MLZ]*/g) ?? []).map(numbersIn).map(([across, up]) => [x(across), y(up)]),
    );
  };
  return { all, curves, texts: all("text").map(({ textContent }) => textContent) };
}

export const readSvg = (folder, name) => parseSvg(textOf(folder, name));
