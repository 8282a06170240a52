// Three kinds of solver behind one call. Each answers as a study's allocator does.
import { parseInstance } from "../input/instance.js";
import { InputError } from "../problem/errors.js";
import type { Method, Result } from "../problem/result.js";
import type { GeneratedInstance } from "../scenario/generate.js";
import type { Solver } from "../solver.js";
import type { Command } from "../study/run/allocators/command.js";
import { killProgram, Program } from "../study/run/allocators/program.js";
import { SOLVED_GAP } from "../study/statistics/claims.js";
import { type Limits, patienceFor, PeerCrash, type PeerName, runPeer, whyMissing } from "./peers.js";

export type Reply = { seconds: number } & ({ answer: unknown } | { error: string; isCrash?: boolean });

export interface Contender {
  name: string;
  ask(instance: GeneratedInstance, seed: number): Promise<Reply>;
  start?(): Promise<unknown>;
  finish?(): Promise<void>;
}

/** On this thread or on another. */
type Solving = { solve(...call: Parameters<Solver["solve"]>): Result | Promise<Result> };

export function methodContender(solver: Solving, method: Method, timeLimit: number): Contender {
  return {
    name: method,
    async ask(instance) {
      const start = performance.now();
      const seconds = (): number => (performance.now() - start) / 1000;
      try {
        return { answer: await solver.solve(instance, { method, timeLimit }), seconds: seconds() };
      } catch (error) {
        if (error instanceof InputError) return { error: error.message, seconds: seconds() };
        throw error;
      }
    },
  };
}

export function peerContender(name: PeerName, limits: Omit<Limits, "gap">, signal?: AbortSignal): Contender {
  const missing = whyMissing(name);
  if (missing) throw new InputError(name, missing);
  return {
    name,
    async ask(instance) {
      const start = performance.now();
      try {
        const answer = await runPeer(name, parseInstance(instance), { ...limits, gap: SOLVED_GAP }, signal);
        return { answer, seconds: answer.seconds };
      } catch (error) {
        if (!(error instanceof PeerCrash)) throw error;
        return { error: error.message, isCrash: true, seconds: (performance.now() - start) / 1000 };
      }
    },
  };
}

/** It runs in a process group of its own, so `signal` has to end it. */
export function programContender(command: Command, timeLimit: number, signal: AbortSignal): Contender {
  const pids = new Int32Array(new SharedArrayBuffer(16));
  const program = new Program({ command: { ...command, timeLimit: patienceFor(timeLimit) }, pids });
  signal.addEventListener("abort", () => pids.forEach((pid) => killProgram(pid)));
  return {
    name: command.name,
    start: () => program.start(),
    finish: () => program.finish(),
    async ask(instance, seed) {
      const reply = await program.ask(instance, seed, 1);
      return {
        seconds: reply.seconds,
        ...("cause" in reply
          ? { error: reply.message, isCrash: reply.cause === "crash" }
          : { answer: reply.allocation }),
      };
    },
  };
}
