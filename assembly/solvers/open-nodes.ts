/** The memory that open nodes may take, in bytes. */
const BUDGET = 96 << 20;
const LEAST_CAPACITY = 16;

/** A subproblem that waits. The problem's own state follows it in memory. */
@unmanaged
export class Node {
  /** A proved bound on its best value. */
  bound: f64;
  next: Node | null;

  @inline get state(): usize {
    return changetype<usize>(this) + HEADER;
  }
}

const HEADER: usize = (offsetof<Node>() + 15) & ~15;

/** Highest bound first. When half the memory is used, new nodes go on a stack and are finished first, depth-first. */
export class OpenNodes {
  private heap: Array<Node> = new Array<Node>();
  private stack: Node | null = null;
  private stacked: i32 = 0;
  private spare: Node | null = null;
  private capacity: i32;

  constructor(private stateBytes: usize) {
    this.capacity = max(LEAST_CAPACITY, BUDGET / 2 / <i32>(HEADER + stateBytes));
  }

  get count(): i32 {
    return this.heap.length + this.stacked;
  }

  get full(): bool {
    return this.stacked >= this.capacity;
  }

  highestBound(): f64 {
    let bound = this.heap.length > 0 ? unchecked(this.heap[0]).bound : -Infinity;
    let node = this.stack;
    while (node) {
      bound = max(bound, node.bound);
      node = node.next;
    }
    return bound;
  }

  blank(): Node {
    const node = this.spare;
    if (!node) return changetype<Node>(heap.alloc(HEADER + this.stateBytes));
    this.spare = node.next;
    return node;
  }

  recycle(node: Node): void {
    node.next = this.spare;
    this.spare = node;
  }

  clear(): void {
    while (this.count > 0) this.recycle(this.pop());
  }

  push(node: Node): void {
    const nodes = this.heap;
    if (nodes.length >= this.capacity) {
      node.next = this.stack;
      this.stack = node;
      this.stacked++;
      return;
    }
    let place = nodes.push(node) - 1;
    for (; place > 0 && nodes[(place - 1) >> 1].bound < node.bound; place = (place - 1) >> 1) {
      nodes[place] = nodes[(place - 1) >> 1];
    }
    nodes[place] = node;
  }

  /** There must be a node. */
  pop(): Node {
    const stacked = this.stack;
    if (stacked) {
      this.stack = stacked.next;
      this.stacked--;
      return stacked;
    }
    const nodes = this.heap;
    const top = nodes[0];
    const last = nodes.pop();
    let place = 0;
    for (let child = 1; child < nodes.length; child = 2 * place + 1) {
      if (child + 1 < nodes.length && nodes[child + 1].bound > nodes[child].bound) child++;
      if (nodes[child].bound <= last.bound) break;
      nodes[place] = nodes[child];
      place = child;
    }
    if (nodes.length > 0) nodes[place] = last;
    return top;
  }
}
