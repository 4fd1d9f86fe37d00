#include "archipelago/bench.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

namespace skerry {

void Bench::evaluate(Trial& trial) {
  Solution& solution = trial.solution;
  solution.costs.assign(job_.problem->objectives().size(), std::nan(""));
  job_.problem->evaluate_batch({&solution, 1});
  const auto is_finite = [](double value) { return std::isfinite(value); };
  if (is_finite(solution.violation) &&
      std::all_of(solution.costs.begin(), solution.costs.end(), is_finite)) {
    has_succeeded_ = true;
  } else {
    if (!has_succeeded_) ++futile_;
    report_failure();
  }
  // Until something has succeeded the fault may be the set-up's, which the user mends and resumes.
  if (has_succeeded_ && is_costly(*job_.problem)) post_.send_up(Finished{trial});
}

void Bench::report_failure() {
  constexpr double kQuietSeconds = 1;
  std::string cause = job_.problem->last_failure();
  const bool is_hopeless =
      futile_ > 0 && futile_ == job_.problem->failure_limit() && !has_succeeded_;
  if (!is_hopeless && (cause.empty() || clock_.seconds() < next_report_)) return;
  next_report_ = clock_.seconds() + kQuietSeconds;
  post_.send_up(Trouble{std::move(cause), is_hopeless});
}

}  // namespace skerry
