#include "skerry/algorithm.hpp"

#include <algorithm>

namespace skerry {

void BatchAlgorithm::step(Evaluator& evaluator, Random& random) {
  if (evaluated_ == 0) propose(batch_, random);
  const std::size_t count = std::min(evaluator.room(), batch_.size() - evaluated_);
  const std::span<Solution> rest = std::span(batch_).subspan(evaluated_);
  evaluator.evaluate(rest.first(count), rest.subspan(count));
  evaluated_ += count;
  if (evaluated_ < batch_.size()) return;
  evaluated_ = 0;
  absorb(batch_, random);
}

void BatchAlgorithm::state(Archive& archive) {
  archive.field("batch", batch_);
  archive.field("batch_evaluated", evaluated_);
  search_state(archive);
}

std::vector<Solution> best_of(std::span<const Solution> solutions, std::size_t count) {
  std::vector<const Solution*> ranked;
  for (const Solution& solution : solutions) {
    if (!solution.failed()) ranked.push_back(&solution);
  }
  std::stable_sort(ranked.begin(), ranked.end(),
                   [](const Solution* a, const Solution* b) { return better(*a, *b); });
  std::vector<Solution> best;
  for (const Solution* candidate : ranked) {
    if (best.size() == count) break;
    const auto same = [&](const Solution& kept) { return kept.design == candidate->design; };
    if (std::none_of(best.begin(), best.end(), same)) best.push_back(*candidate);
  }
  return best;
}

}  // namespace skerry
