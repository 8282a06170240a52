// Problem P1 as a MINLP in the reuse variables x, the pair powers p, the user powers q and the splits rho:
//
//   maximise    sum_ij x_ij r_ij
//   channel j   sum_i x_ij <= 1
//   user j      q_j - sum_i u_ij p_ij >= v_j
//   budget i    sum_j p_ij <= 1
//   switch ij   x_ij - p_ij >= 0
//   floor ij    p_ij - gamma_i x_ij (h_ji q_j + 1 / rho_i) / a_ij >= 0
//   rate i      sum_j x_ij r_ij >= minRate_i
//   harvest i   T_i / e_i - 1 / (1 - rho_i) >= 0
#pragma once
#include <algorithm>
#include <vector>

#include "BonTMINLP.hpp"
#include "cell.hpp"
#include "link-terms.hpp"

class Model : public Bonmin::TMINLP {
  using Linearity = Ipopt::TNLP::LinearityType;
  static constexpr double NONE = 1e20;         // Ipopt reads this as no bound
  static constexpr double SPLIT_MARGIN = 1e-6; // keeps 1 / rho and 1 / (1 - rho) finite

  struct Entry { int row, column; double value; };

  const Cell& cell;
  const int ND, NC, L;
  std::vector<Entry> linear; // the Jacobian's constant entries
  std::vector<double> start;
  bool assigned = false;

  int channelRow(int j) const { return j; }
  int userRow(int j) const { return NC + j; }
  int budgetRow(int i) const { return 2 * NC + i; }
  int switchRow(int i, int j) const { return 2 * NC + ND + i * NC + j; }
  int floorRow(int i, int j) const { return switchRow(i, j) + L; }
  int rateRow(int i) const { return 2 * NC + ND + 2 * L + i; }
  int harvestRow(int i) const { return rateRow(i) + ND; }

  Term rate(const double* z, int i, int j) const {
    return linkRate(cell.link(i, j), z[x(i, j)], z[p(i, j)], z[q(j)], z[rho(i)]);
  }
  Term floor(const double* z, int i, int j) const {
    return linkFloor(cell.link(i, j), cell.pairs[i].minSinr, z[x(i, j)], z[p(i, j)], z[q(j)], z[rho(i)]);
  }

  template <class Visit> void eachLink(Visit visit) const {
    for (int i = 0; i < ND; i++)
      for (int j = 0; j < NC; j++) visit(i, j);
  }

  /** Calls put(row, column, value) once for each entry, always in the same order. */
  template <class Put> void jacobian(const double* z, Put put) const {
    for (const Entry& entry : linear) put(entry.row, entry.column, entry.value);
    for (int i = 0; i < ND; i++) {
      double rateByRho = 0;
      for (int j = 0; j < NC; j++) {
        const Term r = rate(z, i, j), f = floor(z, i, j);
        for (const auto& [row, term] : {std::pair{rateRow(i), &r}, std::pair{floorRow(i, j), &f}}) {
          put(row, x(i, j), term->x);
          put(row, p(i, j), term->p);
          put(row, q(j), term->q);
        }
        put(floorRow(i, j), rho(i), f.rho);
        rateByRho += r.rho;
      }
      put(rateRow(i), rho(i), rateByRho);
      put(harvestRow(i), rho(i), -1 / std::pow(1 - z[rho(i)], 2));
    }
  }

  /** The same for the lower triangle of the Lagrangian's Hessian. */
  template <class Put> void hessian(const double* z, double objectiveWeight, const double* lambda, Put put) const {
    std::vector<double> qq(NC), rhorho(ND);
    eachLink([&](int i, int j) {
      const Term r = rate(z, i, j), f = floor(z, i, j);
      const auto sum = [&](double Term::*part) {
        return (lambda[rateRow(i)] - objectiveWeight) * (r.*part) + lambda[floorRow(i, j)] * (f.*part);
      };
      put(p(i, j), x(i, j), sum(&Term::px));
      put(p(i, j), p(i, j), sum(&Term::pp));
      put(q(j), x(i, j), sum(&Term::qx));
      put(q(j), p(i, j), sum(&Term::qp));
      put(rho(i), x(i, j), sum(&Term::rhox));
      put(rho(i), p(i, j), sum(&Term::rhop));
      put(rho(i), q(j), sum(&Term::rhoq));
      qq[j] += sum(&Term::qq);
      rhorho[i] += sum(&Term::rhorho);
    });
    for (int j = 0; j < NC; j++) put(q(j), q(j), qq[j]);
    for (int i = 0; i < ND; i++)
      put(rho(i), rho(i), rhorho[i] - 2 * lambda[harvestRow(i)] / std::pow(1 - z[rho(i)], 3));
  }

  /** Ipopt asks once for a matrix's pattern, with no values, and afterwards for the values alone. */
  static auto writer(int* rows, int* columns, double* values) {
    return [=, k = 0](int row, int column, double value) mutable {
      if (values) values[k] = value;
      else rows[k] = row, columns[k] = column;
      k++;
    };
  }

public:
  int x(int i, int j) const { return i * NC + j; }
  int p(int i, int j) const { return L + i * NC + j; }
  int q(int j) const { return 2 * L + j; }
  int rho(int i) const { return 2 * L + NC + i; }

  SolverReturn status = MINLP_ERROR;
  std::vector<double> solution; // empty until there is one

