#pragma once

#include <span>
#include <stdexcept>

#include "skerry/problem.hpp"

namespace skerry {

/// Part of a problem's search space, for an inner search to read bounds from and repair with. The
/// outer search has the whole problem evaluate.
class ProblemView : public Problem {
 protected:
  using Problem::Problem;

 private:
  double evaluate(std::span<const double> /*design*/, std::span<double> /*objectives*/) final {
    throw std::logic_error("a view of a problem is evaluated through the whole problem");
  }
};

}  // namespace skerry
