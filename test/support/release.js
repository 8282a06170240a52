import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "./input.js";

export const RELEASES = ["0.1.0", "0.2.0", "0.3.0"];

/** The releases that have what came with this one. */
export const releasesFrom = (version) => RELEASES.slice(RELEASES.indexOf(version));

export const linesOf = (text) => JSON.parse(`[${text.trim().split("\n")}]`);

/** What a release wrote: a file's path, JSON or JSON Lines, and a copy of a folder for a test to write in. */
export function filesOf(version) {
  const released = (name) => join("test", "fixtures", "release", version, name);
  const readReleased = (name) => JSON.parse(readFileSync(released(name), "utf8"));
  const linesOfReleased = (name) => linesOf(readFileSync(released(name), "utf8"));
  const copyOfReleased = (name) => {
    const path = join(scratchFolder().path, name);
    cpSync(released(name), path, { recursive: true });
    return path;
  };
  return { released, readReleased, linesOfReleased, copyOfReleased };
}

/** The path of each name or field of `old` that `now` lacks. A list of text is a set of names; others go by entry. */
export function lostNames(old, now, path = "") {
  if (typeof old !== "object" || old === null) return [];
  if (Array.isArray(old) && typeof old[0] === "string") {
    return old.filter((name) => !now?.includes(name)).map((name) => `${path}/${name}`);
  }
  const keys = Array.isArray(old) ? Object.keys(old).slice(0, 1) : Object.keys(old);
  return keys.flatMap((key) =>
    now?.[key] === undefined ? [`${path}/${key}`] : lostNames(old[key], now[key], `${path}/${key}`),
  );
}

/** The path of each value of `old` that differs in `now`, beyond rounding. `now` may have more fields. */
export function changedValues(old, now, path = "") {
  if (typeof old === "number" && typeof now === "number") {
    return Math.abs(now - old) <= 1e-12 * Math.abs(old) ? [] : [path];
  }
  if (typeof old !== "object" || old === null) return old === now ? [] : [path];
  if (Array.isArray(old) && old.length !== now?.length) return [path];
  return Object.keys(old).flatMap((key) => changedValues(old[key], now?.[key], `${path}/${key}`));
}

/** An instance with two numbers in place of each gain's grid: its count, and a sum that each entry and its place move. */
export function digestOf(instance) {
  const gains = Object.entries(instance.gains).map(([name, grid]) => {
    const values = grid.flat(2);
    return [name, [values.length, values.reduce((sum, gain, k) => sum + (k + 1) * gain ** 0.1, 0)]];
  });
  return { ...instance, positions: undefined, gains: Object.fromEntries(gains) };
}
