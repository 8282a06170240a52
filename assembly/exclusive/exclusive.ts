// One pair a channel, for the tree search. A node is a domain, with multipliers to start from. It is bounded by
// Lagrangian relaxation: Newton's method minimises a smoothed dual function, and the proof evaluates the true one there.
import { Formulation } from "../formulation";
import { Reals } from "../math/arrays";
import { clamp, larger, smaller, square } from "../math/scalar";
import { Model } from "../model/model";
import { Restriction } from "../model/restriction";
import { Rows } from "../model/rows";
import { SubLinks } from "../model/sub-links";
import { Objective } from "../objective/objective";
import { SearchStatus } from "../solvers/search-status";
import { Branching, NEGLIGIBLE } from "../solvers/tree-search";
import { WorkLimit } from "../solvers/work-limit";
import * as tuning from "../tuning";
import { BranchingRule } from "./branching/branching";
import { Decision, Variable } from "./branching/decision";
import { Domain } from "./domain";
import { DualPoint } from "./dual-point";
import { Incumbent } from "./local/incumbent";
import { Bound } from "./proof/bound";
import { Presolve } from "./proof/presolve";
import { FirstGuess } from "./relaxation/first-guess";
import { Minimiser } from "./relaxation/minimiser";
import { Relaxation } from "./relaxation/relaxation";
import { RateModel } from "./rounding/rate-model";
import { Rounding } from "./rounding/rounding";

/** Limits on loops that end by themselves in all but degenerate cells. */
const MOST_PUSHES = 4;
const MOST_ROUNDS = 10;

/** An open node's state is the decision that makes it, and then its parent's domain and dual point. */
const DECISION_BYTES: usize = (offsetof<Decision>() + 15) & ~15;

@inline
function parentIn(state: usize): Reals {
  return changetype<Reals>(state + DECISION_BYTES);
}

export class Exclusive extends Formulation {
  readonly domain: Domain;
  readonly point: DualPoint;
  readonly relaxation: Relaxation;
  readonly incumbent: Incumbent;
  private presolver: Presolve;
  private guess: FirstGuess;
  private minimiser: Minimiser;
  private proof: Bound;
  private rounding: Rounding;
  private rule: BranchingRule;
  /** At this node: the smoothing, how often it has been bounded again, and whether a rounding has been polished. */
  private tau: f64 = 0;
  private rounds: i32 = 0;
  private polished: bool = false;
  /** The work that rounding and polishing have taken since the presolve, and the work done before it. */
  private roundingWork: f64 = 0;
  private earlierWork: f64 = 0;
  /** The values that the proof and the relaxation gave the root. */
  private rootBound: f64 = 0;
  private rootEstimate: f64 = 0;
  /** The highest that the rate model, or the polish, has valued a feasible rounding. */
  private bestEstimate: f64 = -Infinity;

  constructor(
    private model: Model,
    readonly objective: Objective,
    private restriction: Restriction,
    status: SearchStatus,
    private work: WorkLimit,
  ) {
    super(model);
    const domain = new Domain(model);
    const point = new DualPoint(model);
    const relaxation = new Relaxation(model, objective, domain, point, work);
    const rates = new RateModel(relaxation);
    this.domain = domain;
    this.point = point;
    this.relaxation = relaxation;
    this.incumbent = new Incumbent(model, objective, status, work);
    this.minimiser = new Minimiser(relaxation, work);
    this.proof = new Bound(model, objective, work);
    this.rounding = new Rounding(relaxation, rates);
    this.rule = new BranchingRule(relaxation, rates);
    this.guess = new FirstGuess(model, objective, domain);
    this.presolver = new Presolve(model, objective, domain, work);
  }

  presolve(): bool {
    const objective = this.objective;
    const clear = this.presolver.run(this.restriction, this.findings);
    this.ceiling = this.presolver.ceiling;
    this.conflicts.clear();
    if (!clear) return false;
    this.guess.make(this.point);
    this.incumbent.adopt(this.domain.splits);
    this.negligible = NEGLIGIBLE * objective.unit;
    // A fair objective's score has no floor at 0.
    this.leastValue = larger(objective.leastValue, objective.isFair ? this.negligible : 0);
    // With more pairs, a channel's best columns lie closer together.
    this.startNode((tuning.FIRST_TAU * objective.unit) / larger(1, sqrt(sqrt(<f64>this.model.pairCount / 5))));
    this.roundingWork = 0;
    this.bestEstimate = -Infinity;
    this.earlierWork = this.work.done;
    return true;
  }

  offerStart(start: SubLinks): void {
    const incumbent = this.incumbent;
    incumbent.candidate.read(start);
    if (!incumbent.polish(this.point.multipliers)) return;
    this.point.multipliers.copy(incumbent.solver.rows.multipliers);
    this.point.t0.copy(incumbent.candidate.t, this.model.pairCount);
    incumbent.solver.readSensitivities(this.point.sensitivity);
    this.minimiser.linearisation.fitDomain();
    this.tau = this.finalTau / tuning.COOLING;
  }

