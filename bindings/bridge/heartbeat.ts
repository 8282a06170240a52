import { existsSync } from "node:fs";
import { writeFrame } from "./frames.js";

const HEARTBEAT_MS = 100;

/** How far a batch or a study has come. */
export interface Count {
  done: number;
  total: number | null;
}

/**
 * Tells the client how a long call goes on. That wakes a client that cannot otherwise see Ctrl-C, and it is how a busy
 * bridge learns that its client was killed, or wants it to stop.
 */
export class Heartbeat {
  /** The client has asked for what is finished so far. */
  stopped = false;
  private last = performance.now();

  constructor(
    private readonly descriptor: number,
    private readonly stopFile?: string,
  ) {}

  /** Ends the process if nobody listens any more. */
  beat(progress?: object): void {
    this.last = performance.now();
    if (!writeFrame(this.descriptor, { busy: progress ?? null })) process.exit();
    this.stopped ||= !!this.stopFile && existsSync(this.stopFile);
  }

  /** For synchronous work. */
  beatIfDue(progress: object): void {
    if (performance.now() - this.last >= HEARTBEAT_MS) this.beat(progress);
  }

  /** Beats while asynchronous work runs, and once more with its last count. */
  async during<T>(
    work: (listeners: { signal: AbortSignal; onProgress(count: Count): void }) => Promise<T>,
  ): Promise<T> {
    let count: Count | undefined;
    const stop = new AbortController();
    const timer = setInterval(() => {
      this.beat(count);
      if (this.stopped) stop.abort();
    }, HEARTBEAT_MS);
    try {
      const answer = await work({ signal: stop.signal, onProgress: (latest) => void (count = latest) });
      this.beat(count);
      return answer;
    } finally {
      clearInterval(timer);
    }
  }
}
