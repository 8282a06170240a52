import { FAINT } from "../../../assembly/allowances";
import { LinkState } from "../../../assembly/shared/channel/channel";
import { Domain } from "../../../assembly/shared/domain";
import { Root } from "../../../assembly/shared/root";
import { BranchAndPrice } from "../../../assembly/shared/search/branch-and-price";
import { CheckedSearch } from "./checked-search";
import { check, isWithin, TOLERANCE } from "./ledger";
import { Solution } from "./solution";

const ROOT = "shared: root";

export function checkRoot(root: Root, known: Solution): void {
  check(ROOT, root.isEmpty ? "it is called empty" : objectionOf(root.domain, known, TOLERANCE));
}

export class CheckedBranchAndPrice extends CheckedSearch {
  private domain: Domain;

  constructor(
    problem: BranchAndPrice,
    private known: Solution,
  ) {
    super(problem, {
      root: ROOT,
      bound: "shared: bound",
      narrowing: "shared: narrowing",
      reduction: "shared: reduction",
      branching: "shared: branching",
    });
    this.domain = problem.domain;
    this.value = this.size = known.value;
  }

  protected objection(tolerance: f64): string {
    return objectionOf(this.domain, this.known, tolerance);
  }
}

function objectionOf(domain: Domain, known: Solution, tolerance: f64): string {
  const model = known.model;
  for (let i = 0; i < model.pairCount; i++) {
    if (!isWithin(known.point.t[i], domain.lowSplit[i], domain.highSplit[i], tolerance)) return "a split is cut off";
  }
  for (let j = 0; j < model.channelCount; j++) {
    for (let k = 0; k < known.width; k++) {
      const p = known.channel(j)[k];
      if (domain.state(j)[k] == (p > 0 ? LinkState.Off : LinkState.On)) return "a link is fixed the other way";
      if (p > 0 && !isWithin(p, domain.low(j)[k], max(domain.high(j)[k], FAINT), tolerance))
        return "a power is cut off";
    }
  }
  return "";
}
