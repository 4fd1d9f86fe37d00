#include "archipelago/local_evaluator.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>
#include <utility>

namespace skerry {

bool LocalEvaluator::succeeds(Solution& solution) {
  solution.costs.assign(job_.problem->objectives().size(), std::nan(""));
  job_.problem->evaluate_batch({&solution, 1});
  const auto is_finite = [](double value) { return std::isfinite(value); };
  return is_finite(solution.violation) &&
         std::all_of(solution.costs.begin(), solution.costs.end(), is_finite);
}

void LocalEvaluator::evaluate(Trial& trial) {
  constexpr std::size_t kMostDoubtful = 1000;
  if (!succeeds(trial.solution)) {
    if (is_costly(*job_.problem) && doubtful_.size() < kMostDoubtful) doubtful_.push_back(trial);
    const std::size_t limit = job_.problem->failure_limit();
    ++streak_;
    return report_failure(limit > 0 && streak_ % limit == 0);
  }
  streak_ = 0;
  if (!is_costly(*job_.problem)) return;
  for (Trial& failed : std::exchange(doubtful_, {}))
    messenger_.send_up(EvaluationDone{std::move(failed), false});
  messenger_.send_up(EvaluationDone{trial, true});
}

void LocalEvaluator::report_failure(bool is_streak) {
  constexpr double kQuietSeconds = 1;
  std::string cause = job_.problem->last_failure();
  if (!is_streak && (cause.empty() || clock_.seconds() < next_report_)) return;
  next_report_ = clock_.seconds() + kQuietSeconds;
  messenger_.send_up(EvaluationFailed{std::move(cause), messenger_.rank(), is_streak});
}

void LocalEvaluator::probe(Design design) {
  Solution solution{std::move(design), {}};
  if (succeeds(solution)) return;
  throw std::runtime_error(
      "evaluations keep failing, even of a design that succeeded before; mend the cause and "
      "resume. The last: " +
      job_.problem->last_failure());
}

}  // namespace skerry
