// What labels such as tx2 and rx2 say: which end of a link they name, and of which pair.
import type { GainName } from "../../problem/instance.js";
import type { Table } from "./table.js";

const word = (pattern: string): RegExp => new RegExp(`(?<![a-z])(?:${pattern})(?![a-z])`);
const TRANSMITTER = word("tx|transmitters?|senders?|发[射送][机端]?");
const RECEIVER = word("rx|receivers?|接收[机端]?");

/** "D2dTx_01" is "d2d tx 01". */
const spelt = (label: string): string =>
  label
    .normalize("NFKC")
    .replace(/(?<=[a-z])(?=[A-Z][a-z]|[A-Z]$)|(?<=[TR]X)(?=[A-Z])/g, " ")
    .toLowerCase();

const allAre = (role: RegExp, labels: string[] = []): boolean =>
  labels.length > 0 && labels.every((label) => role.test(spelt(label)));

/** The devices that these labels name, whichever end of them: tx_01 and RX 1 are both "1". */
export function devicesOf(labels: string[]): string[] {
  const role = [TRANSMITTER, RECEIVER].find((each) => allAre(each, labels));
  const bare = (label: string, end: RegExp): string =>
    spelt(label)
      .replace(end, "")
      .replace(/[\s_.#()[\]-]+/g, "")
      .replace(/^0+(?=\d)/, "");
  const devices = role && labels.map((label) => bare(label, role));
  return devices && new Set(devices).size === labels.length
    ? devices
    : labels.map((label) => label.normalize("NFKC").trim().toLowerCase());
}

/** The text around the numbers, and the numbers, of labels such as bs1, bs2, bs3. */
function seriesOf(labels: string[] = []): { stem: string; numbers: string[] } | undefined {
  const parts = labels.map((label) => /^(.*\D)?(\d{1,9})(\D*)$/s.exec(spelt(label).trim()));
  const stems = new Set(parts.map((part) => part && `${part[1] ?? ""}${part[3]}`.replace(/[\s_-]/g, "")));
  const [stem] = stems;
  return stems.size === 1 && stem !== null
    ? { stem, numbers: parts.map((part) => String(Number(part?.[2]))) }
    : undefined;
}

/** Such as w2, w1, w0. */
export function isOutOfOrder(labels: string[]): boolean {
  const numbers = seriesOf(labels)?.numbers.map(Number) ?? [];
  return numbers.some((number, k) => number < numbers[k - 1]);
}

/** Rows and columns that have other names but the same numbers, as bs2 and ue2 do, are labelled by those numbers alone. */
export function withSharedNumbers(table: Table): Table {
  const across = seriesOf(table.columnLabels);
  const down = table.rowLabels.map(seriesOf).find((series) => series && series.stem !== across?.stem);
  if (!down || String(down.numbers.toSorted()) !== String(across?.numbers.toSorted())) return table;
  return { ...table, rowLabels: [down.numbers], columnLabels: across?.numbers };
}

/** Whether the labels, or a corner such as "rx\\tx", make the rows receivers. Undefined if they do not say. */
export function hasReceiversFirst(
  { rowLabels, columnLabels, corner = "" }: Table,
  gain: GainName,
): boolean | undefined {
  if (gain !== "pairToPair" && gain !== "cellularToPair") return undefined;
  const [above, below] = corner.split(/[\\/]/).map((part) => [part]);
  const [down, across] = below
    ? [
        [...rowLabels, above],
        [columnLabels, below],
      ]
    : [rowLabels, [columnLabels]];
  // A single letter says it only beside the other: T1 and R1, or DT1 and DR1.
  const stems = `${seriesOf(rowLabels[0])?.stem} ${seriesOf(columnLabels)?.stem}`;
  const runs = (from: RegExp, to: RegExp): boolean =>
    down.some((labels) => allAre(from, labels)) || across.some((labels) => allAre(to, labels));
  const isForward = runs(TRANSMITTER, RECEIVER) || /^d?t d?r$/.test(stems);
  const isBackward = runs(RECEIVER, TRANSMITTER) || /^d?r d?t$/.test(stems);
  return isForward === isBackward ? undefined : isBackward;
}

/** As pandas heads the rows of a pivot table. By hand, it may as well head the columns. */
export const hasReceiverCorner = ({ corner = "" }: Table): boolean =>
  !/[\\/]/.test(corner) && allAre(RECEIVER, [corner]);
