// A MINLP as data, with no radio in it. Expressions are in true units; a solver sees each variable over its `unit`.
import { type LinearRow, PackedRows } from "./rows.js";

export interface Variable {
  name: string;
  lower: number;
  upper: number;
  unit: number;
  /** Of the unit, such as W. */
  symbol?: string;
  isBinary?: boolean;
}

export interface Call {
  operator: "product" | "quotient" | "power" | "log" | "exp";
  operands: Expression[];
}

/** A constant, plus multiples of variables, plus multiples of nonlinear calls. */
export interface Expression {
  constant: number;
  terms: Map<Variable, number>;
  calls: [factor: number, call: Call][];
}

export type Operand = Expression | number;

export type Row = LinearRow<Variable> & { calls?: Expression["calls"] };

export function sum(parts: readonly Operand[], factor = 1): Expression {
  const total: Expression = { constant: 0, terms: new Map(), calls: [] };
  if (factor === 0) return total;
  for (const part of parts) {
    total.constant += factor * (typeof part === "number" ? part : part.constant);
    if (typeof part === "number") continue;
    for (const [variable, own] of part.terms)
      total.terms.set(variable, (total.terms.get(variable) ?? 0) + factor * own);
    for (const [own, call] of part.calls) total.calls.push([factor * own, call]);
  }
  return total;
}

export const plus = (...parts: Operand[]): Expression => sum(parts);
export const times = (factor: number, part: Operand): Expression => sum([part], factor);
export const minus = (left: Operand, right: Operand): Expression => plus(left, times(-1, right));
export const isConstant = ({ terms, calls }: Expression): boolean => terms.size === 0 && calls.length === 0;

function call(operator: Call["operator"], fold: (...values: number[]) => number, ...given: Operand[]): Expression {
  const operands = given.map((operand) => plus(operand));
  if (operands.every(isConstant)) return plus(fold(...operands.map(({ constant }) => constant)));
  return { constant: 0, terms: new Map(), calls: [[1, { operator, operands }]] };
}

export const log = (operand: Operand): Expression => call("log", Math.log, operand);
export const exp = (operand: Operand): Expression => call("exp", Math.exp, operand);
export const quotient = (above: Operand, below: Operand): Expression => call("quotient", (a, b) => a / b, above, below);
export const power = (base: Expression, exponent: number): Expression =>
  exponent === 1 ? base : call("power", (a, b) => Math.exp(b * Math.log(a)), base, exponent);

export function product(left: Expression, right: Expression): Expression {
  if (isConstant(left)) return times(left.constant, right);
  return isConstant(right) ? times(right.constant, left) : call("product", (a, b) => a * b, left, right);
}

/** The least and the largest value of a linear expression, within its variables' bounds. */
export function rangeOf({ constant, terms }: Expression): [least: number, most: number] {
  let [least, most] = [constant, constant];
  for (const [{ lower, upper }, factor] of terms) {
    least += factor * (factor > 0 ? lower : upper);
    most += factor * (factor > 0 ? upper : lower);
  }
  return [least, most];
}

export const leastOf = (linear: Expression): number => rangeOf(linear)[0];
export const mostOf = (linear: Expression): number => rangeOf(linear)[1];

/** Solvers have absolute tolerances near 1e-6, so a scaled value should stay within this factor of 1. */
export const WELL_SCALED = 1e3;

/** A unit for a quantity that matters from `least` to `most`: their geometric mean, but never far under `most`. */
export const unitFor = (least: number, most: number): number =>
  Math.max(Math.sqrt(Math.min(least, most) * most), most / WELL_SCALED);

/** The logarithm of a positive linear expression, whose argument is scaled to lie around 1. */
export function scaledLog(linear: Expression): Expression {
  const [least, most] = rangeOf(linear);
  const unit = Math.min(Math.sqrt(least * most), least * WELL_SCALED);
  return plus(log(times(1 / unit, linear)), Math.log(unit));
}

export class Minlp {
  readonly variables: Variable[] = [];
  readonly nonlinearRows: Required<Row>[] = [];
  private readonly linearRows = new PackedRows<Variable>();
  /** A local solver starts these at their unit, and the others at 0, or else at the nearest bound. */
  readonly started = new Set<Variable>();
  /** Linear, and maximised. */
  objective = plus();

  /** A range of one point gives a constant. */
  variable(name: string, lower: number, upper: number, unit = upper, symbol?: string): Expression {
    return lower < upper ? this.add({ name, lower, upper, unit, symbol }) : plus(upper);
  }

  binary(name: string): Expression {
    return this.add({ name, lower: 0, upper: 1, unit: 1, isBinary: true });
  }

  startAtUnit({ terms }: Expression): void {
    for (const variable of terms.keys()) this.started.add(variable);
  }

  /** left <= right. The row is divided by `scale`, so a solver's tolerance is a share of that. */
  atMost(name: string, left: Operand, right: Operand, scale = 1): void {
    const body = times(1 / scale, minus(left, right));
    if (body.calls.length > 0 || mostOf(body) > ROUNDING) this.addRow(name, body, false);
  }

  equal(name: string, left: Operand, right: Operand, scale = 1): void {
    this.addRow(name, times(1 / scale, minus(left, right)), true);
  }

  /** The nonlinear ones first. */
  *rows(): Generator<Row> {
    yield* this.nonlinearRows;
    yield* this.linearRows;
  }

  private addRow(name: string, { constant, terms, calls }: Expression, isEquation: boolean): void {
    if (calls.length > 0) this.nonlinearRows.push({ name, isEquation, constant, terms, calls });
    else this.linearRows.push({ name, isEquation, constant, terms });
  }

  private add(variable: Variable): Expression {
    this.variables.push(variable);
    return { constant: 0, terms: new Map([[variable, 1]]), calls: [] };
  }
}

/** A limit that is passed by this share has only met rounding error. */
export const ROUNDING = 1e-12;
