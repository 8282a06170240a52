import { session } from "../session";

export function startLayer(): void {
  session.layer.start();
}

export function restartLayer(): void {
  session.layer.restart();
}

export function limitCount(pair: i32, least: i32, most: i32): void {
  session.layer.master.milp.least[pair] = least;
  session.layer.master.milp.most[pair] = most;
}

export function setTotal(count: i32): void {
  session.layer.master.milp.total = count;
}

export function currentCount(pair: i32): i32 {
  return session.layer.count(pair);
}

export function raisePenalty(): void {
  session.layer.raisePenalty();
}

export function convexify(): void {
  session.layer.convexify();
}

export function holdLinks(): void {
  session.layer.holdLinks();
}

export function addFirstCut(): void {
  session.layer.addFirstCut();
}

export function addCut(): bool {
  return session.layer.addCut();
}

export function solveMaster(cutoff: f64, gap: f64, nodeLimit: i32): f64 {
  return session.layer.master.solve(cutoff, gap, nodeLimit);
}

export function solveNlp(fromMaster: bool): f64 {
  return session.layer.solveNlp(fromMaster);
}

export function keepNlp(place: i32): void {
  session.layer.kept[place].copy(session.layer.last);
}

export function judge(): f64 {
  return session.layer.judge(session.exclusive.incumbent);
}

export function currentSumRate(): f64 {
  return session.layer.current.point.sumRate;
}

export function costOfFloors(): f64 {
  return session.layer.costOfFloors();
}

export function keep(place: i32): void {
  session.layer.kept[place].copy(session.layer.current);
}

export function resume(place: i32): void {
  session.layer.current.copy(session.layer.kept[place]);
}

export function reportLayerFloors(): void {
  session.exclusive.reportBindingFloors(session.layer.current.multipliers);
}

export function nlpSteps(): i32 {
  return session.layer.solver.iterations;
}

export function masterNodes(): i32 {
  return session.layer.master.nodes;
}

export function masterColumns(): i32 {
  return session.layer.master.columns;
}
