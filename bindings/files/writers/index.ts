import type { OutputArray } from "../formats/array.js";
import type { Piece } from "../write.js";

export type ArrayWriter = (arrays: Record<string, OutputArray>) => Promise<Iterable<Piece>>;

/** The formats that hold named arrays, by extension. Each is loaded when it is first used. */
export const ARRAY_WRITERS = {
  csv: async (arrays) => (await import("./csv.js")).tableLines(arrays),
  npz: async (arrays) => (await import("./npz.js")).npzBytes(arrays),
  mat: async (arrays) => (await import("./mat.js")).matBytes(arrays),
} satisfies Record<string, ArrayWriter>;
