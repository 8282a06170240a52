// What to run for a user's allocator, and the hash that tells one version of it from the next.
import { createHash, type Hash } from "node:crypto";
import { createReadStream, readFileSync, statSync } from "node:fs";
import { basename, delimiter, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { asFileError, readBytes } from "../../../files/bytes.js";
import { InputError, show } from "../../../problem/errors.js";
import { packageFile } from "../../package.js";
import { MAX_TEXT_LENGTH } from "../../plan/limits.js";
import type { AllocatorStamp } from "../../plan/plan.js";

/** Options for running your own algorithms in a study. */
export interface AllocatorOptions {
  /**
   * Methods of your own, by name: the path or file URL of a module whose default export is an `Allocator`, or a list of
   * a program and its arguments.
   */
  allocators?: Record<string, string | URL | readonly string[]>;
  /** More files that the allocators' answers depend on, such as a network's weights. A change reruns the allocators. */
  depends?: readonly string[];
  /** Seconds after which an allocator that has not answered is ended. Default: none. */
  allocatorTimeLimit?: number;
}

export interface Command {
  name: string;
  /** The program and its arguments. No shell sees them. */
  words: string[];
  timeLimit: number;
  /** Of the command and of the files that it names, before it ran. */
  sha256: string;
}

/** These differ from host to host, and are not what a user edits. */
const INTERPRETER =
  /^(python[\d.]*w?|py|pypy\d*|node|octave(-cli)?|matlab|julia|rscript|java|perl|ruby|uv|env|(ba)?sh|cmd|powershell|pwsh)(\.exe)?$/i;
/** A relative path after `from`, `import` or `require`. */
const IMPORT = /\b(?:from|import|require)\s*\(?\s*["'`](\.\.?\/[^"'`\n]+)["'`]/g;
/** What a module's process needs of this one's flags. */
const INHERITED_FLAG = /^--(disable-wasm-trap-handler$|experimental-(?!loader$)|(import|require)=)/;

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

async function addFile(hash: Hash, path: string): Promise<void> {
  try {
    for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  } catch (error) {
    throw asFileError(error, path);
  }
}

/** A module, and all that it imports by relative paths. */
function sourcesOf(module: string): string[] {
  const found = new Set([module]);
  for (const path of found) {
    if (!/\.[cm]?[jt]s$/.test(path)) continue;
    for (const [, target] of readFileSync(path, "utf8").matchAll(IMPORT)) {
      const file = ["", ".js", ".json", "/index.js"].map((end) => resolve(dirname(path), target + end)).find(isFile);
      if (file) found.add(file);
    }
  }
  return [...found];
}

async function moduleWords(path: string, hash: Hash): Promise<string[]> {
  hash.update(await readBytes(path));
  for (const source of sourcesOf(resolve(path)).slice(1)) await addFile(hash, source);
  const flags = process.execArgv.flatMap((flag, k, all) =>
    ["--import", "--require"].includes(flag) ? [`${flag}=${all[k + 1]}`] : INHERITED_FLAG.test(flag) ? [flag] : [],
  );
  return [process.execPath, ...flags, packageFile("dist", "study-allocator.js"), resolve(path)];
}

/** A word that names a file stands for its content, so the hash is the same wherever the files lie. */
async function programWords(words: readonly string[], hash: Hash): Promise<string[]> {
  const [program, ...rest] = words;
  if (!INTERPRETER.test(basename(program))) {
    const folders = basename(program) === program ? (process.env.PATH ?? "").split(delimiter) : [];
    const file = [...folders.map((folder) => join(folder, program)), program]
      .flatMap((path) => [path, `${path}.exe`])
      .find(isFile);
    if (file) await addFile(hash, file);
  }
  for (const word of rest) {
    const [, option = "", value] = /^(-[\w-]+=)?(.*)$/s.exec(word) ?? [];
    hash.update(`\0${option}`);
    if (isFile(value)) for (const source of sourcesOf(resolve(value))) await addFile(hash, source);
    else hash.update(value);
  }
  return [...words];
}

function wordsOf(name: string, given: unknown, hash: Hash): Promise<string[]> {
  const isUrl = (given instanceof URL || typeof given === "string") && String(given).startsWith("file:///");
  if (isUrl || typeof given === "string") return moduleWords(isUrl ? fileURLToPath(given) : String(given), hash);
  const isWord = (word: unknown): boolean => typeof word === "string" && !word.includes("\0");
  if (Array.isArray(given) && given[0] && given.every(isWord)) return programWords(given as string[], hash);
  const wanted =
    "the path or file URL of a module that exports it by default, or a list of a program and its arguments";
  throw new InputError(`allocators.${name}`, `expected ${wanted}; got ${show(given)}`);
}

/** Finds the allocators, without running them. */
export function commandsOf(options: AllocatorOptions): Promise<Command[]> {
  const { allocators = {}, depends = [], allocatorTimeLimit: timeLimit = Infinity } = options;
  return Promise.all(
    Object.entries(allocators).map(async ([name, given]) => {
      if (name.length === 0 || name.length > MAX_TEXT_LENGTH) {
        throw new InputError("allocators", `expected a name of 1 to ${MAX_TEXT_LENGTH} characters, got ${show(name)}`);
      }
      const hash = createHash("sha256");
      const words = await wordsOf(name, given, hash);
      for (const path of depends) await addFile(hash, path);
      return { name, words, timeLimit, sha256: hash.digest("hex") };
    }),
  );
}

/** Adds the files that the program named when it started, in whatever order. */
export async function stampOf({ name, sha256 }: Command, files: string[]): Promise<AllocatorStamp> {
  if (files.length === 0) return { name, sha256 };
  const hashes = new Set<string>();
  for (const path of files) {
    const hash = createHash("sha256");
    await addFile(hash, path);
    hashes.add(hash.digest("hex"));
  }
  return {
    name,
    sha256: createHash("sha256")
      .update(sha256)
      .update([...hashes].sort().join())
      .digest("hex"),
  };
}
