// The flags that `solve` and `batch` share.
import type { Command } from "commander";
import { ignoredOptions, methodOf, usesSeed } from "../methods/solve.js";
import { InputError } from "../problem/errors.js";
import { ALL_METHODS, LINK_ORDERS, type SolveOptions } from "../problem/result.js";
import { assignmentOrFile, fraction, listOf, method, oneOf, seconds, share, wholeNumber } from "./arguments.js";
import { warn } from "./output.js";

export interface SolveFlags extends Omit<SolveOptions, "onProgress" | "owner" | "start"> {
  /** An assignment, or the path of a file. */
  owner?: (number | null)[] | number[][] | string;
  start?: string;
}

export function withSolveFlags(command: Command): Command {
  return command
    .option("--method <name>", `${ALL_METHODS.join(", ")} (default: dual)`, method)
    .option("--time-limit <seconds>", "return the best so far after this long (default: none; 60 for exact)", seconds)
    .option("--gap <share>", "the relative gap that counts as optimal (default: 0.001)", share)
    .option("--admit", "serve as many pairs as can be served, when not all can")
    .option("--bound", "add a proved upper bound to any method's result")
    .option(
      "--owner <list or file>",
      "with local, dual or exact: keep this assignment, such as 0,-1,1 (each channel's pair from 0, -1 for none) or [[1,0],[1,1]] (pairs x channels); find only powers and splits",
      assignmentOrFile,
    )
    .option("--release", "with --owner: leave an assigned sub-link unused where that is better")
    .option(
      "--start <file>",
      "with local, dual, exact, gcra, wmmse or fp: an allocation or an earlier result to start from",
    )
    .option(
      "--starts <count>",
      "with wmmse or fp: keep the best of this many runs, all but the first from random powers (default: 1)",
      wholeNumber,
    )
    .option(
      "--seed <number>",
      "with random, random-sharing or --starts: the same seed gives the same draws (default: 1)",
      wholeNumber,
    )
    .option(
      "--order <name>",
      "with itlinq: take the links by index, or by descending snr (default: index)",
      oneOf("order", LINK_ORDERS),
    )
    .option("--eta <number>", "with itlinq: the exponent of the SNR in its threshold (default: 0.7)", fraction)
    .option("--trace", "with gcra: list its steps")
    .option(
      "--counts <list>",
      "with gcra: run SCA-OA alone, with these channels a pair, such as 2,1,3",
      listOf(wholeNumber),
    );
}

export function warnOfIgnored(flags: SolveFlags): void {
  const options = flags as SolveOptions;
  if (flags.release && flags.owner === undefined) warn("--release has no effect without --owner");
  const lacks: Partial<Record<string, string>> = { gap: ", without --bound" };
  if (usesSeed({ ...options, starts: 2 })) lacks.seed = ", without --starts of 2 or more";
  for (const name of ignoredOptions(options)) {
    warn(`--${name} has no effect with the method ${methodOf(options)}${lacks[name] ?? ""}`);
  }
}

export function checkOneInput(...paths: unknown[]): void {
  if (paths.filter((path) => path === "-").length > 1)
    throw new InputError("standard input", "can stand for only one file");
}
