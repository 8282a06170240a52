// One pair a channel, for the tree search. A node is a domain, with multipliers to start from. It is bounded by
// Lagrangian relaxation: Newton's method minimises a smoothed dual function, and the proof evaluates the true one there.
import { NEGLIGIBLE } from "../allowances";
import { Incumbent } from "../decomposition/incumbent";
import { PosedProblem } from "../decomposition/posed-problem";
import { Solver } from "../decomposition/solver";
import { Reals } from "../math/arrays";
import { clamp, larger, smaller, square } from "../math/scalar";
import { Model } from "../model/model";
import { Rows } from "../model/rows";
import { Objective } from "../objective/objective";
import { Branching, SearchProblem, TreeSearch } from "../solvers/tree-search";
import { WorkLimit } from "../solvers/work-limit";
import * as tuning from "../tuning";
import { BranchingRule } from "./branching/branching";
import { Decision, Variable } from "./branching/decision";
import { Domain } from "./domain";
import { DualPoint } from "./dual-point";
import { Polish } from "./local/polish";
import { Bound } from "./proof/bound";
import { FirstGuess } from "./relaxation/first-guess";
import { Minimiser } from "./relaxation/minimiser";
import { Relaxation } from "./relaxation/relaxation";
import { RateModel } from "./rounding/rate-model";
import { Rounding } from "./rounding/rounding";

/** An open node's state is the decision that makes it, and then its parent's domain and dual point. */
const DECISION_BYTES: usize = (offsetof<Decision>() + 15) & ~15;

@inline
function parentIn(state: usize): Reals {
  return changetype<Reals>(state + DECISION_BYTES);
}

export class Exclusive extends SearchProblem implements Solver {
  readonly domain: Domain;
  readonly point: DualPoint;
  readonly relaxation: Relaxation;
  readonly objective: Objective;
  readonly incumbent: Incumbent;
  private model: Model;
  private work: WorkLimit;
  private tree: TreeSearch = changetype<TreeSearch>(0);
  private polisher: Polish;
  private guess: FirstGuess;
  private minimiser: Minimiser;
  private proof: Bound;
  private rounding: Rounding;
  private rule: BranchingRule;
  /** At this node: the smoothing, how often it has been bounded again, and whether a rounding has been polished. */
  private tau: f64 = 0;
  private rounds: i32 = 0;
  private polished: bool = false;
  /** Whether the root's multipliers have been found, and wait for their proof. */
  private awaitsProof: bool = false;
  private isExhaustive: bool = false;
  /** The work that rounding and polishing have taken since the presolve, and the work done before it. */
  private roundingWork: f64 = 0;
  private earlierWork: f64 = 0;
  /** The values that the proof and the relaxation gave the root. */
  private rootBound: f64 = 0;
  private rootEstimate: f64 = 0;
  /** The highest that the rate model, or the polish, has valued a feasible rounding. */
  private bestEstimate: f64 = -Infinity;

  constructor(private posed: PosedProblem) {
    super();
    const model = posed.model;
    const objective = posed.objective;
    const work = posed.work;
    const domain = new Domain(model);
    const point = new DualPoint(model);
    const relaxation = new Relaxation(model, objective, domain, point, work);
    const rates = new RateModel(relaxation);
    this.domain = domain;
    this.point = point;
    this.relaxation = relaxation;
    this.model = model;
    this.objective = objective;
    this.work = work;
    this.incumbent = posed.incumbent;
    this.polisher = new Polish(model, objective, posed.incumbent, work);
    this.minimiser = new Minimiser(relaxation, work);
    this.proof = new Bound(model, objective, work);
    this.rounding = new Rounding(relaxation, rates);
    this.rule = new BranchingRule(relaxation, rates);
    this.guess = new FirstGuess(model, objective, domain);
    this.tree = new TreeSearch(this, DECISION_BYTES + ((<usize>(domain.size + point.size)) << 3), posed.status, work);
  }

  start(): void {
    const objective = this.objective;
    this.domain.adopt(this.posed.presolve, this.posed.restriction);
    this.guess.make(this.point);
    this.polisher.adopt(this.domain.splits);
    this.negligible = NEGLIGIBLE * objective.unit;
    // A fair objective's score has no floor at 0.
    this.leastValue = larger(this.posed.presolve.leastValue, objective.isFair ? this.negligible : 0);
    // With more pairs, a channel's best columns lie closer together.
    this.startNode((tuning.FIRST_TAU * objective.unit) / larger(1, sqrt(sqrt(<f64>this.model.pairCount / 5))));
    this.roundingWork = 0;
    this.bestEstimate = -Infinity;
    this.earlierWork = this.work.done;
    this.awaitsProof = this.isExhaustive = false;
  }

