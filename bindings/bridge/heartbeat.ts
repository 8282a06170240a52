import { writeFrame } from "./frames.js";

export const HEARTBEAT_MS = 100;

/** How far a batch has come. */
export interface Count {
  done: number;
  total: number | null;
}

/**
 * Tells the client that a long call goes on. That wakes a client that cannot otherwise see Ctrl-C, and it is how a busy
 * bridge learns that its client was killed.
 */
export class Heartbeat {
  private last = performance.now();

  constructor(private readonly descriptor: number) {}

  /** Ends the process if nobody listens any more. */
  beat(count?: Count): void {
    this.last = performance.now();
    if (!writeFrame(this.descriptor, { busy: count ?? null })) process.exit();
  }

  readonly beatIfDue = (): void => {
    if (performance.now() - this.last >= HEARTBEAT_MS) this.beat();
  };
}
