import { Ints, Reals } from "../math/arrays";
import { Model } from "../model/model";
import { ROW_KINDS, Rows } from "../model/rows";
import { Terms } from "./terms";

/** Solves H x = rhs for the H of `Terms`, on the rows that are free; x is given on the others. */
export abstract class System {
  readonly diagonal: Rows;
  /** 1 for a row to solve for. After `assemble`, rows may leave this set but not join it. */
  readonly free: Ints;

  constructor(
    protected model: Model,
    readonly terms: Terms,
  ) {
    this.diagonal = new Rows(model.pairStride);
    this.free = Ints.zeros(ROW_KINDS * model.pairStride);
  }

  /** What assembling and solving cost, in links priced. */
  abstract get work(): i32;

  /** Reads the terms. x must be 0 on the rows that are not free now. */
  abstract assemble(): void;

  abstract solve(rhs: Reals, x: Rows): void;
}
