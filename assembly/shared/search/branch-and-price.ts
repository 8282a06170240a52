// Several pairs a channel, for the tree search: branch-and-price. A node is a domain, with prices to start from.
import { RESOLUTION } from "../../allowances";
import { PosedProblem } from "../../decomposition/posed-problem";
import { Reals } from "../../math/arrays";
import { clamp, larger, smaller } from "../../math/scalar";
import { Allocation } from "../../model/allocation";
import { Reception } from "../../model/reception";
import { Rows } from "../../model/rows";
import { Branching, SearchProblem, TreeSearch } from "../../solvers/tree-search";
import * as tuning from "../../tuning";
import { Domain } from "../domain";
import { proofWork, searchWork } from "../effort";
import { LocalSearch } from "../local/local-search";
import { Polish } from "../polish/polish";
import { Bound } from "../proof/bound";
import { Lagrangian } from "../proof/lagrangian";
import { Propagation } from "../proof/propagation";
import { Prover, Root } from "../root";
import { BranchingRule, Variable } from "./branching";
import { Pool } from "./pool";
import { Relaxation } from "./relaxation";
import { Rounding } from "./rounding";

/** How far the work on the node in hand has come. */
enum Stage {
  /** The relaxation does not hold the node's columns and rows. */
  New,
  Entered,
  Bounded,
  Rounded,
}

export class BranchAndPrice extends SearchProblem implements Prover {
  /** The subproblem in hand. */
  readonly domain: Domain;
  private prices: Rows;
  private posed: PosedProblem;
  private lagrangian: Lagrangian;
  private relaxation: Relaxation;
  private proof: Bound;
  private rounding: Rounding;
  private rule: BranchingRule;
  private tree: TreeSearch = changetype<TreeSearch>(0);
  private sibling: Domain;
  private conflictPrices: Rows;
  private stage: Stage = Stage.New;
  /** How often the node in hand has been bounded. Each time halves the tolerances, and doubles the proof's work. */
  private visits: i32 = 0;
  private atRoot: bool = true;
  private gap: f64 = 0;

  constructor(
    private root: Root,
    private local: LocalSearch,
    private polisher: Polish,
  ) {
    super();
    const posed = root.posed;
    const network = root.network;
    const work = posed.work;
    const domain = new Domain(network);
    const reception = new Reception(posed.model);
    const prices = root.prices;
    const lagrangian = new Lagrangian(network, posed.objective, domain);
    const propagation = new Propagation(network, domain, reception, work);
    const relaxation = new Relaxation(
      network,
      posed.objective,
      propagation,
      posed.presolve.rates,
      new Pool(network, reception),
      lagrangian,
      prices,
      work,
    );
    this.posed = posed;
    this.domain = domain;
    this.prices = prices;
    this.lagrangian = lagrangian;
    this.relaxation = relaxation;
    this.proof = new Bound(network, posed.objective, work);
    this.rounding = new Rounding(posed, network, domain, relaxation, local, polisher);
    this.rule = new BranchingRule(network, domain, relaxation);
    this.sibling = new Domain(network);
    this.conflictPrices = new Rows(posed.model.pairStride);
    this.tree = new TreeSearch(this, domain.bytes + ((<usize>(prices.size + 2)) << 3), posed.status, work);
  }

  /** The local search's allocation is polished, and gives the first columns and prices. */
  boundRoot(gap: f64): void {
    const posed = this.posed;
    const incumbent = posed.incumbent;
    const value = posed.status.value;
    this.gap = gap;
    this.leastValue = posed.presolve.leastValue;
    this.negligible = RESOLUTION * this.root.scale;
    this.atRoot = true;
    this.beginNode();
    this.domain.copy(this.root.domain);
    if (incumbent.exists) {
      this.local.descent.prices.writeMultipliers(this.prices);
      posed.objective.aim(this.prices, value);
      this.polish(incumbent.best);
    }
    this.relaxation.start(this.size, incumbent.exists ? incumbent.best : this.local.descent.point);
    this.rounding.start();
    this.tree.boundRoot();
  }

