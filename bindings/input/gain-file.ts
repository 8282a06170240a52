import * as v from "valibot";
import { GAIN_UNITS } from "../problem/instance.js";
import { choice, flag, section, text } from "./validate.js";

/** A gain kept in a CSV or .npy file. The options settle what the file itself leaves open. */
export const gainFile = section({
  file: text,
  unit: v.optional(choice(GAIN_UNITS)),
  header: v.optional(flag),
  index: v.optional(flag),
  decimal: v.optional(choice([".", ","])),
});
export type GainFile = v.InferOutput<typeof gainFile>;
