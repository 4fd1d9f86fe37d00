#include "archipelago/algorithm_switcher.hpp"

#include <algorithm>
#include <string>
#include <vector>

namespace skerry {
namespace {

/// Gains grow rarer, so a term is a tenth of the run so far, and at least this many epochs.
constexpr std::size_t kShortestTerm = 10;
/// In one term of so many every island runs its own method, which can then show that it pays again.
constexpr std::size_t kTermsInCycle = 3;
/// Gains are uneven, so only a clear lead counts.
constexpr double kLead = 3;
/// A gain counts for less with each island that passes it on, so that far ones stay different.
constexpr double kHearsay = 0.9;

}  // namespace

AlgorithmSwitcher::AlgorithmSwitcher(const Job& job, std::size_t island)
    : job_(job), home_(job.islands[island].method) {
  take_up(home_);
  // An island that is added to a run keeps the same terms as the others.
  while (term_end() <= job.source.growth.first_epoch_of(island)) {
    term_start_ = term_end();
    ++terms_;
  }
}

std::size_t AlgorithmSwitcher::term_end() const {
  return term_start_ + std::max(kShortestTerm, term_start_ / 10);
}

void AlgorithmSwitcher::take_up(std::size_t method) {
  std::unique_ptr<Algorithm>& algorithm = algorithms_[method];
  if (!algorithm) algorithm = job_.islands.at(method).make();
  active_ = algorithm.get();
  own_.method = method;
}

void AlgorithmSwitcher::found(const Solution& solution) {
  if (!job_.migration.adapt || !better(solution, known_)) return;
  if (known_.feasible()) own_.gain += known_.costs[0] - solution.costs[0];
  known_ = solution;
}

void AlgorithmSwitcher::received(const Solution& migrant) {
  if (job_.migration.adapt && better(migrant, known_)) known_ = migrant;
}

Payoff AlgorithmSwitcher::payoff() const {
  return own_.gain >= kHearsay * rival_.gain ? own_ : Payoff{rival_.method, kHearsay * rival_.gain};
}

void AlgorithmSwitcher::heard(Payoff neighbour, std::size_t epoch_sent) {
  if (epoch_sent >= term_start_ && neighbour.gain > rival_.gain) rival_ = neighbour;
}

const Solution* AlgorithmSwitcher::close_epoch(std::size_t epoch, Random& random) {
  if (!job_.migration.adapt || epoch + 1 < term_end()) return nullptr;
  term_start_ = term_end();
  std::size_t method = rival_.gain > kLead * own_.gain ? rival_.method : own_.method;
  own_.gain = rival_.gain = 0;
  // The first term's gains tell only how bad each island's first design was.
  if (terms_++ % kTermsInCycle == 0) method = home_;
  if (method == own_.method) return nullptr;
  take_up(method);
  return !known_.failed() && active_->immigrate(known_, random) ? &known_ : nullptr;
}

void AlgorithmSwitcher::state(Archive& archive) {
  archive.field("algorithm", *algorithms_[home_]);
  if (!job_.migration.adapt) return;
  std::size_t method = own_.method;
  std::vector<std::size_t> borrowed;
  for (const auto& entry : algorithms_) {
    if (entry.first != home_) borrowed.push_back(entry.first);
  }
  archive.field("method", method);
  archive.field("borrowed", borrowed);
  for (const std::size_t other : borrowed) {
    take_up(other);
    archive.field("borrowed_" + std::to_string(other), *active_);
  }
  take_up(method);
  archive.field("known", known_);
  archive.field("gain", own_.gain);
  archive.field("terms", terms_);
  archive.field("term_start", term_start_);
  archive.field("rival_method", rival_.method);
  archive.field("rival_gain", rival_.gain);
}

}  // namespace skerry
