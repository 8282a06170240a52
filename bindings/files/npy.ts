// NumPy's .npy format: a magic string, a version, a header that is a Python dict, and the raw array.
import { InputError, show } from "../problem/errors.js";
import { MAX_CELLULAR, MAX_LINKS } from "../problem/limits.js";
import { COMPLEX_GAIN } from "../input/schema.js";

const MAGIC = "\x93NUMPY";
const MAX_HEADER_BYTES = 10_000;

type ReadElement = (view: DataView, offset: number, littleEndian: boolean) => number;

const ELEMENTS: Record<string, ReadElement | undefined> = {
  f8: (view, at, little) => view.getFloat64(at, little),
  f4: (view, at, little) => view.getFloat32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  i4: (view, at, little) => view.getInt32(at, little),
  i2: (view, at, little) => view.getInt16(at, little),
  i1: (view, at) => view.getInt8(at),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  u4: (view, at, little) => view.getUint32(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  u1: (view, at) => view.getUint8(at),
};

export function isNpy(bytes: Buffer): boolean {
  return bytes.toString("latin1", 0, MAGIC.length) === MAGIC;
}

function readHeader(bytes: Buffer, name: string): { type: string; byColumn: boolean; shape: number[]; end: number } {
  const damaged = new InputError(name, "has a damaged .npy header; write it again with numpy.save");
  const version = bytes[MAGIC.length];
  if (bytes.length < 12 || version < 1 || version > 3) throw damaged;
  const [start, length] = version === 1 ? [10, bytes.readUInt16LE(8)] : [12, bytes.readUInt32LE(8)];
  if (length > MAX_HEADER_BYTES) throw damaged;
  const header = bytes.toString("latin1", start, start + length);
  const type = /'descr':\s*(?:'([^']*)'|\[)/.exec(header);
  const order = /'fortran_order':\s*(True|False)/.exec(header);
  const shape = /'shape':\s*\(([\dL, ]*)\)/.exec(header);
  if (!type || !order || !shape) throw damaged;
  return {
    type: type[1] ?? "structured",
    byColumn: order[1] === "True",
    shape: (shape[1].match(/\d+/g) ?? []).map(Number),
    end: start + length,
  };
}

/** The array as one list, or as rows. */
export function parseNpy(bytes: Buffer, name: string): Float64Array | Float64Array[] {
  const { type, byColumn, shape, end } = readHeader(bytes, name);
  if (/^.c\d/.test(type)) throw new InputError(name, `each value ${COMPLEX_GAIN}`);
  const read = /^[<>|][fiu]\d$/.test(type) ? ELEMENTS[type.slice(1)] : undefined;
  if (!read) throw new InputError(name, `holds values of type ${show(type)}; save it with .astype(float)`);
  if (shape.length > 2) throw new InputError(name, `has ${shape.length} dimensions; a gain is a vector or a matrix`);
  const [rows, columns] = shape.length === 2 ? shape : [1, shape[0] ?? 1];
  if (Math.max(rows, columns) > MAX_CELLULAR || rows * columns > MAX_LINKS) {
    throw new InputError(
      name,
      `is ${rows} x ${columns}, above the limit of ${MAX_CELLULAR} a side and ${MAX_LINKS} in all`,
    );
  }
  const width = Number(type[2]);
  if (bytes.length - end !== rows * columns * width) {
    const detail = `its header promises ${rows * columns * width} bytes of data, but ${bytes.length - end} follow`;
    throw new InputError(name, detail);
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset + end, bytes.length - end);
  const littleEndian = type[0] !== ">";
  const matrix = Array.from({ length: rows }, (_, r) => {
    const row = new Float64Array(columns);
    for (let c = 0; c < columns; c++)
      row[c] = read(view, (byColumn ? c * rows + r : r * columns + c) * width, littleEndian);
    return row;
  });
  return shape.length === 2 ? matrix : matrix[0];
}
