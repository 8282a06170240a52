import { Reals } from "./arrays";

/** Reorders the values so that entry k is the one of that rank, largest first, with none larger after it. */
export function partitionAt(values: Reals, count: i32, k: i32): void {
  for (let low = 0, high = count - 1; low < high;) {
    const pivot = values[(low + high) >> 1];
    let left = low;
    let right = high;
    while (left <= right) {
      while (values[left] > pivot) left++;
      while (values[right] < pivot) right--;
      if (left > right) break;
      const swapped = values[left];
      values[left++] = values[right];
      values[right--] = swapped;
    }
    if (k <= right) high = right;
    else if (k >= left) low = left;
    else return;
  }
}

/** The place of the largest value, or -1 if all are -Infinity. */
export function placeOfLargest(values: Reals, count: i32): i32 {
  let place = -1;
  let largest = -Infinity;
  for (let k = 0; k < count; k++) {
    if (!(values[k] > largest)) continue;
    largest = values[k];
    place = k;
  }
  return place;
}
