// What passes between a pool and its threads, and the thread's side of that talk.
import { SolverError } from "../core/solver-error.js";
import { InputError } from "../problem/errors.js";

/** A thread first says `ready`, or fails. Then each task gets any number of notes, and an answer or a failure. */
export type Reply =
  | { kind: "ready" }
  | { kind: "note"; note: unknown }
  | { kind: "answer"; answer: unknown }
  | { kind: "failure"; failure: Failure };

/** An `InputError` as plain data, since a copy between threads would lose its class and its fields. */
export interface Refusal {
  field: string;
  detail: string;
}

type Failure = Refusal | { message: string; cause?: unknown };

function toFailure(error: unknown): Failure {
  if (error instanceof InputError) return { field: error.field, detail: error.detail };
  if (error instanceof SolverError) return { message: error.message };
  return { message: `the solver failed (${String(error)})`, cause: error instanceof Error ? error : undefined };
}

export function toError(failure: Failure): Error {
  if ("field" in failure) return new InputError(failure.field, failure.detail);
  return new SolverError(failure.message, failure.cause ? { cause: failure.cause } : undefined);
}

export interface TaskTools<Note> {
  /** Reaches the caller's `onNote` at once, even from synchronous code. */
  note(note: Note): void;
  /** Marks a buffer of the answer to be moved, not copied. */
  transfer(buffer: ArrayBuffer): void;
}

/** Loads what a thread needs, and gives the function that does one task. */
export type SetUp<Task, Answer, Note> = () => Promise<(task: Task, tools: TaskTools<Note>) => Answer | Promise<Answer>>;

export interface Port {
  send(reply: Reply, transfer?: ArrayBuffer[]): void;
  listen(onTask: (task: unknown) => void): void;
}

/** Makes this thread one of a pool's. */
export function serveTasks<Task, Answer, Note>({ send, listen }: Port, setUp: SetUp<Task, Answer, Note>): void {
  const fail = (error: unknown): void => send({ kind: "failure", failure: toFailure(error) });
  setUp().then((perform) => {
    listen(async (task) => {
      const moved: ArrayBuffer[] = [];
      const tools: TaskTools<Note> = {
        note: (note) => send({ kind: "note", note }),
        transfer: (buffer) => moved.push(buffer),
      };
      try {
        send({ kind: "answer", answer: await perform(task as Task, tools) }, moved);
      } catch (error) {
        fail(error);
      }
    });
    send({ kind: "ready" });
  }, fail);
}
