// Puts a table's rows and columns in the order of the devices that their labels name.
import { isList, isRecord } from "../../input/lists.js";
import { show, type Warn } from "../../problem/errors.js";
import type { GainName } from "../../problem/instance.js";
import { devicesOf, withSharedNumbers } from "./roles.js";
import type { Table } from "./table.js";

type Group = "pairs" | "cellular";

/** The devices along a gain's rows and its columns. */
const AXES: Record<GainName, [Group, Group]> = {
  pair: ["pairs", "cellular"],
  cellular: ["cellular", "cellular"],
  pairToBase: ["pairs", "cellular"],
  cellularToPair: ["cellular", "pairs"],
  pairToPair: ["pairs", "pairs"],
};

/** Where each of `wanted` stands in `found`, if they are the same names. */
function permutation(found: string[], wanted: string[] | undefined): number[] | undefined {
  const positions = new Map(devicesOf(found).map((device, k) => [device, k]));
  const order = devicesOf(wanted ?? []).map((device) => positions.get(device) ?? -1);
  return order.length === found.length && new Set([...order, -1]).size === found.length + 1 ? order : undefined;
}

/** 0, 1, 2, ... or 1, 2, 3, ..., if `labels` are those in some order. */
function numbering(labels: string[]): string[] | undefined {
  const start = devicesOf(labels).includes("0") ? 0 : 1;
  const numbers = labels.map((_, k) => String(start + k));
  return permutation(labels, numbers) && numbers;
}

const isShuffled = (order: number[]): boolean => order.some((from, to) => from !== to);

export function transposedTable({ rows, rowLabels, columnLabels, headings, notes }: Table): Table {
  return {
    headings,
    notes,
    rows: Array.from(rows[0] ?? [], (_, c) => Float64Array.from(rows, (row) => row[c])),
    rowLabels: columnLabels ? [columnLabels] : [],
    columnLabels: rowLabels[0],
  };
}

/** The instance's labels set the order. Without them, a numbering does, or else the first table that has names. */
export class DeviceOrder {
  private readonly declared: Partial<Record<Group, string[]>> = {};
  private readonly met: Partial<Record<Group, string[]>> = {};

  constructor(
    document: Record<string, unknown>,
    private readonly warn?: Warn,
  ) {
    for (const group of ["pairs", "cellular"] as const) {
      const labels = isRecord(document[group]) ? document[group].labels : undefined;
      if (isList(labels)) this.declared[group] = Array.from(labels, String);
    }
  }

  /** Whether these are the instance's own labels, of either kind of device. */
  names(labels: string[]): boolean {
    return this.isOf("pairs", labels) || this.isOf("cellular", labels);
  }

  /** Whether the labels show that the table has its users where its pairs belong. */
  isTransposed({ rowLabels, columnLabels = [] }: Table, gain: GainName): boolean {
    const [down, across] = AXES[gain];
    const only = (group: Group, other: Group, labels: string[]): boolean =>
      labels.length > 1 && this.isOf(group, labels) && !this.isOf(other, labels);
    return only(down, across, columnLabels) || rowLabels.some((labels) => only(across, down, labels));
  }

  /** In a batch, one axis runs over the drops, and only the instance's labels are heeded. */
  arrange(table: Table, gain: GainName, place: string, isBatch: boolean): Float64Array[] {
    const [down, across] = AXES[gain];
    const isDeclared = [...table.rowLabels, table.columnLabels ?? []].some((labels) => this.isOf("pairs", labels));
    const isNumbered = gain === "pairToPair" && !isBatch && !isDeclared;
    const { rows, rowLabels, columnLabels } = isNumbered ? withSharedNumbers(table) : table;
    const isRow = isBatch || (rows.length === 1 && gain !== "cellularToPair");
    const order = (group: Group, candidates: string[][], axis: string): number[] | undefined =>
      isBatch && !candidates.some((labels) => this.isOf(group, labels))
        ? undefined
        : this.order(group, candidates, `${place}: its ${axis}`);
    const rowOrder = order(down, rowLabels, "rows");
    const columnOrder = order(isRow ? down : across, columnLabels ? [columnLabels] : [], "columns");
    const arranged = rowOrder?.map((r) => rows[r]) ?? rows;
    return columnOrder ? arranged.map((row) => row.map((_, c) => row[columnOrder[c]])) : arranged;
  }

  private isOf(group: Group, labels: string[]): boolean {
    return permutation(labels, this.declared[group]) !== undefined;
  }

  private order(group: Group, candidates: string[][], subject: string): number[] | undefined {
    if (!(candidates[0]?.length > 1)) return undefined;
    const declared = this.declared[group];
    const guides: [wanted: (labels: string[]) => string[] | undefined, by: string][] = [
      [() => declared, `${group}.labels`],
      [numbering, "their numbers"],
      [() => this.met[group], "the same names in an earlier table or axis"],
    ];
    for (const [wanted, by] of guides) {
      const order = candidates.map((labels) => permutation(labels, wanted(labels))).find(Boolean);
      if (!order) continue;
      if (!isShuffled(order)) return undefined;
      this.warn?.(`${subject} are in another order, and were matched by ${by}`);
      return order;
    }
    const [labels] = candidates;
    this.met[group] ??= labels;
    const positions = new Map(devicesOf(declared ?? []).map((device, k) => [device, k]));
    const devices = devicesOf(labels);
    const astray = labels.find((_, k) => (positions.get(devices[k]) ?? k) !== k);
    if (astray !== undefined) {
      this.warn?.(
        `${subject} are not ${group}.labels, so they keep the file's order, with ${show(astray)} out of place`,
      );
    }
    return undefined;
  }
}