  startFromCandidate(): void {
    const solver = this.polisher.solver;
    if (!this.polisher.run(this.point.multipliers)) return;
    this.point.multipliers.copy(solver.multipliers);
    this.point.t0.copy(this.incumbent.candidate.t, this.model.pairCount);
    solver.readSensitivities(this.point.sensitivity);
    this.minimiser.linearisation.fitDomain();
    this.tau = this.finalTau / tuning.COOLING;
  }

  /** Rounds the root's relaxation, unless that is too low to hold an allocation. */
  findAllocation(): void {
    const cutoff = larger(this.leastValue, this.posed.status.value);
    this.relaxRoot(cutoff);
    if (!this.work.expired && this.relaxation.hardValue >= this.scoreOf(cutoff) - this.tau) this.round(cutoff);
  }

  private relaxRoot(cutoff: f64): void {
    this.tau = this.minimiser.cool(this.tau, this.finalTau, cutoff);
    this.minimiser.settle(this.tau, this.scoreOf(cutoff) - this.tau, tuning.ROOT_LOOSENESS, true);
    this.relaxation.assignment.priceChannels();
    this.awaitsProof = true;
  }

  boundRoot(gap: f64): void {
    if (!this.awaitsProof) this.relaxRoot(this.leastValue);
    this.tree.boundRoot();
  }

  /** A search to the end meets good allocations at its leaves, so it rounds less on the way. */
  search(gap: f64, budget: f64): bool {
    this.isExhaustive = budget == Infinity;
    return this.tree.run(gap, budget);
  }

  private get finalTau(): f64 {
    return tuning.FINAL_TAU * this.objective.unit;
  }

  @inline private scoreOf(value: f64): f64 {
    return this.objective.scoreOf(value, this.point.multipliers);
  }

  bound(cutoff: f64): f64 {
    const relaxation = this.relaxation;
    const atRoot = this.awaitsProof;
    this.awaitsProof = false;
    if (!atRoot && this.incumbent.exists) this.objective.aim(this.point.multipliers, cutoff);
    const looseness = atRoot ? tuning.ROOT_LOOSENESS : this.closeness;
    // The proof lies above the relaxation. Where that falls under the cutoff and the proof does not, it must fall further.
    let bound = Infinity;
    for (let push = 0, depth = this.tau; push < tuning.MOST_PUSHES && bound >= cutoff; push++) {
      const goal = this.scoreOf(cutoff) - depth;
      if (push > 0 || !atRoot) {
        this.minimiser.settle(this.tau, goal, looseness, atRoot);
        relaxation.assignment.priceChannels();
      }
      if (this.work.expired) return bound;
      bound = smaller(bound, this.prove(cutoff, !atRoot && this.incumbent.exists));
      if (relaxation.hardValue >= goal) break;
      depth = 2 * larger(depth, this.proof.score - relaxation.hardValue);
    }
    if (atRoot) {
      this.rootBound = bound;
      this.rootEstimate = this.objective.valueOf(relaxation.hardValue, this.point.multipliers);
    }
    if (bound < cutoff && !this.incumbent.exists) this.reportBindingFloors(this.point.multipliers);
    return bound;
  }

  /** A floor that is only just out of reach shows only at close multipliers. It is suspected if nothing else is found. */
  private get closeness(): f64 {
    return (this.incumbent.exists ? 1 : tuning.EMPTY_HANDED_LOOSENESS) / <f64>(1 << (2 * max(0, this.rounds - 1)));
  }

  private prove(cutoff: f64, forReduction: bool): f64 {
    const relaxation = this.relaxation;
    const size = this.objective.size(this.objective.valueOf(relaxation.hardValue, this.point.multipliers));
    const lead = smaller(relaxation.hardValue - this.scoreOf(cutoff), tuning.MOST_LEAD * size);
    const tolerance = tuning.PROOF_TOLERANCE * larger(this.tau, abs(lead));
    const bound = this.proof.prove(
      this.domain,
      this.point,
      relaxation.assignment.channelPrices,
      tolerance,
      forReduction,
    );
    return bound < this.posed.presolve.leastValue ? -Infinity : bound;
  }

  /** Notes a dead end, by the multipliers there. */
  reportBindingFloors(multipliers: Rows): void {
    this.posed.conflicts.note(multipliers, this.objective.weights, this.domain.least);
  }

