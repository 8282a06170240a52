// Several pairs a channel, for the tree search: branch-and-price. A node is a domain, with prices to start from.
import { Reals } from "../math/arrays";
import { clamp, larger, smaller } from "../math/scalar";
import { Restriction } from "../model/restriction";
import { Rows } from "../model/rows";
import { SubLinks } from "../model/sub-links";
import { Objective } from "../objective/objective";
import { SearchStatus } from "../solvers/search-status";
import { Branching } from "../solvers/tree-search";
import { WorkLimit } from "../solvers/work-limit";
import { Domain } from "./domain";
import { SharedFormulation } from "./formulation";
import { Network } from "./network";
import { Bound } from "./proof/bound";
import { Lagrangian } from "./proof/lagrangian";
import { Pool } from "./relaxation/pool";
import { Pricing } from "./relaxation/pricing";
import { Relaxation } from "./relaxation/relaxation";
import { BranchingRule, Variable } from "./search/branching";
import { Heuristics } from "./search/heuristics";
import { proofWork, searchWork } from "./effort";
import * as tuning from "../tuning";

/** How far the work on the node in hand has come. */
enum Stage {
  /** The relaxation does not hold the node's columns and rows. */
  New,
  Entered,
  Bounded,
  Rounded,
}

export class BranchAndPrice extends SharedFormulation {
  private lagrangian: Lagrangian = changetype<Lagrangian>(0);
  private relaxation: Relaxation = changetype<Relaxation>(0);
  private proof: Bound = changetype<Bound>(0);
  private heuristics: Heuristics = changetype<Heuristics>(0);
  private rule: BranchingRule = changetype<BranchingRule>(0);
  private sibling: Domain;
  private blamed: Rows;
  private stage: Stage = Stage.New;
  /** How often the node in hand has been bounded. Each time halves the tolerances, and doubles the proof's work. */
  private visits: i32 = 0;
  private atRoot: bool = true;
  /** The relaxation's estimate and error at the last bound, and whether the heuristics have since used it for their own ends. */
  private estimate: f64 = 0;
  private error: f64 = 0;
  private mustReenter: bool = false;

  constructor(network: Network, objective: Objective, restriction: Restriction, status: SearchStatus, work: WorkLimit) {
    super(network, objective, restriction, status, work);
    this.sibling = new Domain(network);
    this.blamed = new Rows(network.model.pairStride);
    const domain = this.domain;
    const pricing = new Pricing(network, domain, this.reception, work);
    const pool = new Pool(network, this.reception);
    const lagrangian = new Lagrangian(network, objective, domain);
    const relaxation = new Relaxation(
      network,
      objective,
      this.propagation,
      this.rateCeilings,
      pool,
      pricing,
      lagrangian,
      this.prices,
      work,
    );
    this.lagrangian = lagrangian;
    this.relaxation = relaxation;
    this.proof = new Bound(network, pool, pricing, work);
    this.heuristics = new Heuristics(network, objective, relaxation, pricing, lagrangian, this.incumbent, status, work);
    this.rule = new BranchingRule(network, domain, relaxation);
  }

  protected startRoot(): void {
    this.relaxation.start(this.objective.size(this.scale));
    this.heuristics.start();
    this.atRoot = true;
    this.beginNode();
  }

  private beginNode(): void {
    this.visits = 0;
    this.stage = Stage.New;
  }

  private get isFirstVisit(): bool {
    return this.atRoot && this.visits == 0;
  }

  /** The share of the score's size that errors must stay under for the cutoff to be proved. */
  private accuracy(cutoff: f64): f64 {
    const gap = this.status.value > 0 && !this.isFirstVisit ? this.gapOf(cutoff) : tuning.USUAL_GAP;
    const asked = smaller(tuning.MOST_ERROR, tuning.GAP_SHARE * gap);
    return larger(tuning.LEAST_ERROR, asked / <f64>(1 << this.visits));
  }

