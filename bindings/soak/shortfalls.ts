/** A group's line lists no more seeds than this. */
const MOST_SEEDS = 20;

/** Counts the cells on which an answer was poor, group by group, and keeps their seeds. */
export class Shortfalls {
  private readonly groups = new Map<string, { count: number; seeds: number[] }>();

  add(name: string, seed: number, fellShort: boolean): void {
    const group = this.groups.get(name) ?? { count: 0, seeds: [] };
    this.groups.set(name, group);
    group.count++;
    if (fellShort) group.seeds.push(seed);
  }

  /** The rate of `what`, and a line for each group in which it happened. */
  lines(what: string): string[] {
    let [short, total] = [0, 0];
    const details: string[] = [];
    for (const [name, { count, seeds }] of this.groups) {
      short += seeds.length;
      total += count;
      const listed = seeds.slice(0, MOST_SEEDS).join(", ") + (seeds.length > MOST_SEEDS ? ", ..." : "");
      if (listed)
        details.push(`  ${name}: ${seeds.length} of ${count}, at ${seeds.length > 1 ? "seeds" : "seed"} ${listed}`);
    }
    const rate = total > 0 ? ` (${((100 * short) / total).toFixed(1)}%)` : "";
    return [`${what} on ${short} of ${total}${rate}`, ...details.sort()];
  }
}
