import hex from "../../build/core-hex.js";

interface Decoder {
  from(text: string, encoding: "hex"): Uint8Array<ArrayBuffer>;
}

/** The codes of 0 to 9 start at 48, and those of a to f at 97. */
function digitAt(place: number): number {
  const code = hex.charCodeAt(place);
  return code < 97 ? code - 48 : code - 87;
}

/** The compiled core. It travels inside the bundle as text, so no bundler or server has a file to find. */
export function coreBytes(): Uint8Array<ArrayBuffer> {
  const native = (globalThis as { Buffer?: Decoder }).Buffer;
  if (native) return native.from(hex, "hex");
  const bytes = new Uint8Array(hex.length / 2);
  for (let k = 0; k < bytes.length; k++) bytes[k] = 16 * digitAt(2 * k) + digitAt(2 * k + 1);
  return bytes;
}
