// The kernels of bench/kernels/plain.js, one link at a time, for a build without SIMD.
import { Column, PairInput, column, linkCount, pairInput } from "./table";

export { column, reserve } from "./table";

@inline
function get(base: usize, k: i32): f64 {
  return load<f64>(base + ((<usize>k) << 3));
}

@inline
function put(base: usize, k: i32, value: f64): void {
  store<f64>(base + ((<usize>k) << 3), value);
}

export function rate(): void {
  const stride = linkCount;
  const table = column(Column.pair);
  for (let k = 0; k < stride; k++) {
    const a = get(table, Column.a * stride + k);
    const signal = a * get(table, Column.p * stride + k);
    const D = get(table, Column.h * stride + k) * get(table, Column.q * stride + k) + get(table, Column.s * stride + k);
    const U = signal + D;
    const inverse = 1 / (U * D);
    const inverseU = inverse * D;
    const byPower = a * inverseU;
    const byNoise = -signal * inverse;
    put(table, Column.rate * stride + k, Math.log(U / D));
    put(table, Column.byPower * stride + k, byPower);
    put(table, Column.byNoise * stride + k, byNoise);
    put(table, Column.bendPower * stride + k, byPower * byPower);
    put(table, Column.bendMixed * stride + k, byPower * inverseU);
    put(table, Column.bendNoise * stride + k, byNoise * inverse * (U + D));
  }
}

export function price(): void {
  const stride = linkCount;
  const table = column(Column.pair);
  const w = pairInput(PairInput.w);
  const cost = pairInput(PairInput.cost);
  const ownEnergy = pairInput(PairInput.ownEnergy);
  const s = pairInput(PairInput.s);
  const gamma = pairInput(PairInput.gamma);
  for (let j = 0; j < stride; j++) {
    const a = get(table, Column.a * stride + j);
    const h = get(table, Column.h * stride + j);
    const u = get(table, Column.u * stride + j);
    const v = get(table, Column.v * stride + j);
    const d = get(table, Column.d * stride + j);
    const pMax = get(table, Column.pMax * stride + j);
    const A = h * u;
    const D = h * v + s;
    if (pMax * (a - gamma * A) < gamma * D) {
      put(table, Column.quietValue * stride + j, -Infinity);
      put(table, Column.loudValue * stride + j, -Infinity);
      continue;
    }
    const k = cost - ownEnergy * a;
    const kappa = (k - d * u) * D;
    let quietP = pMax;
    if (kappa > 0) {
      const root = sqrt(kappa * (a * a * kappa + 4 * A * (A + a) * w * a));
      const best = (2 * D * (w * a - kappa)) / ((2 * A + a) * kappa + root);
      if (best < pMax) quietP = best * (a - gamma * A) < gamma * D ? (gamma * D) / (a - gamma * A) : best;
    }
    const quietQ = u * quietP + v;
    const noise = (h + s) * get(table, Column.inverseA * stride + j);
    let loudP = k > 0 ? w / k - noise : pMax;
    if (loudP < gamma * noise) loudP = gamma * noise;
    if (loudP > pMax) loudP = pMax;
    const loudQ = gamma * noise > pMax ? ((a * pMax) / gamma - s) / h : 1;
    const quietRate = Math.log(1 + (a * quietP) / (h * quietQ + s));
    const loudRate = Math.log(1 + (a * loudP) / (h * loudQ + s));
    put(table, Column.quietValue * stride + j, w * quietRate - k * quietP + d * (quietQ - 1));
    put(table, Column.quietP * stride + j, quietP);
    put(table, Column.quietQ * stride + j, quietQ);
    put(table, Column.quietRate * stride + j, quietRate);
    put(table, Column.loudValue * stride + j, w * loudRate - k * loudP + d * (loudQ - 1));
    put(table, Column.loudP * stride + j, loudP);
    put(table, Column.loudQ * stride + j, loudQ);
    put(table, Column.loudRate * stride + j, loudRate);
  }
}
