import { Reals } from "../math/arrays";
import { factor, substitute } from "../math/cholesky";
import { larger, square } from "../math/scalar";
import { IDLE } from "../model/allocation";
import { Model } from "../model/model";
import { ROW_KINDS, Rows } from "../model/rows";
import * as tuning from "../tuning";
import { System } from "./system";
import { Term, Terms } from "./terms";

const BLOCK = ROW_KINDS * ROW_KINDS;

/**
 * Conjugate gradients that never form H: a product costs O(NC ND). The preconditioner is each pair's own 4 x 4 block,
 * with what the pair hears of every user's moves on its harvest diagonal.
 */
export class IterativeSystem extends System {
  private blocks: Reals;
  private factored: Reals;
  private inversePivots: Reals;
  private own: Reals;
  private userWeight: Reals;
  private heard: Reals;
  private silence: Reals;
  private coefficients: Reals;
  private residual: Rows;
  private preconditioned: Rows;
  private direction: Rows;
  private product: Rows;

  /** `accuracy` is the relative residual to stop at. */
  constructor(
    model: Model,
    terms: Terms,
    private accuracy: f64,
  ) {
    super(model, terms);
    this.blocks = Reals.zeros(BLOCK * model.pairCount);
    this.factored = Reals.zeros(BLOCK * model.pairCount);
    this.inversePivots = Reals.zeros(ROW_KINDS * model.pairCount);
    this.own = Reals.zeros(ROW_KINDS);
    this.userWeight = Reals.zeros(model.channelCount);
    this.silence = Reals.zeros(model.pairCount);
    this.heard = Reals.zeros(model.pairCount);
    this.coefficients = Reals.zeros(model.channelCount + model.pairCount + 1);
    this.residual = new Rows(model.pairStride);
    this.preconditioned = new Rows(model.pairStride);
    this.direction = new Rows(model.pairStride);
    this.product = new Rows(model.pairStride);
  }

  get work(): i32 {
    return this.model.pairCount * (this.model.channelCount + this.model.pairCount);
  }

  assemble(): void {
    const model = this.model;
    const terms = this.terms;
    this.blocks.fill(0, BLOCK * model.pairCount);
    this.userWeight.fill(0, model.channelCount);
    for (let k = 0; k < terms.count; k++) {
      const term = terms.terms[k];
      this.userWeight[term.channel] += term.weight * square(term.q);
      this.gatherOwn(term);
      this.addOwnToBlock(term.pair, term.weight);
    }
    for (let g = 0; g < terms.groupCount; g++) {
      const group = terms.groups[g];
      for (let k = group.start; k < group.end; k++) {
        const term = terms.terms[k];
        if (group.weight > 0) this.userWeight[term.channel] += group.weight * square(term.q);
        this.gatherOwn(term);
        if (k + 1 == group.end || terms.terms[k + 1].pair != term.pair) this.addOwnToBlock(term.pair, group.weight);
      }
    }
    const heard = this.heard;
    heard.fill(0, model.pairCount);
    for (let j = 0; j < model.channelCount; j++) this.userWeight[j] = larger(0, this.userWeight[j]);
    model.single.addHarvests(this.userWeight, this.silence, heard, true);
    for (let i = 0; i < model.pairCount; i++) this.blocks[i * BLOCK] += heard[i];
  }

  @inline private gatherOwn(term: Term): void {
    const own = this.own;
    own[0] += term.own;
    own[1] -= term.power;
    own[2] += term.rate;
    own[3] += term.count;
  }

  @inline private addOwnToBlock(i: i32, weight: f64): void {
    const own = this.own;
    if (i != IDLE) {
      for (let r = 0; r < ROW_KINDS; r++) {
        this.blocks.from(i * BLOCK + r * ROW_KINDS).addScaled(weight * own[r], own, ROW_KINDS);
      }
    }
    own.fill(0, ROW_KINDS);
  }

  /** A product without the energy between pairs costs only O(terms), and usually leaves little for the true H to do. */
  solve(rhs: Reals, x: Rows): void {
    this.factorBlocks();
    for (let k = 0; k < x.size; k++) if (this.free[k]) x.all[k] = 0;
    const norm = this.findResidual(rhs, x, true);
    const goal = square(this.accuracy) * norm;
    this.iterate(x, norm, 0.25 * goal, true);
    this.iterate(x, this.findResidual(rhs, x, false), goal, false);
  }

