// A model may have millions of rows, most of them with two or three terms. A map and a name each would take gigabytes.

/** constant + terms <= 0, or = 0 */
export interface LinearRow<Key> {
  /** On one line. */
  name: string;
  isEquation: boolean;
  constant: number;
  terms: Iterable<[key: Key, factor: number]>;
}

const BLOCK_ROWS = 1024;

interface Block<Key> {
  /** A line for each row. */
  names: string;
  keys: Key[];
  /** For each row: 1 for an equation, its constant, its count of terms, and their factors. */
  numbers: Float64Array;
}

function pack<Key>(rows: LinearRow<Key>[]): Block<Key> {
  const keys: Key[] = [];
  const numbers: number[] = [];
  for (const { isEquation, constant, terms } of rows) {
    const head = numbers.push(Number(isEquation), constant, 0);
    for (const [key, factor] of terms) {
      keys.push(key);
      numbers.push(factor);
    }
    numbers[head - 1] = numbers.length - head;
  }
  return { names: rows.map(({ name }) => name).join("\n"), keys, numbers: Float64Array.from(numbers) };
}

function* unpack<Key>({ names, keys, numbers }: Block<Key>): Generator<LinearRow<Key>> {
  let [nextKey, next] = [0, 0];
  for (const name of names.split("\n")) {
    const [isEquation, constant, count] = [numbers[next++] === 1, numbers[next++], numbers[next++]];
    const terms: [Key, number][] = [];
    while (terms.length < count) terms.push([keys[nextKey++], numbers[next++]]);
    yield { name, isEquation, constant, terms };
  }
}

/** A list of linear rows, packed in blocks. */
export class PackedRows<Key> {
  private readonly blocks: Block<Key>[] = [];
  private readonly open: LinearRow<Key>[] = [];

  push(row: LinearRow<Key>): void {
    if (this.open.push(row) === BLOCK_ROWS) this.blocks.push(pack(this.open.splice(0)));
  }

  *[Symbol.iterator](): Generator<LinearRow<Key>> {
    for (const block of this.blocks) yield* unpack(block);
    yield* this.open;
  }
}
