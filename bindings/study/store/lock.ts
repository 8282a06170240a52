// One command at a time in a folder. Each leaves a file named after its process, and then looks for a living rival's,
// so of two that start together at least one sees the other. A dead process's file is in nobody's way.
import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { asFileError } from "../../files/bytes.js";
import { ifPossible, makeFolder, remove } from "../../files/write.js";
import { InputError } from "../../problem/errors.js";

/** In milliseconds. Another host's processes cannot be seen, so there a lock lasts only while its file is touched. */
const HEARTBEAT = 5_000;
const SILENCE = 30_000;
/** Two commands that start together may both step back, and then try again after a random wait up to this long. */
const BACK_OFF = 50;
const ATTEMPTS = 4;

/** The host, the process, its start and a random mark. */
const LOCK_NAME = /^\.lock_([\w.-]*)_(\d+)_(\d*)_[\da-f]+$/;

const thisHost = (): string => hostname().replace(/[^\w.-]/g, "-");

/** On Linux, when a process started, which tells it from a later one with its number; "dead" if it awaits reaping. */
function startOf(pid: number): string | undefined {
  try {
    const status = fs.readFileSync(`/proc/${pid}/stat`, "latin1");
    const fields = status.slice(status.lastIndexOf(")") + 2).split(" ");
    return fields[0] === "Z" ? "dead" : fields[19];
  } catch {
    return undefined;
  }
}

function isRunning(pid: number, start: string): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EPERM") return false;
  }
  return (startOf(pid) ?? start) === start;
}

/** Describes a living holder of another lock, and clears away the locks of dead ones. */
function rivalIn(folder: string, own: string): string | undefined {
  // A file's time is compared with a file's, since the hosts' clocks may differ.
  const touched = (name: string): number => fs.statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  for (const name of fs.readdirSync(folder)) {
    const [match, host, pid, start] = LOCK_NAME.exec(name) ?? [];
    if (!match || name === own) continue;
    if (host === thisHost()) {
      if (isRunning(Number(pid), start)) return `process ${pid}; if that is no study, delete ${join(folder, name)}`;
    } else if (touched(own) - touched(name) < SILENCE) {
      return `process ${pid} on ${host}; if that has died, its lock lapses in ${SILENCE / 1000} s`;
    }
    remove(join(folder, name));
  }
  return undefined;
}

/** Makes the folder and locks it. Resolves to the function that unlocks it. */
export async function lockFolder(folder: string): Promise<() => void> {
  const own = `.lock_${thisHost()}_${process.pid}_${startOf(process.pid) ?? ""}_${randomUUID().slice(0, 8)}`;
  const path = join(folder, own);
  try {
    makeFolder(folder);
    for (let attempt = 1; ; attempt++) {
      fs.writeFileSync(path, "");
      const rival = rivalIn(folder, own);
      if (!rival) break;
      remove(path);
      if (attempt === ATTEMPTS) throw new InputError(folder, `is in use by ${rival}`);
      await sleep(BACK_OFF * Math.random());
    }
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") throw new InputError(folder, "is a file, not a folder");
    throw asFileError(error, folder);
  }
  // Writing lets the disk's own clock set the time. A failure here shows at the next write of records.
  const touch = (): void => ifPossible(() => fs.writeFileSync(path, "\n"));
  const heartbeat = setInterval(touch, HEARTBEAT).unref();
  const unlock = (): void => {
    process.off("exit", unlock);
    clearInterval(heartbeat);
    ifPossible(() => remove(path));
  };
  process.on("exit", unlock);
  return unlock;
}