  polish(allocation: Allocation): void {
    this.posed.incumbent.candidate.copy(allocation);
    if (!this.root.isEmpty) this.polisher.run(this.prices, this.size, this.accuracy);
  }

  /** The size of the score. */
  private get size(): f64 {
    const value = this.posed.status.value;
    return this.posed.objective.size(value > 0 ? value : this.root.scale);
  }

  search(gap: f64, budget: f64): bool {
    return this.tree.run(gap, budget);
  }

  private beginNode(): void {
    this.visits = 0;
    this.stage = Stage.New;
  }

  /** The share of the score's size that errors must stay under for the gap to be proved. */
  private get accuracy(): f64 {
    const gap = this.posed.status.value > 0 && !(this.atRoot && this.visits == 0) ? this.gap : tuning.USUAL_GAP;
    return larger(tuning.LEAST_ERROR, smaller(tuning.MOST_ERROR, tuning.GAP_SHARE * gap) / <f64>(1 << this.visits));
  }

  /** How far the relaxation's score lies above the one that would close the node. */
  private leadOver(cutoff: f64): f64 {
    return this.relaxation.estimate - this.lagrangian.target(cutoff, this.prices);
  }

  bound(cutoff: f64): f64 {
    const relaxation = this.relaxation;
    const status = this.posed.status;
    if (this.stage >= Stage.Bounded) return Infinity;
    if (this.root.isEmpty || (this.stage == Stage.New && !relaxation.enter())) return -Infinity;
    this.stage = Stage.Bounded;
    if (this.posed.work.expired) return Infinity;
    const isFirst = this.atRoot && this.visits == 0;
    relaxation.converge(larger(cutoff, status.value), this.accuracy);
    // The root is rounded before its proof, which then knows how sharp it needs to be.
    if (isFirst) this.rounding.round(this.accuracy, true);
    const lead = this.leadOver(larger(cutoff, status.value));
    const effort = proofWork(this.root.network, this.atRoot) * <f64>(1 << this.visits);
    const loose = clamp(
      tuning.PROOF_LEAD_SHARE * lead,
      this.accuracy * relaxation.size,
      tuning.MOST_SLACK * relaxation.size,
    );
    const bound = this.proof.prove(
      this.domain,
      this.prices,
      relaxation.pool,
      lead < 0 && !isFirst ? -tuning.CLOSING_SHARE * lead : loose,
      effort,
    );
    relaxation.learn(this.proof.gain);
    this.visits++;
    if (bound < cutoff && status.value == -Infinity) this.noteConflict();
    return bound;
  }

  /** There, mu is the price of the whole harvest floor. */
  private noteConflict(): void {
    const posed = this.posed;
    this.conflictPrices.copy(this.prices);
    for (let i = 0; i < posed.model.pairCount; i++) this.conflictPrices.harvest[i] *= posed.model.pairs[i].minInput;
    posed.conflicts.note(this.conflictPrices, posed.objective.weights, posed.presolve.least);
  }

  /** A node whose mixture is nearly an allocation is always rounded: nothing else would close it. */
  round(cutoff: f64): void {
    if (this.stage == Stage.Rounded) return;
    this.stage = Stage.Rounded;
    this.rule.choose();
    const isDue = this.rounding.isDue;
    if (isDue || this.rule.best.score < tuning.NEARLY_WHOLE * this.leadOver(cutoff))
      this.rounding.round(this.accuracy, isDue);
  }

  reduce(cutoff: f64): bool {
    return true;
  }

  branch(cutoff: f64, state: usize): Branching {
    const rule = this.rule;
    const prices = this.prices;
    const hasChoice = rule.best.variable != Variable.None;
    const mostVisits = hasChoice ? tuning.MOST_VISITS : tuning.MOST_LEAF_VISITS;
    if (
      mostVisits > this.visits &&
      (this.leadOver(cutoff) < 0 || rule.best.score < this.relaxation.error || !hasChoice)
    ) {
      this.stage = Stage.Entered;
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

  budget(gap: f64): f64 {
    return searchWork(this.root.network, gap);
  }

  passes(): i32 {
    return this.relaxation.passes;
  }
}
