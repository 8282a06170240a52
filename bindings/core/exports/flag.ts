/** A WASM boolean. */
export type Flag = 0 | 1;