  bound(cutoff: f64): f64 {
    const relaxation = this.relaxation;
    const prices = this.prices;
    if (this.stage >= Stage.Bounded) return Infinity;
    if (this.isEmpty || (this.stage == Stage.New && !relaxation.enter())) return -Infinity;
    this.stage = Stage.Bounded;
    if (this.work.expired) return Infinity;
    const accuracy = this.accuracy(cutoff);
    relaxation.converge(cutoff, accuracy);
    // The root is rounded before its proof, which then knows how sharp it needs to be.
    if (this.isFirstVisit) this.heuristics.round(accuracy);
    const lead = relaxation.estimate - this.lagrangian.target(larger(cutoff, this.status.value), prices);
    const bound = this.prove(lead, accuracy);
    this.visits++;
    this.estimate = relaxation.estimate;
    this.error = relaxation.error;
    if (bound < cutoff && this.status.value == -Infinity) this.blame();
    return bound;
  }

  private prove(lead: f64, accuracy: f64): f64 {
    const relaxation = this.relaxation;
    const effort = proofWork(this.network, this.atRoot) * <f64>(1 << this.visits);
    const loose = clamp(
      tuning.PROOF_LEAD_SHARE * lead,
      accuracy * relaxation.size,
      tuning.MOST_SLACK * relaxation.size,
    );
    const slack = lead < 0 && !this.isFirstVisit ? -tuning.CLOSING_SHARE * lead : loose;
    const score = this.lagrangian.constant(this.prices) + this.proof.prove(relaxation.worth, slack, effort);
    relaxation.learn(this.proof.gain);
    return this.lagrangian.valueOf(score, this.prices);
  }

  /** A vote's mu is the price of the whole harvest floor. */
  private blame(): void {
    this.blamed.copy(this.prices);
    for (let i = 0; i < this.network.pairCount; i++) this.blamed.harvest[i] *= this.network.model.pairs[i].minInput;
    this.conflicts.vote(this.blamed, this.objective.weights, this.network.leastChannels);
  }

  /** A node whose mixture is nearly an allocation is always rounded: nothing else would close it. */
  round(cutoff: f64): void {
    if (this.stage == Stage.Rounded) return;
    this.stage = Stage.Rounded;
    this.rule.choose();
    const lead = this.estimate - this.lagrangian.target(cutoff, this.prices);
    const accuracy = this.accuracy(cutoff);
    this.mustReenter = false;
    if (this.atRoot && this.visits == 1) this.mustReenter = this.heuristics.alternate(accuracy);
    else if (this.heuristics.isDue || this.rule.best.score < tuning.NEARLY_WHOLE * lead)
      this.heuristics.round(accuracy);
  }

  branch(cutoff: f64, state: usize): Branching {
    const rule = this.rule;
    const prices = this.prices;
    const lead = this.estimate - this.lagrangian.target(cutoff, prices);
    const hasChoice = rule.best.variable != Variable.None;
    const mostVisits = hasChoice ? tuning.MOST_VISITS : tuning.MOST_LEAF_VISITS;
    if (mostVisits > this.visits && (lead < 0 || rule.best.score < this.error || !hasChoice)) {
      this.stage = this.mustReenter ? Stage.New : Stage.Entered;
      return Branching.Again;
    }
    if (!hasChoice) return Branching.Leaf;
    this.sibling.copy(this.domain);
    rule.apply(this.sibling, !rule.best.up);
    rule.apply(this.domain, rule.best.up);
    this.sibling.save(state);
    this.pricesIn(state).copy(prices.all, prices.size);
    this.pricesIn(state)[prices.size] = prices.power;
    this.atRoot = false;
    this.beginNode();
    return Branching.Divided;
  }

  enter(state: usize): void {
    this.domain.load(state);
    this.prices.all.copy(this.pricesIn(state), this.prices.size);
    this.prices.power = this.pricesIn(state)[this.prices.size];
    this.beginNode();
  }

  private pricesIn(state: usize): Reals {
    return changetype<Reals>(state + this.domain.bytes);
  }

  stateBytes(): usize {
    return this.domain.bytes + ((<usize>(this.prices.size + 2)) << 3);
  }

  budget(gap: f64): f64 {
    return searchWork(this.network, gap);
  }

  offerStart(start: SubLinks): void {
    if (this.isEmpty) return;
    this.incumbent.candidate.read(start);
    this.heuristics.polishCandidate(tuning.MOST_ERROR);
  }

  passes(): i32 {
    return this.relaxation.passes;
  }

  localSteps(): i32 {
    return this.heuristics.polish.iterations;
  }
}
