// The kinds of cell in a soak: what a seed draws, how it is checked, and what is reported.
import type { Allocation } from "../problem/allocation.js";
import type { AnyInstance } from "../problem/instance.js";
import type { Solver } from "../solver.js";
import { crossCheck, soakCell } from "./cross-check.js";
import { plantedCell } from "./planted-cell.js";
import { relaxedPair } from "./relaxed-pair.js";
import { Shortfalls } from "./shortfalls.js";

/** A relaxed cell's value counts as lower when it falls by more than this share. */
const NOTABLE_FALL = 0.02;

export interface SoakedSolver extends Solver {
  /** A solver that checks its proofs against a known solution hears of each planted one. */
  learn?(cell: AnyInstance, allocation: Allocation): void;
}

export interface Kind {
  /** What one seed draws, in the plural. */
  noun: string;
  /** An instance, or a list of them. */
  draw(seed: number): unknown;
  /** Gives the faults. A poor answer is no fault, and is counted for `report`. */
  check(solver: SoakedSolver, seed: number): string[];
  report(): string[];
}

function small(): Kind {
  let [infeasible, notFound, unproved] = [0, 0, 0];
  return {
    noun: "cells",
    draw: soakCell,
    check(solver, seed) {
      const { dual, exact, faults } = crossCheck(solver, soakCell(seed), seed);
      infeasible += Number(exact.status === "infeasible");
      unproved += Number(exact.status === "feasible" || exact.status === "not-found");
      notFound += Number(dual.status === "not-found");
      return faults;
    },
    report: () => [
      `${infeasible} were proved infeasible; dual ended not-found on ${notFound}; exact was cut short on ${unproved}`,
    ],
  };
}

function planted(): Kind {
  const missed = new Shortfalls();
  return {
    noun: "planted cells",
    draw: (seed) => plantedCell(seed).cell,
    check(solver, seed) {
      const { cell, allocation, value, size } = plantedCell(seed);
      solver.learn?.(cell, allocation);
      const { dual, faults } = crossCheck(solver, cell, seed, { method: "the planted allocation", allocation, value });
      missed.add(size.name, seed, !dual.allocation);
      return faults;
    },
    report: () => missed.lines("dual found nothing"),
  };
}

function relaxed(): Kind {
  const lowered = new Shortfalls();
  return {
    noun: "relaxed pairs",
    draw(seed) {
      const pair = relaxedPair(seed);
      return [pair.tight, pair.relaxed];
    },
    check(solver, seed) {
      const pair = relaxedPair(seed);
      solver.learn?.(pair.tight, pair.planted.allocation);
      const tight = crossCheck(solver, pair.tight, seed, { value: pair.planted.value });
      const loose = crossCheck(solver, pair.relaxed, seed, { value: tight.reached });
      const [before, after] = [tight.dual.value, loose.dual.value];
      if (before !== null) lowered.add(pair.relaxation, seed, after === null || after < (1 - NOTABLE_FALL) * before);
      return [...tight.faults, ...loose.faults.map((fault) => `with ${pair.relaxation}, ${fault}`)];
    },
    report: () =>
      lowered.lines(`where dual solved the tighter cell, relaxing lowered its value by over ${100 * NOTABLE_FALL}%`),
  };
}

/** Each call starts a new count. */
export const KINDS = { small, planted, relaxed };
export type KindName = keyof typeof KINDS;
