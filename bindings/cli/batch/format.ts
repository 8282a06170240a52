import { extensionAmong } from "../../files/extension.js";

/** The format that --out asks for: one of `others`, or JSON Lines, as does a name without an extension or in .ndjson. */
export function formatOf<Name extends string>(out: string, others: readonly Name[]): Name | "jsonl" {
  return /\.(?!ndjson$)\w+$/i.test(out) ? extensionAmong(["jsonl", ...others], out, "--out") : "jsonl";
}