  private get finalTau(): f64 {
    return tuning.FINAL_TAU * this.objective.unit;
  }

  @inline private scoreOf(value: f64): f64 {
    return this.objective.scoreOf(value, this.point.multipliers);
  }

  bound(cutoff: f64): f64 {
    const relaxation = this.relaxation;
    const atRoot = this.tau > this.finalTau;
    if (atRoot) this.tau = this.minimiser.cool(this.tau, this.finalTau, cutoff);
    else if (this.incumbent.exists) this.objective.aim(this.point.multipliers, cutoff);
    const looseness = atRoot ? tuning.ROOT_LOOSENESS : this.closeness;
    // The proof lies above the relaxation. Where that falls under the cutoff and the proof does not, it must fall further.
    let bound = Infinity;
    for (let push = 0, depth = this.tau; push < MOST_PUSHES && bound >= cutoff; push++) {
      const goal = this.scoreOf(cutoff) - depth;
      this.minimiser.settle(this.tau, goal, looseness, atRoot);
      if (this.work.expired) return bound;
      bound = smaller(bound, this.prove(cutoff));
      if (relaxation.hardValue >= goal) break;
      depth = 2 * larger(depth, this.proof.score - relaxation.hardValue);
    }
    if (atRoot) {
      this.rootBound = bound;
      this.rootEstimate = this.objective.valueOf(relaxation.hardValue, this.point.multipliers);
    }
    if (bound < cutoff && !this.incumbent.exists) this.blame(this.point.multipliers);
    return bound;
  }

  /** A floor that is only just out of reach shows only at close multipliers. It is suspected if nothing else is found. */
  private get closeness(): f64 {
    return (this.incumbent.exists ? 1 : tuning.EMPTY_HANDED_LOOSENESS) / <f64>(1 << (2 * max(0, this.rounds - 1)));
  }

  private prove(cutoff: f64): f64 {
    const relaxation = this.relaxation;
    const size = this.objective.size(this.objective.valueOf(relaxation.hardValue, this.point.multipliers));
    const lead = smaller(relaxation.hardValue - this.scoreOf(cutoff), tuning.MOST_LEAD * size);
    const tolerance = tuning.PROOF_TOLERANCE * larger(this.tau, abs(lead));
    const channelPrices = relaxation.assignment.priceChannels();
    return this.proof.prove(this.domain, this.point, channelPrices, tolerance, this.incumbent.exists);
  }

  /** Notes a dead end, by the multipliers there. */
  blame(multipliers: Rows): void {
    this.conflicts.vote(multipliers, this.objective.weights, this.domain.least);
  }

  /** Rounding is a heuristic and gets a share of the work: a larger one where it promises to beat the cutoff. */
  round(cutoff: f64): void {
    const relaxation = this.relaxation;
    const before = this.work.done;
    if (relaxation.value == -Infinity || !relaxation.assignment.exists) return;
    const room = this.incumbent.exists ? relaxation.hardValue - this.scoreOf(cutoff) : this.tau;
    const promising = this.roundingWork > 0 && !this.polished && this.rule.roundingLoss() < room;
    const share = promising ? tuning.PROMISING_SHARE : tuning.ROUNDING_SHARE;
    if (this.roundingWork > share * (before - this.earlierWork)) return;
    // A rounding that misses a floor is made again, with more weight on the floors.
    for (let insistence: f64 = 1, last = NaN; insistence <= tuning.MOST_INSISTENCE; insistence *= tuning.ESCALATION) {
      const estimate = this.rounding.round(this.incumbent.candidate, insistence);
      if (estimate == last) continue;
      last = estimate;
      const worthPolishing = estimate > this.bestEstimate || (promising && insistence == 1);
      if (worthPolishing ? this.polish(estimate) : estimate > -Infinity) break;
    }
    this.roundingWork += this.work.done - before;
  }

  private polish(estimate: f64): bool {
    const incumbent = this.incumbent;
    const found = incumbent.polish(this.point.multipliers);
    this.polished = true;
    if (found) this.bestEstimate = larger(this.bestEstimate, larger(estimate, incumbent.candidate.value));
    else if (!incumbent.exists) this.blame(incumbent.solver.rows.multipliers);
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
    if (!(clear && divides) && this.rounds++ < MOST_ROUNDS) {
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

  stateBytes(): usize {
    return DECISION_BYTES + ((<usize>(this.domain.size + this.point.size)) << 3);
  }

  leastChannels(i: i32): f64 {
    return this.domain.least[i];
  }

  offerSilence(): bool {
    return this.restriction.allowsSilence && this.incumbent.offerSilence();
  }

  incumbentSubLinks(): SubLinks {
    return this.incumbent.best.toSubLinks();
  }

  sumRate(): f64 {
    return this.incumbent.best.sumRate;
  }

  passes(): i32 {
    return this.relaxation.passes;
  }

  localSteps(): i32 {
    return this.incumbent.solver.iterations;
  }
}
