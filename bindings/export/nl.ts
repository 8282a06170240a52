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

const OPCODES: Record<Call["operator"], string> = {
  product: "o2",
  quotient: "o3",
  power: "o5",
  log: "o43",
  exp: "o44",
};
const OBJECTIVE_NAME = "valuePerHertz";

function nonlinearVariables({ calls }: Expression, found = new Set<Variable>()): Set<Variable> {
  for (const operand of calls.flatMap(([, { operands }]) => operands)) {
    for (const variable of operand.terms.keys()) found.add(variable);
    nonlinearVariables(operand, found);
  }
  return found;
}

const isNonlinear = ({ body }: Row): boolean => body.calls.length > 0;

/** The format's order: variables in nonlinear terms, other continuous ones, binaries. No binary is in a nonlinear term. */
function groupsOf({ variables, rows }: Minlp): Variable[][] {
  const nonlinear = new Set<Variable>();
  for (const { body } of rows) nonlinearVariables(body, nonlinear);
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
function gradientOf(body: Expression, places: Places): Gradient {
  const variables = nonlinearVariables(body, new Set(body.terms.keys()));
  const entry = (variable: Variable): Gradient[number] => [
    places.get(variable) as number,
    (body.terms.get(variable) ?? 0) * variable.unit,
  ];
  return Array.from(variables, entry).sort(([a], [b]) => a - b);
}

const gradientSegment = (key: string, gradient: Gradient): string[] =>
  gradient.length > 0 ? [`${key} ${gradient.length}\n${gradient.map((entry) => entry.join(" ")).join("\n")}`] : [];

function boundLine({ lower, upper, unit, symbol }: Variable): string {
  return `0 ${lower / unit} ${upper / unit}${symbol ? `\t# in units of ${unit} ${symbol}` : ""}`;
}

const textOf = (lines: string[]): string => `${lines.join("\n")}\n`;
const longest = (names: string[]): number =>
  names.reduce((most, name) => Math.max(most, new TextEncoder().encode(name).length), 0);

export function writeNl(model: Minlp): ExportedModel {
  const groups = groupsOf(model);
  const columns = groups.flat();
  const places: Places = new Map(columns.map((variable, k) => [variable, k]));
  const nonlinearRows = model.rows.filter(isNonlinear);
  const rows = nonlinearRows.concat(model.rows.filter((row) => !isNonlinear(row)));
  const jacobian = rows.map(({ body }) => gradientOf(body, places));
  const gradient = gradientOf(model.objective, places);
  const counts = columns.map(() => 0);
  for (const entries of jacobian) for (const [place] of entries) counts[place]++;
  let nonzeros = 0;
  const columnEnds = counts.map((count) => `${(nonzeros += count)}`);
  const columnNames = columns.map(({ name }) => name);
  const rowNames = [...rows.map(({ name }) => name), OBJECTIVE_NAME];
  const equations = rows.filter(({ isEquation }) => isEquation).length;

  const lines = [
    "g3 1 1 0\t# written by swipt-d2d",
    ` ${columns.length} ${rows.length} 1 0 ${equations}\t# variables, constraints, objectives, ranges, equations`,
    ` ${nonlinearRows.length} 0\t# nonlinear constraints, objectives`,
    " 0 0\t# network constraints",
    ` ${groups[0].length} 0 0\t# nonlinear variables in constraints, objectives, both`,
    " 0 0 0 1\t# network variables, functions, arithmetic, flags",
    ` ${groups[2].length} 0 0 0 0\t# binary variables, and other kinds of integer`,
    ` ${nonzeros} ${gradient.length}\t# nonzeros in the Jacobian, the gradient`,
    ` ${longest(rowNames)} ${longest(columnNames)}\t# longest names of constraints, variables`,
    " 0 0 0 0 0\t# common expressions",
    ...rows.map(({ body: { calls } }, k) => `C${k}\n${treeOf({ constant: 0, terms: new Map(), calls }, places)}`),
    `O0 1\nn${model.objective.constant}`,
    ...(rows.length > 0 ? ["r"] : []),
    ...rows.map(({ body, isEquation }) => `${isEquation ? 4 : 1} ${-body.constant}`),
    "b",
    ...columns.map(boundLine),
    `k${columns.length - 1}`,
    ...columnEnds.slice(0, -1),
    ...jacobian.flatMap((entries, k) => gradientSegment(`J${k}`, entries)),
    ...gradientSegment("G0", gradient),
  ];
  return { nl: textOf(lines), col: textOf(columnNames), row: textOf(rowNames) };
}
