
#include <algorithm>

#include "entries.hpp"
#include "general/cma/cma_es.hpp"
#include "general/discrete/greedy.hpp"

namespace skerry {
namespace {

/// CMAES-GSU-GSD (Neshat's thesis, algorithm 7.3). An infeasible sample that is cheaper than the
/// best is walked up to feasibility and down again, and the best is walked down when a run ends.
/// The thesis compares with a known record instead of the best, and does not ration the walks.
class CmaEsGreedy final : public CmaEs {
 public:
  CmaEsGreedy(const Settings& settings, const Problem& problem)
      : CmaEs(settings, problem), walk_(problem) {}

  std::vector<Solution> emigrants(std::size_t count, Random& random) override {
    std::vector<Solution> elites = CmaEs::emigrants(count, random);
    elites.push_back(walked_best_);
    return best_of(elites, count);
  }

 private:
  void propose(std::vector<Solution>& batch, Random& random) override {
    walk_.is_walking() ? walk_.propose(batch) : CmaEs::propose(batch, random);
  }

  void absorb(std::vector<Solution>& batch, Random& random) override {
    if (walk_.is_walking()) {
      credit_ -= std::ssize(batch);
      walk_.absorb(batch);
      if (better(walk_.current(), walked_best_)) walked_best_ = walk_.current();
      return;
    }
    credit_ += std::ssize(batch);
    const Solution& incumbent = std::min(best(), walked_best_, better);
    Solution nearest;
    for (const Solution& sample : batch) {
      const bool is_cheaper = !incumbent.feasible() || sample.costs[0] < incumbent.costs[0];
      if (credit_ > 0 && is_cheaper && !sample.feasible() && better(sample, nearest))
        nearest = sample;
    }
    const std::size_t run = runs();
    CmaEs::absorb(batch, random);
    if (runs() > run) {
      walk_.begin(best(), GreedyWalk::Course::up_then_down);
    } else if (!nearest.failed()) {
      walk_.begin(nearest, GreedyWalk::Course::up_then_down);
    }
  }

  void search_state(Archive& archive) override {
    CmaEs::search_state(archive);
    archive.field("walk", walk_);
    archive.field("walked_best", walked_best_);
    archive.field("credit", credit_);
  }

  GreedyWalk walk_;
  Solution walked_best_;
  std::ptrdiff_t credit_ = 0;  ///< Samples less walking evaluations, so walks take about half.
};

}  // namespace

AlgorithmEntry cma_es_greedy_entry() {
  return algorithm_entry<CmaEsGreedy>(
      {.name = "cma-es-greedy",
       .summary = "CMA-ES with rounding, repaired and trimmed by the greedy searches",
       .source = "Neshat's thesis, algorithm 7.3",
       .needs = {.choices = true}});
}

}  // namespace skerry
