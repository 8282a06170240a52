// The messages between a client and the bridge. A frame is, in little-endian order:
//   "SD2D" | uint32: bytes of JSON | uint64: bytes of arrays | the JSON | the arrays
// The JSON and each array are padded to a multiple of 8 bytes. In the JSON, an array stands as a `Placeholder`.
import { readSync, writeSync } from "node:fs";
import { sizeOf } from "../input/lists.js";
import { InputError } from "../problem/errors.js";
import { replaceParts, Tensor, type TensorData } from "./tensor.js";

const MARK = "SD2D";
const HEADER_BYTES = 16;

/** Node reads and writes less than 2 GiB at a time. */
const LARGEST_TRANSFER = 2 ** 30;

/** A frame up to this size is written at once, so that the client wakes once. */
const SMALL_FRAME = 2 ** 16;

interface Placeholder {
  /** From the start of the arrays. */
  byteOffset: number;
  shape: readonly number[];
  /** A complex array is all its real parts, then all its imaginary parts. */
  type: "float64" | "complex128" | "int32" | "bool";
}

const padded = (bytes: number): number => 8 * Math.ceil(bytes / 8);

/** Gives the bytes moved, which are 0 once the client has gone. Waits on a descriptor that does not block. */
function transfer(move: typeof readSync, descriptor: number, bytes: Uint8Array, from: number): number {
  for (;;) {
    try {
      return move(descriptor, bytes, from, Math.min(bytes.length - from, LARGEST_TRANSFER), null);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EOF" || code === "EPIPE" || code === "ECONNRESET") return 0;
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

function transferAll(move: typeof readSync | typeof writeSync, descriptor: number, bytes: Uint8Array): boolean {
  for (let done = 0; done < bytes.length;) {
    const moved = transfer(move as typeof readSync, descriptor, bytes, done);
    if (moved === 0) return false;
    done += moved;
  }
  return true;
}

function tensorAt({ byteOffset, shape, type }: Placeholder, buffer: ArrayBufferLike, arraysStart: number): Tensor {
  const [start, size] = [arraysStart + byteOffset, sizeOf(shape)];
  if (type === "bool") return new Tensor(shape, new Uint8Array(buffer, start, size));
  if (type === "int32") return new Tensor(shape, new Int32Array(buffer, start, size));
  const imag = type === "complex128" ? new Float64Array(buffer, start + 8 * size, size) : undefined;
  return new Tensor(shape, new Float64Array(buffer, start, size), imag);
}

const header = Buffer.alloc(HEADER_BYTES);

/** Waits for the next message, whose arrays become tensors. Gives undefined once the client has gone. */
export function readFrame(descriptor: number): unknown {
  if (!transferAll(readSync, descriptor, header)) return undefined;
  if (header.toString("latin1", 0, 4) !== MARK)
    throw new InputError("standard input", "is not from the Python or MATLAB client");
  const textBytes = header.readUInt32LE(4);
  const body = Buffer.allocUnsafe(textBytes + Number(header.readBigUInt64LE(8)));
  if (!transferAll(readSync, descriptor, body)) return undefined;
  return replaceParts(JSON.parse(body.toString("utf8", 0, textBytes)), (part) =>
    "byteOffset" in part ? tensorAt(part as Placeholder, body.buffer, body.byteOffset + textBytes) : undefined,
  );
}

function typeOf(data: TensorData): Placeholder["type"] {
  if (data instanceof Float64Array) return "float64";
  return data instanceof Int32Array ? "int32" : "bool";
}

/** Sends a message, and uses it up. Gives false once the client has gone. */
export function writeFrame(descriptor: number, message: object): boolean {
  const arrays: Uint8Array[] = [];
  let arrayBytes = 0;
  const place = (part: object): Placeholder | undefined => {
    if (!(part instanceof Tensor)) return undefined;
    const { shape, data } = part;
    const byteOffset = arrayBytes;
    arrays.push(new Uint8Array(data.buffer, data.byteOffset, data.byteLength));
    arrayBytes += padded(data.byteLength);
    return { byteOffset, shape, type: typeOf(data) };
  };
  const text = JSON.stringify(replaceParts(message, place));
  const textBytes = padded(Buffer.byteLength(text));
  const atOnce = arrayBytes <= SMALL_FRAME;
  const frame = Buffer.allocUnsafe(HEADER_BYTES + textBytes + (atOnce ? arrayBytes : 0)).fill(" ");
  frame.write(MARK, "latin1");
  frame.writeUInt32LE(textBytes, 4);
  frame.writeBigUInt64LE(BigInt(arrayBytes), 8);
  frame.write(text, HEADER_BYTES);
  if (!atOnce) {
    const parts = arrays.flatMap((array) => [array, new Uint8Array(padded(array.length) - array.length)]);
    return [frame, ...parts].every((part) => transferAll(writeSync, descriptor, part));
  }
  let at = HEADER_BYTES + textBytes;
  for (const array of arrays) {
    frame.set(array, at);
    at += padded(array.length);
  }
  return transferAll(writeSync, descriptor, frame);
}
