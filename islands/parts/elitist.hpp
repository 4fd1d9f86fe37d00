#pragma once

#include <utility>
#include <vector>

#include "skerry/algorithm.hpp"

namespace skerry {

/// An algorithm that sends its best design alone, and takes only a migrant that beats it.
template <class Base>
class Elitist : public Base {
 public:
  std::vector<Solution> emigrants(std::size_t count, Random& /*random*/) final {
    return best_of({&best_, 1}, count);
  }

  bool immigrate(const Solution& migrant, Random& /*random*/) final {
    if (!improve(migrant)) return false;
    migrant_waits_ = true;
    follow_migrant();
    return true;
  }

 protected:
  /// For a search that turns to a migrant at once. It is called when one has become the best.
  virtual void follow_migrant() {}

  /// For a search that first finishes what it is doing: whether a migrant has become the best since
  /// the last call. Such a search must save `migrant_waits_`.
  bool take_waiting_migrant() { return std::exchange(migrant_waits_, false); }

  /// Makes `solution` the best if it is better.
  bool improve(const Solution& solution) {
    if (!better(solution, best_)) return false;
    best_ = solution;
    return true;
  }

  Solution best_;
  bool migrant_waits_ = false;
};

}  // namespace skerry
