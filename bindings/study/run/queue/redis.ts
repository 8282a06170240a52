import type { Redis } from "ioredis";
import { InputError } from "../../../problem/errors.js";

/** In milliseconds. */
const CONNECT_TIMEOUT = 4_000;
const RECONNECT_DELAY = 1_000;
const SILENCE_TIMEOUT = 30_000;
/** A server closes idle connections, so even a client that is not persistent tries again, this often and this soon. */
const BRIEF_RETRIES = 3;
const BRIEF_DELAY = 100;

/** Whether each % starts an escape, and the escapes spell UTF-8. */
function isDecodable(address: string): boolean {
  try {
    decodeURIComponent(address);
    return true;
  } catch {
    return false;
  }
}

/** Strict, since a / ? or # in a password would move part of it into the host, which messages show. */
function parseAddress(address: string): URL {
  if (/^rediss?:\/\/[^/?#]*[^/?#@](\/\d*)?$/.test(address) && isDecodable(address) && URL.canParse(address))
    return new URL(address);
  throw new InputError(
    "queue",
    "expected redis://[[user]:password@]host[:port][/database], with any / ? # % in the password percent-encoded as UTF-8",
  );
}

/** A Redis server, and the optional packages that talk to it. No message from here holds its password. */
export class Server {
  private readonly clients: Redis[] = [];

  private constructor(
    private readonly url: URL,
    readonly bullmq: typeof import("bullmq"),
    private readonly Client: typeof Redis,
  ) {}

  static async at(address: string): Promise<Server> {
    const url = parseAddress(address);
    try {
      const [bullmq, ioredis] = await Promise.all([import("bullmq"), import("ioredis")]);
      return new Server(url, bullmq, ioredis.Redis);
    } catch (error) {
      if (!String((error as NodeJS.ErrnoException).code).endsWith("MODULE_NOT_FOUND")) throw error;
      throw new InputError("queue", "needs two optional packages; run `npm install bullmq ioredis`");
    }
  }

  get name(): string {
    return `${this.url.protocol}//${this.url.host}`;
  }

  /** What to type to serve this queue, but for the password. */
  get workerCommand(): string {
    const { protocol, username, password, host, pathname } = this.url;
    const login = username || password ? `${username}${password && ":PASSWORD"}@` : "";
    return `swipt-d2d worker --queue ${protocol}//${login}${host}${pathname}`;
  }

  fault(what: string, cause: unknown): InputError {
    const { code, message } = cause as NodeJS.ErrnoException;
    // A server may quote the command that it refuses, and with it the password.
    return new InputError(this.name, `${what} (${code ?? message.replace(/, with args.*/s, "")})`);
  }

  /** Fails at once if the server cannot be reached. A `persistent` client outlasts later outages. */
  async connect(persistent: boolean): Promise<Redis> {
    let ready = false;
    const client = new this.Client(this.url.href, {
      lazyConnect: true,
      maxRetriesPerRequest: null,
      commandTimeout: persistent ? undefined : SILENCE_TIMEOUT,
      disconnectTimeout: 0,
      retryStrategy: (attempt) => {
        if (ready && attempt <= BRIEF_RETRIES) return BRIEF_DELAY;
        return ready && persistent ? RECONNECT_DELAY : null;
      },
    });
    this.clients.push(client);
    let timer: NodeJS.Timeout | undefined;
    try {
      await new Promise((resolve, reject) => {
        timer = setTimeout(reject, CONNECT_TIMEOUT, new Error(`no answer in ${CONNECT_TIMEOUT / 1000} s`));
        client.on("error", reject);
        client.connect().then(resolve, reject);
      });
    } catch (error) {
      this.disconnect();
      throw this.fault("cannot connect to Redis", error);
    } finally {
      clearTimeout(timer);
    }
    ready = true;
    return client;
  }

  disconnect(): void {
    for (const client of this.clients) client.disconnect();
  }
}
