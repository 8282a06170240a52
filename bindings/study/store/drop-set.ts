import { MAX_DROPS } from "../plan/limits.js";

/** A set of drops, at one bit each. */
export class DropSet {
  private readonly bits = new Uint8Array(MAX_DROPS / 8);
  size = 0;

  has(drop: number): boolean {
    return (this.bits[drop >> 3] & (1 << (drop & 7))) !== 0;
  }

  /** Whether the drop is new. */
  add(drop: number): boolean {
    if (this.has(drop)) return false;
    this.bits[drop >> 3] |= 1 << (drop & 7);
    this.size++;
    return true;
  }
}
