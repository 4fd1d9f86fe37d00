#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "skerry/random.hpp"
#include "skerry/state.hpp"

namespace skerry {

/// One of the ten sequences of Neshat's thesis, table 3.7, from 0.7.
class ChaoticMap {
 public:
  static std::vector<std::string> names();

  explicit ChaoticMap(const std::string& name);

  /// The next term, scaled to lie between 0 and 1. Rounding leads several maps to a fixed point or
  /// out of their range; such a term is drawn at random.
  double next(Random& random);

  void state(Archive& archive);

 private:
  std::size_t rule_;
  double value_ = 0.7;
  std::size_t terms_ = 0;
};

}  // namespace skerry
