// How a column's powers answer a change of its terms, given the sides of its polygon that it lies on.
import { larger, square } from "../../math/scalar";
import { LinkPrices } from "../pricing/link-prices";
import * as tuning from "../../tuning";
import { Column } from "./relaxed-assignment";

/** A point within this factor of a side is held there. */
const ON_SIDE: f64 = 1 + 1e-6;

@inline
export function isOnFloor(prices: LinkPrices, column: Column): bool {
  const terms = prices.pairs[column.pair];
  return column.link.a * column.p <= ON_SIDE * terms.gamma * (column.link.h * column.q + terms.sFloor);
}

/** dq / dp as p moves: 0 at a limit of q, and otherwise what keeps the user's SINR. */
@inline
export function userSlope(prices: LinkPrices, column: Column): f64 {
  const link = column.link;
  if (column.q * ON_SIDE >= link.qHigh || column.q <= ON_SIDE * link.qLow) return 0;
  if (!prices.model.weighsUsers) return link.u;
  const b = prices.model.link(column.pair, link.channel).b;
  return (column.q * b) / (b * column.p + 1);
}

/** Whether p can move: it is at neither of its limits, and the user's floor has not met q's cap. */
@inline
export function isFree(prices: LinkPrices, column: Column): bool {
  return column.p * ON_SIDE < column.link.pMax && !isOnFloor(prices, column);
}

/** Minus the second derivative, along that slope, of the rates' worth; `rateBend` is the pair's part. */
@inline
export function bendWithUser(prices: LinkPrices, column: Column, slope: f64, rateBend: f64): f64 {
  const model = prices.model;
  const j = column.link.channel;
  if (slope != 0 || model.userWeight[j] == 0) return rateBend;
  const b = model.link(column.pair, j).b;
  const B = b * column.p + 1;
  const userBend = model.userWeight[j] * (square(b / (B + model.uplink[j] * column.q)) - square(b / B));
  return larger(rateBend + userBend, tuning.LEAST_BEND * rateBend);
}
