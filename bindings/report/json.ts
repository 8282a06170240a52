import { terminalSafe } from "../problem/terminal-safe.js";

const isContainer = (value: unknown): value is object => typeof value === "object" && value !== null;

function* pieces(value: unknown, indent: string): Generator<string> {
  if (!isContainer(value) || !(Array.isArray(value) ? value : Object.values(value)).some(isContainer)) {
    const line = JSON.stringify(value);
    yield line.includes('"') ? terminalSafe(line) : line;
    return;
  }
  const isArray = Array.isArray(value);
  let separator = isArray ? "[" : "{";
  for (const [key, item] of Object.entries(value)) {
    if (item === undefined) continue;
    yield `${separator}\n${indent}  ${isArray ? "" : `${terminalSafe(JSON.stringify(key))}: `}`;
    yield* pieces(item, `${indent}  `);
    separator = ",";
  }
  yield `\n${indent}${isArray ? "]" : "}"}`;
}

/** Plain data as JSON with one row of a matrix to a line, in pieces, as a large cell outgrows one string. */
export function* jsonPieces(value: unknown): Generator<string> {
  yield* pieces(value, "");
  yield "\n";
}
