/** Round numbers from `low` to `high`, 1, 2 or 5 times a power of ten apart, and no closer than `leastStep`. */
export function ticks(low: number, high: number, leastStep: number): number[] {
  const unit = 10 ** Math.floor(Math.log10(leastStep));
  const step = unit * ([1, 2, 5].find((factor) => factor * unit >= leastStep) ?? 10);
  const first = Math.ceil(low / step);
  const count = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length: count > 0 ? count : 0 }, (_, k) => Number(((first + k) * step).toPrecision(12)));
}