  /** Rounding is a heuristic and gets a share of the work: a larger one where it promises to beat the cutoff. */
  round(cutoff: f64): void {
    const relaxation = this.relaxation;
    const before = this.work.done;
    if (relaxation.value == -Infinity || !relaxation.assignment.exists) return;
    const room = this.incumbent.exists ? relaxation.hardValue - this.scoreOf(cutoff) : this.tau;
    const promising = this.roundingWork > 0 && !this.polished && this.rule.roundingLoss() < room;
    const share = this.isExhaustive
      ? promising
        ? tuning.EXHAUSTIVE_PROMISING_SHARE
        : tuning.EXHAUSTIVE_ROUNDING_SHARE
      : promising
        ? tuning.PROMISING_SHARE
        : tuning.ROUNDING_SHARE;
    if (this.roundingWork > share * (before - this.earlierWork)) return;
    // A rounding that misses a floor is made again, with more weight on the floors.
    for (
      let penaltyFactor: f64 = 1, last = NaN;
      penaltyFactor <= tuning.MOST_PENALTY_FACTOR;
      penaltyFactor *= tuning.ESCALATION
    ) {
      const estimate = this.rounding.round(this.incumbent.candidate, penaltyFactor);
      if (estimate == last) continue;
      last = estimate;
      const worthPolishing = estimate > this.bestEstimate || (promising && penaltyFactor == 1);
      if (worthPolishing ? this.polish(estimate) : estimate > -Infinity) break;
    }
    this.roundingWork += this.work.done - before;
  }

  private polish(estimate: f64): bool {
    const incumbent = this.incumbent;
    const found = this.polisher.run(this.point.multipliers);
    this.polished = true;
    if (found) this.bestEstimate = larger(this.bestEstimate, larger(estimate, incumbent.candidate.value));
    else if (!incumbent.exists) this.reportBindingFloors(this.polisher.solver.multipliers);
    return found;
  }

  reduce(cutoff: f64): bool {
    if (!this.proof.reduce(cutoff, this.domain)) return false;
    this.minimiser.linearisation.fitDomain();
    return true;
  }

  /** Branches only on what the smoothing cannot explain, since sharper multipliers may close the node. */
  branch(cutoff: f64, state: usize): Branching {
    if (this.relaxation.value == -Infinity) return Branching.Leaf;
    const lead = smaller(this.proof.score - this.scoreOf(cutoff), tuning.MOST_EXPLAINED * this.objective.unit);
    const decision = this.rule.choose(this.proof, tuning.UNEXPLAINED * lead);
    const clear = decision.score > tuning.WITHIN_SMOOTHING * this.tau && decision.score >= tuning.UNEXPLAINED * lead;
    // The reduction may have taken the decision itself.
    const divides = decision.divides(this.domain);
    if (!(clear && divides) && this.rounds++ < tuning.MOST_SHARPENINGS) {
      if (!clear) this.tau *= tuning.COOLING;
      return Branching.Again;
    }
    if (!(clear && divides)) this.rule.considerAny(tuning.UNEXPLAINED * lead);
    if (decision.variable == Variable.None) return Branching.Leaf;
    const sibling = changetype<Decision>(state);
    sibling.opposeTo(decision);
    this.domain.save(parentIn(state));
    this.point.save(parentIn(state).from(this.domain.size));
    this.take(decision);
    return Branching.Divided;
  }

  enter(state: usize): void {
    this.domain.load(parentIn(state));
    this.point.load(parentIn(state).from(this.domain.size));
    this.take(changetype<Decision>(state));
  }

  /** Newton's method stalls on sharp multipliers, so each node starts smooth again. */
  private take(decision: Decision): void {
    decision.apply(this.domain);
    this.minimiser.linearisation.fitDomain();
    this.startNode(this.finalTau);
  }

  private startNode(tau: f64): void {
    this.tau = tau;
    this.rounds = 0;
    this.polished = false;
  }

  /** What the proof adds to the relaxation is no sign of a poor rounding, so that part of the gap counts half. */
  budget(gap: f64): f64 {
    const fromProof = clamp((this.rootBound - this.rootEstimate) / (this.rootBound - this.incumbent.best.value), 0, 1);
    const percent = 100 * gap * (1 - 0.5 * fromProof);
    const links = <f64>(this.model.pairCount * this.model.channelCount);
    const work = tuning.WORK_AT_ONE_PERCENT * larger(1, links / tuning.USUAL_LINKS);
    return smaller(work * square(square(percent)), tuning.MOST_WORK + tuning.MOST_WORK_PER_LINK * links);
  }

  passes(): i32 {
    return this.relaxation.passes;
  }

  polishSteps(): i32 {
    return this.polisher.solver.iterations;
  }
}
