#include "archipelago/initial_designs.hpp"

#include <algorithm>
#include <utility>

namespace skerry {

InitialDesigns::InitialDesigns(const Job& job, std::size_t island) {
  const std::size_t founders = job.founders();
  if (job.initial.empty() || island >= founders) return;
  // Dealt out like cards, and again from the top until every island has one.
  for (std::size_t i = island % job.initial.size(); i < job.initial.size(); i += founders) {
    Random random(job.run.seed, founders + i);
    job.problem->repair(designs_.emplace_back(Solution{job.initial[i], {}}).design, random);
  }
}

void InitialDesigns::step(std::size_t made, Evaluator& evaluator) {
  const std::span<Solution> rest = std::span(designs_).subspan(made);
  const std::span<Solution> batch = rest.first(std::min(evaluator.room(), rest.size()));
  evaluator.evaluate(batch, rest.subspan(batch.size()));
  std::copy_if(batch.begin(), batch.end(), std::back_inserter(unplaced_),
               [](const Solution& solution) { return !solution.failed(); });
}

void InitialDesigns::offer(const std::function<bool(const Solution&)>& takes, const Front& front) {
  for (Solution& solution : std::exchange(unplaced_, {})) {
    if (takes(solution)) continue;
    const auto same = [&](const Solution& member) { return member.design == solution.design; };
    if (std::any_of(front.members().begin(), front.members().end(), same))
      unplaced_.push_back(std::move(solution));
  }
}

void InitialDesigns::state(Archive& archive) {
  if (!designs_.empty()) archive.field("initial", unplaced_);
}

}  // namespace skerry
