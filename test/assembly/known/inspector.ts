import { NEGLIGIBLE } from "../../../assembly/allowances";
import { PosedProblem } from "../../../assembly/decomposition/posed-problem";
import { Exclusive } from "../../../assembly/exclusive/exclusive";
import { ANY_PAIR } from "../../../assembly/model/restriction";
import { Session } from "../../../assembly/session";
import { SinrSearch } from "../../../assembly/shared/channel/sinr-search";
import { BranchAndPrice } from "../../../assembly/shared/search/branch-and-price";
import { SearchProblem } from "../../../assembly/solvers/tree-search";
import { CheckedChannel } from "./channel";
import { CheckedSearch } from "./checked-search";
import { CheckedExclusive } from "./exclusive";
import { checkBound } from "./ledger";
import { checkPresolve } from "./presolve";
import { sharedRootOf } from "./private-fields";
import { CheckedBranchAndPrice, checkRoot } from "./shared";
import { Solution } from "./solution";

/** Holds one session's proofs against a known solution. */
export class Inspector {
  /** Whether the last presolve was of the problem that the solution solves. */
  private isArmed: bool = false;
  private posed: PosedProblem;
  /** The heap frees nothing, so each problem keeps its wrapper for all its roots. */
  private wrappers: Array<CheckedSearch> = new Array<CheckedSearch>();
  /** The channel that was last searched whole, which is the one that any cluster is part of. */
  private whole: CheckedChannel | null = null;

  /** The solution's value is under the objective that is now in force. */
  constructor(
    private session: Session,
    private known: Solution,
  ) {
    this.posed = session.problem;
  }

  afterPresolve(isClear: bool): void {
    const posed = this.posed;
    const hasValue = !posed.objective.isFair || this.known.value > NEGLIGIBLE;
    this.isArmed = this.session.problem == posed && hasValue && this.isUnrestricted;
    if (this.isArmed) checkPresolve(posed.presolve, isClear, this.known);
  }

  /** The bound only falls, so its last value speaks for all. */
  afterSearch(): void {
    if (!this.isArmed) return;
    const root = sharedRootOf(this.session);
    if (root) checkRoot(root, this.known);
    checkBound("status: bound", this.posed.status.bound, this.known.value, this.known.value);
  }

  /** What a search is to ask in place of this problem, which stands at its root. */
  inspect(problem: SearchProblem): SearchProblem {
    const wrapper = this.isArmed ? this.wrapperOf(problem) : null;
    if (!wrapper) return problem;
    if (problem instanceof SinrSearch) this.giveWitness(changetype<CheckedChannel>(wrapper));
    wrapper.begin();
    return wrapper;
  }

  private giveWitness(checked: CheckedChannel): void {
    if (checked.channel.count < this.known.width) return checked.takePartOf(this.whole!);
    checked.takeBestOf(this.known);
    this.whole = checked;
  }

  /** It is null for a problem that is part of no proof. */
  private wrapperOf(problem: SearchProblem): CheckedSearch | null {
    const wrappers = this.wrappers;
    for (let k = 0; k < wrappers.length; k++) if (wrappers[k].problem == problem) return wrappers[k];
    if (problem instanceof Exclusive) wrappers.push(new CheckedExclusive(<Exclusive>problem, this.known));
    else if (problem instanceof BranchAndPrice)
      wrappers.push(new CheckedBranchAndPrice(<BranchAndPrice>problem, this.known));
    else if (problem instanceof SinrSearch) wrappers.push(new CheckedChannel(<SinrSearch>problem));
    else return null;
    return wrappers[wrappers.length - 1];
  }

  private get isUnrestricted(): bool {
    const model = this.posed.model;
    const restriction = this.posed.restriction;
    for (let i = 0; i < model.pairCount; i++) if (!model.pairs[i].served) return false;
    for (let j = 0; j < model.channelCount; j++) if (restriction.assigned[j] != ANY_PAIR) return false;
    return restriction.leastChannels == 0 && restriction.mostChannels == Infinity && restriction.pairsPerSplit == 1;
  }
}
