import { generate } from "swipt-d2d";

export const RATE_OUTPUTS = ["rate", "byPower", "byNoise", "bendPower", "bendMixed", "bendNoise"];
export const PRICE_OUTPUTS = ["quiet", "loud"].flatMap((side) =>
  ["Value", "P", "Q", "Rate"].map((name) => side + name),
);
export const COLUMNS = [
  "pair",
  "a",
  "h",
  "u",
  "v",
  "d",
  "inverseA",
  "pMax",
  "p",
  "q",
  "s",
  ...RATE_OUTPUTS,
  ...PRICE_OUTPUTS,
];

/** Fills a table with the scaled links of `paper` drops, one link a drop, and with prices typical of such cells. */
export function fillLinks(table, seed) {
  for (let k = 0; k < table.a.length; k++) {
    const { gains, noise, bandwidth, pairs, cellular } = generate({ seed: seed + k, pairCount: 1, cellularCount: 1 });
    const v = (Math.expm1((cellular.minRate * Math.LN2) / bandwidth) * noise) / (cellular.maxPower * gains.cellular[0]);
    table.a[k] = (pairs.maxPower * gains.pair[0]) / noise;
    table.h[k] = (cellular.maxPower * gains.cellularToPair[0][0]) / noise;
    table.u[k] = (v * pairs.maxPower * gains.pairToBase[0]) / noise;
    table.v[k] = v;
    table.d[k] = 1e-5 * table.h[k];
    table.inverseA[k] = 1 / table.a[k];
    table.pMax[k] = Math.min(1, (1 - v) / table.u[k]);
    table.p[k] = table.pMax[k] / 6;
    table.q[k] = table.u[k] * table.p[k] + v;
    table.s[k] = 1.3;
  }
  table.pair.set([1, 5, 1e-5, 1.3, 0.47]);
}
