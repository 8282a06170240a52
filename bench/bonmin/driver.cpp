// Reads a scaled cell from standard input and solves it with Bonmin. The last line of output is the answer, as JSON.
// Each argument is a line of Bonmin's options file, such as "bonmin.time_limit 10" or "derivative_test second-order".
#include <chrono>
#include <iostream>
#include <string>

#include "BonBonminSetup.hpp"
#include "BonCbc.hpp"
#include "model.hpp"

/** The search keeps all of Bonmin's default tolerances, as tighter ones would slow it. */
const std::string SEARCH = R"(
bonmin.algorithm B-BB
bonmin.bb_log_level 0
bonmin.nlp_log_level 0
sb yes
)";

/**
 * Those tolerances are absolute, so a small power can miss its floor by more than the evaluator's 1e-6 relative.
 * One untimed NLP solve mends that, with exact bounds, and a barrier too low to leave the search's local optimum.
 */
const std::string CLEAN_UP = SEARCH + R"(
bound_relax_factor 0
constr_viol_tol 1e-11
acceptable_constr_viol_tol 1e-11
mu_strategy monotone
mu_init 1e-7
bound_push 1e-9
bound_frac 1e-9
slack_bound_push 1e-9
slack_bound_frac 1e-9
)";

/** Returns the seconds of the solve, without its set-up. */
double solve(const Ipopt::SmartPtr<Model>& model, const std::string& options) {
  Bonmin::BonminSetup setup;
  setup.initializeOptionsAndJournalist();
  setup.readOptionsString(options);
  setup.initialize(Ipopt::GetRawPtr(model));
  const auto start = std::chrono::steady_clock::now();
  try {
    Bonmin::Bab()(setup);
  } catch (Bonmin::TNLPSolver::UnsolvedError* error) {
    delete error;
    model->status = Model::MINLP_ERROR;
  }
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

const char* nameOf(Model::SolverReturn status) {
  switch (status) {
    case Model::SUCCESS: return "converged";
    case Model::INFEASIBLE: return "not-found"; // P1 is not convex, so Bonmin's verdict proves nothing
    case Model::LIMIT_EXCEEDED: return "time-limit";
    default: return "failed";
  }
}

int main(int argc, char** argv) {
  std::string options = SEARCH;
  for (int k = 1; k < argc; k++) options += std::string(argv[k]) + "\n";
  const Cell cell(std::cin);
  const Ipopt::SmartPtr<Model> model = new Model(cell);

  const double seconds = solve(model, options);
  const char* status = nameOf(model->status);
  if (!model->solution.empty()) {
    model->fixAssignment();
    solve(model, CLEAN_UP);
  }

  std::cout.precision(17);
  std::cout << "\n{\"status\":\"" << status << "\",\"seconds\":" << seconds << ",\"solution\":[";
  for (size_t k = 0; k < model->solution.size(); k++) std::cout << (k ? "," : "") << model->solution[k];
  std::cout << "]}\n";
}
