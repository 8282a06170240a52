/** Typed arrays are dear to allocate, and most of a problem's hold one value. The cache is emptied when it is full. */
const MOST_ARRAYS = 256;
const LONGEST_CACHED = 4096;
const cache = new Map<number, Map<number, Float64Array>>();
let arrays = 0;

/** `count` copies of `value`. The array may be shared, so nobody may write to it. */
export function uniform(value: number, count: number): Float64Array {
  const known = cache.get(count)?.get(value);
  if (known) return known;
  const values = new Float64Array(count).fill(value);
  if (count > LONGEST_CACHED) return values;
  if (++arrays > MOST_ARRAYS) {
    cache.clear();
    arrays = 1;
  }
  cache.set(count, (cache.get(count) ?? new Map<number, Float64Array>()).set(value, values));
  return values;
}
