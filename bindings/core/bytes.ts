import base64 from "../../build/core-base64.js";

interface Decoder {
  from(text: string, encoding: "base64"): Uint8Array<ArrayBuffer>;
}

/** The compiled core. It travels inside the bundle as text, so no bundler or server has a file to find. */
export function coreBytes(): Uint8Array<ArrayBuffer> {
  const native = (globalThis as { Buffer?: Decoder }).Buffer;
  if (native) return native.from(base64, "base64");
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return bytes;
}
