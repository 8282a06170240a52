import { NARROW } from "../../allowances";
import { clamp, smaller } from "../../math/scalar";
import { IDLE } from "../../model/allocation";
import { Relaxation } from "../relaxation/relaxation";
import * as tuning from "../../tuning";
import { Decision, Variable } from "./decision";

/**
 * Where nothing explains why a node stays open, `best` considers every variable that can still be divided. Each scores
 * `worth` times its relative width.
 */
export function considerWidest(relaxation: Relaxation, worth: f64, best: Decision): void {
  const model = relaxation.model;
  const domain = relaxation.domain;
  const shares = relaxation.shares;
  if (!best.divides(domain)) best.clear();
  for (let i = 0; i < model.pairCount; i++) {
    const noise = model.pairs[i].noise;
    const low = noise + domain.splits.low[i];
    const high = noise + domain.splits.high[i];
    const at = sqrt(low * smaller(high, 16 * low)) - noise;
    if (1 - low / high > NARROW) best.consider((1 - low / high) * worth, Variable.Split, i, 0, at, false);
  }
  for (let j = 0; j < model.channelCount; j++) {
    const column = shares.columns[shares.first[j]];
    const i = column.pair;
    if (i == IDLE) continue;
    if (domain.choices(j) > 1) best.consider(tuning.OWNER_WIDTH * worth, Variable.Owner, i, j, 0, true);
    if (model.userWeight[j] == 0) continue;
    const low = domain.zLow[j];
    const high = domain.zHigh[j];
    if (!(high - low > NARROW * high)) continue;
    // The link's value need not be concave in p, so z's interval counts as wide as the range of p that it leaves.
    const leak = model.link(i, j).b * column.p;
    const width = smaller(1, (1 - low / high) * (leak > 0 ? 1 + 1 / (leak + NARROW) : 1));
    const at = clamp(model.userSinr(i, j, column.p, column.q), low + 0.1 * (high - low), high - 0.1 * (high - low));
    best.consider(
      width * worth,
      Variable.UserSinr,
      IDLE,
      j,
      high > 4 * (1 + low) ? sqrt((1 + low) * (1 + high)) - 1 : at,
      false,
    );
  }
}