  explicit Model(const Cell& cell) : cell(cell), ND(cell.pairCount), NC(cell.channelCount), L(ND * NC) {
    start.assign(rho(ND), 0.5);
    for (int j = 0; j < NC; j++) linear.push_back({userRow(j), q(j), 1});
    eachLink([&](int i, int j) {
      start[x(i, j)] = 1.0 / ND;
      start[p(i, j)] = 1.0 / NC;
      const Link& link = cell.link(i, j);
      linear.insert(linear.end(), {{channelRow(j), x(i, j), 1}, {userRow(j), p(i, j), -link.u},
                                   {budgetRow(i), p(i, j), 1}, {switchRow(i, j), x(i, j), 1},
                                   {switchRow(i, j), p(i, j), -1}});
      const double e = cell.pairs[i].minInput;
      if (e == 0) return;
      linear.push_back({harvestRow(i), q(j), link.h / e});
      for (int t = 0; t < ND; t++)
        linear.push_back({harvestRow(i), p(t, j), (t == i ? link.a : cell.cross[t * ND + i]) / e});
    });
  }

  /** Rounds the solution's x and fixes it. What is left is an NLP, which starts at the solution. */
  void fixAssignment() {
    eachLink([&](int i, int j) { solution[x(i, j)] = std::round(solution[x(i, j)]); });
    start = solution;
    assigned = true;
  }

  bool get_nlp_info(int& n, int& m, int& jacobianSize, int& hessianSize, Ipopt::TNLP::IndexStyleEnum& style) override {
    n = rho(ND);
    m = harvestRow(ND);
    jacobianSize = hessianSize = 0;
    jacobian(start.data(), [&](int, int, double) { jacobianSize++; });
    hessian(start.data(), 0, std::vector<double>(m).data(), [&](int, int, double) { hessianSize++; });
    style = Ipopt::TNLP::C_STYLE;
    return true;
  }

  bool get_variables_types(int n, VariableType* types) override {
    for (int k = 0; k < n; k++) types[k] = k < L ? BINARY : CONTINUOUS;
    return true;
  }

  bool get_variables_linearity(int n, Linearity* types) override {
    std::fill_n(types, n, Ipopt::TNLP::NON_LINEAR);
    return true;
  }

  bool get_constraints_linearity(int m, Linearity* types) override {
    for (int k = 0; k < m; k++) types[k] = k < floorRow(0, 0) ? Ipopt::TNLP::LINEAR : Ipopt::TNLP::NON_LINEAR;
    return true;
  }

  bool get_bounds_info(int n, double* low, double* high, int m, double* rowLow, double* rowHigh) override {
    std::fill_n(low, n, 0);
    std::fill_n(high, n, 1);
    std::fill_n(rowLow, m, -NONE);
    std::fill_n(rowHigh, m, NONE);
    for (int j = 0; j < NC; j++) {
      if (!assigned) rowHigh[channelRow(j)] = 1;
      rowLow[userRow(j)] = cell.v[j];
    }
    for (int i = 0; i < ND; i++) {
      low[rho(i)] = SPLIT_MARGIN;
      high[rho(i)] = 1 - SPLIT_MARGIN;
      rowHigh[budgetRow(i)] = 1;
      rowLow[rateRow(i)] = cell.pairs[i].minRate;
      if (cell.pairs[i].minInput > 0) rowLow[harvestRow(i)] = 0;
    }
    // Rows that a fixed assignment makes constant stay free, or the NLP would have no interior.
    eachLink([&](int i, int j) {
      const bool off = cell.link(i, j).a == 0 || (assigned && start[x(i, j)] == 0);
      if (off) high[x(i, j)] = high[p(i, j)] = 0;
      else rowLow[floorRow(i, j)] = 0;
      if (assigned) low[x(i, j)] = high[x(i, j)];
      else if (!off) rowLow[switchRow(i, j)] = 0;
    });
    return true;
  }

  bool get_starting_point(int, bool, double* z, bool, double*, double*, int, bool, double*) override {
    std::copy(start.begin(), start.end(), z);
    return true;
  }

  bool eval_f(int, const double* z, bool, double& objective) override {
    objective = 0;
    eachLink([&](int i, int j) { objective -= rate(z, i, j).value; });
    return true;
  }

  bool eval_grad_f(int n, const double* z, bool, double* gradient) override {
    std::fill_n(gradient, n, 0);
    eachLink([&](int i, int j) {
      const Term r = rate(z, i, j);
      gradient[x(i, j)] -= r.x;
      gradient[p(i, j)] -= r.p;
      gradient[q(j)] -= r.q;
      gradient[rho(i)] -= r.rho;
    });
    return true;
  }

  bool eval_g(int, const double* z, bool, int m, double* rows) override {
    std::fill_n(rows, m, 0);
    for (const Entry& entry : linear) rows[entry.row] += entry.value * z[entry.column];
    eachLink([&](int i, int j) {
      rows[floorRow(i, j)] = floor(z, i, j).value;
      rows[rateRow(i)] += rate(z, i, j).value;
    });
    for (int i = 0; i < ND; i++) rows[harvestRow(i)] -= 1 / (1 - z[rho(i)]);
    return true;
  }

  bool eval_jac_g(int, const double* z, bool, int, int, int* rows, int* columns, double* values) override {
    jacobian(values ? z : start.data(), writer(rows, columns, values));
    return true;
  }

  bool eval_h(int, const double* z, bool, double objectiveWeight, int m, const double* lambda, bool, int, int* rows,
              int* columns, double* values) override {
    if (values) hessian(z, objectiveWeight, lambda, writer(rows, columns, values));
    else hessian(start.data(), 0, std::vector<double>(m).data(), writer(rows, columns, values));
    return true;
  }

  void finalize_solution(SolverReturn outcome, int n, const double* z, double) override {
    status = outcome;
    if (z) solution.assign(z, z + n);
  }

  const BranchingInfo* branchingInfo() const override { return nullptr; }
  const SosInfo* sosConstraints() const override { return nullptr; }
};
