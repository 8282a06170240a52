import { Ints, Reals } from "../math/arrays";
import { factor, substitute } from "../math/cholesky";
import { mul, mulAdd, splat } from "../math/simd";
import { IDLE } from "../model/allocation";
import { Model } from "../model/model";
import { ROW_KINDS, Rows } from "../model/rows";
import { System } from "./system";
import { Group, Term, Terms } from "./terms";

/** Forms H, in O(NC ND^2), and factors it, in O(ND^3). */
export class DenseSystem extends System {
  /** The lower triangle of H, over all harvest rows and then the other free rows. */
  private matrix: Reals;
  private size: i32 = 0;
  private stride: i32;
  /** Each row's place in `matrix`, or -1. */
  private place: Ints;
  /** Row i: the i-th unit vector. */
  private identity: Reals;
  /** The harvest part of one term's g, and the whole of a group's. */
  private energy: Reals;
  private sum: Reals;
  /** The system on the rows that are still free. */
  private chosen: Ints;
  private factored: Reals;
  private solution: Reals;

  constructor(model: Model, terms: Terms) {
    super(model, terms);
    const pairs = model.pairStride;
    const stride = ROW_KINDS * pairs;
    this.stride = stride;
    this.matrix = Reals.zeros(stride * stride);
    this.place = Ints.zeros(stride);
    this.identity = Reals.zeros(pairs * pairs);
    this.energy = Reals.zeros(pairs);
    this.sum = Reals.zeros(stride);
    this.chosen = Ints.zeros(stride);
    this.factored = Reals.zeros(stride * stride);
    this.solution = Reals.zeros(stride);
    for (let i = 0; i < pairs; i++) this.identity[i * pairs + i] = 1;
  }

  assemble(): void {
    const pairs = this.model.pairStride;
    let size = 0;
    for (let k = 0; k < this.stride; k++) this.place[k] = k < pairs || this.free[k] ? size++ : -1;
    this.size = size;
    for (let r = 0; r < size; r++) this.matrix.from(r * this.stride).fill(0, r + 1);
    const terms = this.terms;
    for (let k = 0; k < terms.count; k++) if (terms.terms[k].weight != 0) this.addTerm(terms.terms[k]);
    for (let k = 0; k < terms.groupCount; k++) this.addGroup(terms.groups[k]);
  }

  /** Sets `energy` to the harvest part of g. */
  @inline private spread(term: Term): void {
    const model = this.model;
    const pairs = model.pairStride;
    const i = max(term.pair, 0);
    const fromUser = model.fromUser(term.channel);
    const fromPair = model.fromPair(i);
    const unit = this.identity.from(i * pairs);
    for (let r = 0; r < pairs; r += 2) {
      const received = mulAdd(splat(term.q), fromUser.two(r), mul(splat(term.emitted), fromPair.two(r)));
      this.energy.setTwo(r, mulAdd(received, model.inverseInput.two(r), mul(splat(term.own), unit.two(r))));
    }
  }

  private addTerm(term: Term): void {
    const pairs = this.model.pairStride;
    const matrix = this.matrix;
    const stride = this.stride;
    const energy = this.energy;
    const weight = term.weight;
    this.spread(term);
    for (let r = 0, count = this.model.pairCount; r < count; r++) {
      matrix.from(r * stride).addScaled(weight * energy[r], energy, r + 1);
    }
    if (term.pair == IDLE) return;
    const budget = this.place[pairs + term.pair];
    const rate = this.place[2 * pairs + term.pair];
    const count = this.place[3 * pairs + term.pair];
    if (budget >= 0) this.addOwnRow(budget, -weight * term.power, term, budget, -1, -1);
    if (rate >= 0) this.addOwnRow(rate, weight * term.rate, term, budget, rate, -1);
    if (count >= 0) this.addOwnRow(count, weight * term.count, term, budget, rate, count);
  }

  /** Adds factor x g to one of the pair's own rows, at the harvest columns and at the own columns given. */
  @inline private addOwnRow(place: i32, factor: f64, term: Term, budget: i32, rate: i32, count: i32): void {
    const row = this.matrix.from(place * this.stride);
    row.addScaled(factor, this.energy, this.model.pairStride);
    if (budget >= 0) row[budget] -= factor * term.power;
    if (rate >= 0) row[rate] += factor * term.rate;
    if (count >= 0) row[count] += factor * term.count;
  }

  private addGroup(group: Group): void {
    const pairs = this.model.pairStride;
    const sum = this.sum;
    sum.fill(0, this.size);
    for (let k = group.start; k < group.end; k++) {
      const term = this.terms.terms[k];
      this.spread(term);
      sum.addScaled(1, this.energy, pairs);
      if (term.pair == IDLE) continue;
      this.addToSum(pairs + term.pair, -term.power);
      this.addToSum(2 * pairs + term.pair, term.rate);
      this.addToSum(3 * pairs + term.pair, term.count);
    }
    for (let r = 0, size = this.size; r < size; r++) {
      if (sum[r] != 0) this.matrix.from(r * this.stride).addScaled(group.weight * sum[r], sum, r + 1);
    }
  }

  @inline private addToSum(row: i32, value: f64): void {
    if (this.place[row] >= 0) this.sum[this.place[row]] += value;
  }

  solve(rhs: Reals, x: Rows): void {
    const stride = this.stride;
    const chosen = this.chosen;
    const place = this.place;
    const solution = this.solution;
    let size = 0;
    for (let k = 0; k < stride; k++) if (this.free[k]) chosen[size++] = k;
    for (let r = 0; r < size; r++) {
      const source = this.matrix.from(place[chosen[r]] * stride);
      const target = this.factored.from(r * stride);
      for (let c = 0; c <= r; c++) target[c] = source[place[chosen[c]]];
      target[r] += this.diagonal.all[chosen[r]];
      solution[r] = rhs[chosen[r]];
    }
    for (let k = 0; k < stride; k++) {
      if (this.free[k] || x.all[k] == 0) continue;
      for (let r = 0; r < size; r++) {
        const other = place[chosen[r]];
        solution[r] -= x.all[k] * this.matrix[max(other, place[k]) * stride + min(other, place[k])];
      }
    }
    factor(this.factored, size, stride);
    substitute(this.factored, size, stride, solution);
    for (let r = 0; r < size; r++) x.all[chosen[r]] = solution[r];
  }
}
