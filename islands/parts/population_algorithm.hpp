#pragma once

#include <vector>

#include "parts/population.hpp"
#include "parts/population_search.hpp"
#include "skerry/problem.hpp"

namespace skerry {

/// A search whose memory is a `Population`. A better migrant replaces the worst member. Once all
/// members score the same, all but one are drawn afresh.
class PopulationAlgorithm : public PopulationSearch {
 public:
  std::vector<Solution> emigrants(std::size_t count, Random& /*random*/) final {
    return best_of(population_.members(), count);
  }

  bool immigrate(const Solution& migrant, Random& /*random*/) override {
    return arrivals_.note(migrant.design) && population_.admit(migrant);
  }

  void take_over(std::vector<Solution>& members, Random& /*random*/) override {
    population_.swap(members);
  }

  void hand_over(std::vector<Solution>& batch) override {
    batch.clear();
    population_.swap(batch);
  }

  void search_state(Archive& archive) override {
    archive.field("population", population_);
    archive.field("arrivals", arrivals_);
  }

 protected:
  PopulationAlgorithm(const Problem& problem, std::size_t size)
      : problem_(problem), population_(size) {}

  /// Sizes `batch` to the population. While that has a vacancy, fills it with random designs and
  /// returns true.
  bool seed(std::vector<Solution>& batch, Random& random) const {
    batch.resize(population_.size());
    if (!population_.has_vacancy()) return false;
    for (Solution& trial : batch) trial.design = problem_.random_design(random);
    return true;
  }

  void restart() { population_.vacate_all_but(population_.best()); }

  const Problem& problem_;
  Population population_;

 private:
  Arrivals arrivals_;
};

}  // namespace skerry
