// A table may have several readings: its "0" is a gain or pandas' header. The cell's other gains often leave only one.
import { fits, type Shape } from "../../input/gain-grid.js";
import { InputError } from "../../problem/errors.js";
import type { GainName } from "../../problem/instance.js";
import type { Guess, Table } from "./table.js";

export type Shapes = Partial<Record<GainName, Shape>>;
export type Tables = Partial<Record<GainName, Table>>;
type Read = (guess?: Guess) => Table;

const GUESSES = [false, true].flatMap((header) => [false, true].map((index): Guess => ({ header, index })));

const shapeOf = ({ rows }: Table): Shape => [rows.length, rows[0]?.length ?? 0];

/** Whether the gains are those of one cell. */
export function formOneCell(shapes: Shapes, channelCount: unknown): boolean {
  const { pair, cellular, pairToBase, cellularToPair, pairToPair } = shapes;
  const channels = cellular ? cellular[0] * cellular[1] : Number(channelCount);
  const pairs = pairToPair?.[0] ?? (cellularToPair ? (cellularToPair[0] * cellularToPair[1]) / channels : pair?.[0]);
  if (pairs === undefined) return false;
  return (
    (!cellular || fits(cellular, channels, 1)) &&
    (!cellularToPair || fits(cellularToPair, channels, pairs)) &&
    (!pairToPair || fits(pairToPair, pairs, pairs)) &&
    [pair, pairToBase].every((shape) => !shape || fits(shape, pairs, 1) || fits(shape, pairs, channels))
  );
}

/** Each reading that gives a matrix, once for each shape. */
function readingsOf(read: Read, guesses: (Guess | undefined)[]): Table[] {
  const tables = new Map<string, Table>();
  for (const guess of guesses) {
    try {
      const table = read(guess);
      if (!tables.has(String(shapeOf(table)))) tables.set(String(shapeOf(table)), table);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return [...tables.values()];
}

/** The plain readings if they fit, or else the only ones that do. Failing both, the plain ones, to show their fault. */
export function chooseReadings(readers: [GainName, Read][], fit: (shapes: Shapes) => boolean): Tables {
  const fitting = (guesses: (Guess | undefined)[]): Tables[] => {
    let choices: Tables[] = [{}];
    for (const [name, read] of readers) {
      choices = readingsOf(read, guesses).flatMap((table) => choices.map((choice) => ({ ...choice, [name]: table })));
    }
    return choices.filter((choice) =>
      fit(Object.fromEntries(Object.entries(choice).map(([name, table]) => [name, shapeOf(table)]))),
    );
  };
  const [plain] = fitting([undefined]);
  if (plain) return plain;
  const guessed = fitting(GUESSES);
  return guessed.length === 1 ? guessed[0] : Object.fromEntries(readers.map(([name, read]) => [name, read()]));
}
