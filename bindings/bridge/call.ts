import type { Core } from "../core/core.js";
import type { Warn } from "../problem/errors.js";
import type { Heartbeat } from "./heartbeat.js";
import type { Tensor } from "./tensor.js";

/** A client's message. What its user gave is unchecked, and may hold tensors anywhere. */
export interface Request {
  call: string;
  /** MATLAB's messages count from 1; see matlab.ts. */
  dialect?: "matlab";
  instance?: unknown;
  batch?: unknown;
  scenario?: unknown;
  count?: unknown;
  allocation?: unknown;
  options?: Record<string, unknown>;
  workers?: unknown;
  study?: unknown;
  result?: unknown;
  /** To `solve`, true asks for the history that a plot of convergence is drawn from; to that plot, it is the history. */
  history?: unknown;
  columns?: Record<string, Tensor | string[]>;
  svg?: string;
  path?: string;
  /** The client's working folder, which may have changed since it started the bridge. */
  folder?: string;
  /** Once this file exists, a long call stops, and answers with what it has finished. */
  stopFile?: string;
}

/** What lasts from call to call. */
export interface Engine {
  core: Core;
  /** As many as fit in a capped address space. */
  mostWorkers: number;
}

export interface Context extends Engine {
  heartbeat: Heartbeat;
  warn: Warn;
}

/** Gives plain data with tensors, or throws an InputError. */
export type Call = (request: Request, context: Context) => object | Promise<object>;
