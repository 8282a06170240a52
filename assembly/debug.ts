import { Workspace } from "./search/workspace";
export function dump(space: Workspace): void {
  const m = space.market; const d = m.domain; const P = space.point.prices; const r = space.relaxation;
  for (let i = 0; i < m.model.pairCount; i++) {
    trace("", 5, -100 - i, d.splits.low[i], space.point.anchor[i], r.t[i], d.splits.high[i]);
    trace("", 5, P.harvest[i], P.budget[i], P.rate[i], P.count[i], space.bound.excess[i]);
    trace("", 5, r.slack.harvest[i], r.slack.budget[i], r.slack.rate[i], r.counts[i], d.least[i] * 100 + d.most[i]);
  }
  for (let j = 0; j < m.model.channelCount; j++) for (let k = r.shares.first[j]; k < r.shares.first[j + 1]; k++) {
    const o = r.shares.options[k];
    trace("", 5, -200 - j, d.choices(j), d.qLow[j], d.qHigh[j], o.pair); trace("", 4, o.x, o.p, o.q, o.rate); trace("", 1, o.value);
  }
}
