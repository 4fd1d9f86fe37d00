#pragma once

#include <cstddef>
#include <numeric>
#include <vector>

namespace skerry::water {

/// Disjoint sets, for finding what is connected.
class JunctionGroups {
 public:
  explicit JunctionGroups(std::size_t count) : leaders_(count) {
    std::iota(leaders_.begin(), leaders_.end(), 0);
  }

  std::size_t leader(std::size_t i) {
    while (leaders_[i] != i) {
      leaders_[i] = leaders_[leaders_[i]];
      i = leaders_[i];
    }
    return i;
  }

  void join(std::size_t a, std::size_t b) { leaders_[leader(a)] = leader(b); }

 private:
  std::vector<std::size_t> leaders_;
};

}  // namespace skerry::water