  /** Returns the residual's squared norm under the preconditioner. */
  private findResidual(rhs: Reals, x: Rows, ownOnly: bool): f64 {
    this.multiply(x, ownOnly);
    for (let k = 0; k < x.size; k++) this.residual.all[k] = this.free[k] ? rhs[k] - this.product.all[k] : 0;
    return this.precondition();
  }

  private iterate(x: Rows, norm: f64, goal: f64, ownOnly: bool): void {
    const size = x.size;
    const residual = this.residual.all;
    const preconditioned = this.preconditioned.all;
    const direction = this.direction.all;
    const product = this.product.all;
    direction.copy(preconditioned, size);
    for (let iteration = 0; iteration < tuning.MOST_GRADIENT_STEPS && norm > goal; iteration++) {
      this.multiply(this.direction, ownOnly);
      const curvature = direction.dot(product, size);
      if (!(curvature > 0)) break;
      x.all.addScaled(norm / curvature, direction, size);
      residual.addScaled(-norm / curvature, product, size);
      const previous = norm;
      norm = this.precondition();
      for (let k = 0; k < size; k++) direction[k] = preconditioned[k] + (norm / previous) * direction[k];
    }
  }

  private factorBlocks(): void {
    const stride = this.model.pairStride;
    for (let i = 0; i < this.model.pairCount; i++) {
      const block = this.factored.from(i * BLOCK);
      for (let r = 0; r < ROW_KINDS; r++) {
        const free = this.free[r * stride + i];
        for (let c = 0; c < ROW_KINDS; c++) {
          const entry = r * ROW_KINDS + c;
          block[entry] = free && this.free[c * stride + i] ? this.blocks[i * BLOCK + entry] : 0;
        }
        block[r * ROW_KINDS + r] += free ? this.diagonal.all[r * stride + i] : 1;
      }
      factor(block, ROW_KINDS, ROW_KINDS, this.inversePivots.from(i * ROW_KINDS));
    }
  }

  /** Applies the preconditioner to the residual, and returns their dot product. */
  private precondition(): f64 {
    const stride = this.model.pairStride;
    const own = this.own;
    for (let i = 0; i < this.model.pairCount; i++) {
      for (let r = 0; r < ROW_KINDS; r++) own[r] = this.residual.all[r * stride + i];
      substitute(this.factored.from(i * BLOCK), ROW_KINDS, ROW_KINDS, this.inversePivots.from(i * ROW_KINDS), own);
      for (let r = 0; r < ROW_KINDS; r++) this.preconditioned.all[r * stride + i] = own[r];
    }
    own.fill(0, ROW_KINDS);
    return this.residual.all.dot(this.preconditioned.all, this.residual.size);
  }

  /** product = H x, on the free rows. With `ownOnly`, the diagonal stands for the energy between pairs. */
  private multiply(x: Rows, ownOnly: bool): void {
    const terms = this.terms;
    const product = this.product.all;
    terms.project(x, ownOnly);
    for (let g = 0; g < terms.groupCount; g++) {
      const group = terms.groups[g];
      let sum: f64 = 0;
      for (let k = group.start; k < group.end; k++) sum += terms.terms[k].scalar;
      this.coefficients[g] = group.weight * sum;
    }
    for (let k = 0; k < terms.count; k++) terms.terms[k].scalar *= terms.terms[k].weight;
    for (let g = 0; g < terms.groupCount; g++) {
      const group = terms.groups[g];
      for (let k = group.start; k < group.end; k++) terms.terms[k].scalar += this.coefficients[g];
    }
    for (let k = 0; k < x.size; k++) product[k] = this.diagonal.all[k] * x.all[k];
    terms.combine(this.product, ownOnly);
    for (let i = 0; ownOnly && i < this.model.pairCount; i++) product[i] += this.heard[i] * x.harvest[i];
    for (let k = 0; k < x.size; k++) if (!this.free[k]) product[k] = 0;
  }
}
