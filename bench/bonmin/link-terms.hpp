// The two nonlinear functions of a link, with their exact derivatives.
#pragma once
#include <cmath>

#include "cell.hpp"

/** A function of one link's (x, p, q, rho). Both functions here are linear in x. */
struct Term {
  double value;
  double x, p, q, rho;
  double px, qx, rhox, pp, qp, rhop, qq, rhoq, rhorho;
};

/** x r, with r = ln(D + a p) - ln D, D = h q + s and s = 1 / rho. */
inline Term linkRate(const Link& link, double x, double p, double q, double rho) {
  const double a = link.a, h = link.h, s = 1 / rho, ds = -s * s, dds = 2 * s * s * s;
  const double D = h * q + s, N = D + a * p, r = std::log1p(a * p / D);
  const double rp = a / N, rD = -rp * p / D, rpD = -rp / N, rDD = -rD * (1 / D + 1 / N);
  return {.value = x * r,
          .x = r, .p = x * rp, .q = x * rD * h, .rho = x * rD * ds,
          .px = rp, .qx = rD * h, .rhox = rD * ds,
          .pp = -x * rp * rp, .qp = x * rpD * h, .rhop = x * rpD * ds,
          .qq = x * rDD * h * h, .rhoq = x * rDD * h * ds, .rhorho = x * (rDD * ds * ds + rD * dds)};
}

/** p - gamma x (h q + s) / a, which is at least 0 where the link meets its floor or is off. */
inline Term linkFloor(const Link& link, double gamma, double x, double p, double q, double rho) {
  const double k = link.a > 0 ? gamma / link.a : 0, h = link.h, s = 1 / rho;
  return {.value = p - k * x * (h * q + s),
          .x = -k * (h * q + s), .p = 1, .q = -k * x * h, .rho = k * x * s * s,
          .px = 0, .qx = -k * h, .rhox = k * s * s,
          .pp = 0, .qp = 0, .rhop = 0,
          .qq = 0, .rhoq = 0, .rhorho = -2 * k * x * s * s * s};
}
