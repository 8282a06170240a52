import { SolverError } from "../core/solver-error.js";
import { InputError } from "../problem/errors.js";
import type { SolveOptions } from "../problem/result.js";
import { type Reply, type Request, toError } from "./messages.js";

/** A running worker, of Node's or of a browser's. */
export interface Thread {
  send(request: Request): void;
  /** Whether the thread keeps the process running. */
  hold?(busy: boolean): void;
  end(): void;
}

export type StartThread = (onReply: (reply: Reply) => void, onCrash: (cause: string) => void) => Thread;

interface Listeners {
  signal?: AbortSignal;
  onProgress?: SolveOptions["onProgress"];
}

interface Call extends Listeners {
  request: Request;
  resolve(value: unknown): void;
  reject(reason: unknown): void;
}

const abortError = (message: string): DOMException => new DOMException(message, "AbortError");

function explain(error: unknown): unknown {
  if (!(error instanceof DOMException && error.name === "DataCloneError")) return error;
  return new InputError(
    "arguments",
    `must be plain data to reach the worker, with no function or proxy (${error.message})`,
  );
}

/**
 * Runs calls on one thread, in order. A busy thread reads no messages, and shared memory needs cross-origin isolation,
 * so a running call is stopped by ending its thread. The next call starts another.
 */
export class Queue {
  private thread?: Thread;
  /** The first is running. */
  private calls: Call[] = [];

  constructor(private readonly startThread: StartThread) {}

  async run(request: Request, { signal, onProgress }: Listeners = {}): Promise<unknown> {
    signal?.throwIfAborted();
    let abort = (): void => {};
    try {
      return await new Promise((resolve, reject) => {
        // A call that must wait takes its copy now, as the caller is free to change the input.
        const waits = this.calls.length > 0;
        const call = { request: waits ? structuredClone(request) : request, signal, onProgress, resolve, reject };
        abort = () => this.cancel(call, signal?.reason);
        signal?.addEventListener("abort", abort);
        this.calls.push(call);
        if (!waits) this.sendFirst();
      });
    } catch (error) {
      throw explain(error);
    } finally {
      signal?.removeEventListener("abort", abort);
    }
  }

  close(): void {
    this.endThread();
    for (const call of this.calls.splice(0)) call.reject(abortError("the solver was closed"));
  }

  private sendFirst(): void {
    while (this.calls.length > 0) {
      try {
        this.thread ??= this.listenToNewThread();
        this.thread.send(this.calls[0].request);
        break;
      } catch (error) {
        this.calls.shift()?.reject(error);
      }
    }
    this.thread?.hold?.(this.calls.length > 0);
  }

  /** An ended thread's last messages may still arrive, and must not be taken for its successor's. */
  private listenToNewThread(): Thread {
    const thread: Thread = this.startThread(
      (reply) => thread === this.thread && this.receive(reply),
      (cause) => thread === this.thread && this.crash(cause),
    );
    return thread;
  }

  private receive(reply: Reply): void {
    const [call] = this.calls;
    if (reply.kind === "progress") {
      try {
        if (call.onProgress?.(reply.progress) === false) throw abortError("onProgress stopped the solve");
      } catch (error) {
        this.cancel(call, error);
      }
      return;
    }
    if (reply.kind === "answer") call.resolve(reply.value);
    else call.reject(toError(reply.failure));
    this.calls.shift();
    this.sendFirst();
  }

  private crash(cause: string): void {
    this.endThread();
    this.calls.shift()?.reject(new SolverError(`the worker stopped: ${cause}`));
    this.sendFirst();
  }

  private cancel(call: Call, reason: unknown): void {
    const place = this.calls.indexOf(call);
    if (place < 0) return;
    this.calls.splice(place, 1);
    call.reject(reason);
    if (place > 0) return;
    this.endThread();
    // Waiting calls that share the signal are about to hear of it too; no thread is started for them.
    while (this.calls[0]?.signal?.aborted) {
      const [next] = this.calls.splice(0, 1);
      next.reject(next.signal?.reason);
    }
    this.sendFirst();
  }

  private endThread(): void {
    this.thread?.end();
    this.thread = undefined;
  }
}
