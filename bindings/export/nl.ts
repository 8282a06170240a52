// AMPL's .nl text format, as described in D. M. Gay, "Writing .nl Files" (2005).
import type { Call, Expression, Minlp, Row, Variable } from "./algebra.js";

/** An instance as a MINLP in AMPL's format: the texts of three files. */
export interface ExportedModel {
  /** MODEL.nl, the model. */
  nl: string;
  /** MODEL.col, the names of its variables. */
  col: string;
  /** MODEL.row, the names of its rows. */
  row: string;
}

/** The same files, each as pieces that are made as they are read. */
export type ModelPieces = Record<keyof ExportedModel, Iterable<string>>;

const OPCODES: Record<Call["operator"], string> = {
  product: "o2",
  quotient: "o3",
  power: "o5",
  log: "o43",
  exp: "o44",
};
const OBJECTIVE_NAME = "valuePerHertz";

function nonlinearVariables(calls: Expression["calls"], found = new Set<Variable>()): Set<Variable> {
  for (const operand of calls.flatMap(([, { operands }]) => operands)) {
    for (const variable of operand.terms.keys()) found.add(variable);
    nonlinearVariables(operand.calls, found);
  }
  return found;
}

/** The format's order: variables in nonlinear terms, other continuous ones, binaries. No binary is in a nonlinear term. */
function groupsOf({ variables, nonlinearRows }: Minlp): Variable[][] {
  const nonlinear = new Set<Variable>();
  for (const { calls } of nonlinearRows) nonlinearVariables(calls, nonlinear);
  const groups: Variable[][] = [[], [], []];
  for (const variable of variables) groups[variable.isBinary ? 2 : nonlinear.has(variable) ? 0 : 1].push(variable);
  return groups;
}

/** The variables in the order of the file, and so of a solver's answer. */
export const columnsOf = (model: Minlp): Variable[] => groupsOf(model).flat();

type Places = Map<Variable, number>;

/** In prefix notation, a token to a line. */
function treeOf({ constant, terms, calls }: Expression, places: Places): string {
  const scaled = (factor: number, tree: string): string => (factor === 1 ? tree : `o2\nn${factor}\n${tree}`);
  const parts = [
    ...Array.from(terms, ([variable, factor]) => scaled(factor * variable.unit, `v${places.get(variable)}`)),
    ...calls.map(([factor, { operator, operands }]) =>
      scaled(factor, [OPCODES[operator], ...operands.map((operand) => treeOf(operand, places))].join("\n")),
    ),
  ];
  if (constant !== 0 || parts.length === 0) parts.push(`n${constant}`);
  const opening = parts.length > 2 ? `o54\n${parts.length}\n` : parts.length > 1 ? "o0\n" : "";
  return opening + parts.join("\n");
}

type Gradient = [place: number, factor: number][];

/** The linear part, with a 0 for each variable that is only in the nonlinear one. */
function gradientOf({ terms, calls }: Pick<Row, "terms" | "calls">, places: Places): Gradient {
  const all = calls
    ? new Map([...Array.from(nonlinearVariables(calls), (each) => [each, 0] as const), ...terms])
    : terms;
  const gradient: Gradient = [];
  for (const [variable, factor] of all) gradient.push([places.get(variable) as number, factor * variable.unit]);
  return gradient.sort(([a], [b]) => a - b);
}

const gradientSegment = (key: string, gradient: Gradient): string =>
  gradient.length > 0 ? `${key} ${gradient.length}\n${gradient.map((entry) => entry.join(" ")).join("\n")}\n` : "";

const startOf = ({ lower, upper, unit }: Variable): number => Math.min(upper, Math.max(lower, unit)) / unit;

function boundLine({ lower, upper, unit, symbol }: Variable): string {
  return `0 ${lower / unit} ${upper / unit}${symbol ? `\t# in units of ${unit} ${symbol}` : ""}`;
}

function longest(names: Iterable<string>): number {
  const encoder = new TextEncoder();
  let most = 0;
  // A character takes up to three bytes.
  for (const name of names) if (3 * name.length > most) most = Math.max(most, encoder.encode(name).length);
  return most;
}

function* rowNamesOf(model: Minlp): Generator<string> {
  for (const { name } of model.rows()) yield name;
  yield OBJECTIVE_NAME;
}

function* asLines(texts: Iterable<string>): Generator<string> {
  for (const text of texts) yield `${text}\n`;
}

function* nlPieces(model: Minlp, groups: Variable[][]): Generator<string> {
  const { nonlinearRows, objective, started } = model;
  const columns = groups.flat();
  const places: Places = new Map(columns.map((variable, k) => [variable, k]));
  const gradient = gradientOf(objective, places);
  const counts = columns.map(() => 0);
  let [rowCount, equations] = [0, 0];
  for (const row of model.rows()) {
    rowCount++;
    equations += Number(row.isEquation);
    for (const [place] of gradientOf(row, places)) counts[place]++;
  }
  let nonzeros = 0;
  const columnEnds = counts.map((count) => `${(nonzeros += count)}`);

  yield* asLines([
    "g3 1 1 0\t# written by swipt-d2d",
    ` ${columns.length} ${rowCount} 1 0 ${equations}\t# variables, constraints, objectives, ranges, equations`,
    ` ${nonlinearRows.length} 0\t# nonlinear constraints, objectives`,
    " 0 0\t# network constraints",
    ` ${groups[0].length} 0 0\t# nonlinear variables in constraints, objectives, both`,
    " 0 0 0 1\t# network variables, functions, arithmetic, flags",
    ` ${groups[2].length} 0 0 0 0\t# binary variables, and other kinds of integer`,
    ` ${nonzeros} ${gradient.length}\t# nonzeros in the Jacobian, the gradient`,
    ` ${longest(rowNamesOf(model))} ${longest(columns.map(({ name }) => name))}\t# longest names of constraints, variables`,
    " 0 0 0 0 0\t# common expressions",
  ]);
  for (let k = 0; k < rowCount; k++)
    yield `C${k}\n${treeOf({ constant: 0, terms: new Map(), calls: nonlinearRows.at(k)?.calls ?? [] }, places)}\n`;
  yield `O0 1\nn${objective.constant}\n`;
  if (started.size > 0) yield `x${started.size}\n`;
  for (const variable of columns) if (started.has(variable)) yield `${places.get(variable)} ${startOf(variable)}\n`;
  if (rowCount > 0) yield "r\n";
  for (const { isEquation, constant } of model.rows()) yield `${isEquation ? 4 : 1} ${-constant}\n`;
  yield "b\n";
  for (const variable of columns) yield `${boundLine(variable)}\n`;
  yield `k${columns.length - 1}\n`;
  yield* asLines(columnEnds.slice(0, -1));
  let k = 0;
  for (const row of model.rows()) yield gradientSegment(`J${k++}`, gradientOf(row, places));
  yield gradientSegment("G0", gradient);
}

/** Each file can be read once. */
export function writeNl(model: Minlp): ModelPieces {
  const groups = groupsOf(model);
  const col = asLines(groups.flat().map(({ name }) => name));
  return { nl: nlPieces(model, groups), col, row: asLines(rowNamesOf(model)) };
}
