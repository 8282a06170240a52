// FPLinQ (Shen and Yu 2017) relaxes each link's choice of on or off to x in [0, 1], and iterates from x = 1:
//
//   z_i = SINR_i      y_i = sqrt(w_i (1 + z_i) a_i x_i) / (a_i x_i + I_i)      sqrt(x_i) = min(1, A_i / B_i)
//
// with A_i = y_i sqrt(w_i (1 + z_i) a_i) and B_i = a_i y_i^2 + sum_j g_ij y_j^2. These are WMMSE's numerator and denominator.
// A link is then on if its term of the quadratic transform, 2 A_i sqrt(x_i) - B_i x_i, is higher at 1 than at 0.
import { Reals } from "../math/arrays";
import { Channel } from "../shared/channel/channel";
import { WorkLimit } from "../solvers/work-limit";
import { Wmmse } from "./wmmse";

/** `power` comes in at 1. */
export function scheduleByFractions(channel: Channel, power: Reals, work: WorkLimit): void {
  const relaxed = new Wmmse([channel], power, work);
  relaxed.run();
  for (let k = 0; k < channel.count; k++) power[k] = relaxed.exceedsHalf(k) ? 1 : 0;
}
