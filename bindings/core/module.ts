// The only file that knows as-bind. Its wrappers copy their arguments, so only the calls with arrays go through them.
import { instantiate } from "as-bind/dist/as-bind.cjs.js";
import type { Kernel } from "./exports/index.js";
import { SolverError } from "./solver-error.js";

interface ArrayExports {
  load(
    pairCount: number,
    objective: number,
    pairsPerChannel: number,
    userCount: number,
    ...arrays: Float64Array[]
  ): void;
  /** A view of the module's memory, good until the next call. */
  allocation(ofCandidate: boolean): Float64Array;
  offerStart(allocation: Float64Array): void;
  setCandidate(allocation: Float64Array): void;
}

export interface Module {
  arrays: ArrayExports;
  /** `reset` frees everything that the last solve allocated. */
  scalars: Kernel & { reset(): void };
}

/** Called about once a millisecond and at each new incumbent. It may read the core's exports. */
export type KeepGoing = () => boolean;

/** A module whose one function has a v128 local: it is valid only where SIMD is. */
const SIMD_PROBE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 10, 6, 1, 4, 1, 1, 123, 11];

const NO_ADDRESS_SPACE =
  "could not reserve the solver's memory. Where the address space is capped (ulimit -v), start Node with --disable-wasm-trap-handler, or set it in NODE_OPTIONS.";

export async function loadModule(bytes: BufferSource, keepGoing: KeepGoing): Promise<Module> {
  if (typeof WebAssembly !== "object" || !WebAssembly.validate(new Uint8Array(SIMD_PROBE))) {
    throw new SolverError(
      "swipt-d2d needs WebAssembly with SIMD, and this engine has none. Use Node 20, Chrome 110, Firefox 115, Safari 16.4 or later.",
    );
  }
  const abort = (): never => {
    throw new WebAssembly.RuntimeError("aborted");
  };
  const bound = await instantiate(bytes, {
    host: { keepGoing },
    env: { abort },
  }).catch((error: unknown) => {
    throw error instanceof RangeError ? new SolverError(NO_ADDRESS_SPACE, { cause: error }) : error;
  });
  return {
    arrays: bound.exports as ArrayExports,
    scalars: bound.loadedModule.instance.exports as unknown as Module["scalars"],
  };
}
