#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "skerry/solution.hpp"
#include "skerry/state.hpp"

namespace skerry {

inline Solution score_of(const Solution& solution) {
  return {{}, solution.costs, solution.violation};
}

/// The scores of the latest candidates of a discrete search, so that it need not repeat them.
class ScoreCache {
 public:
  /// A solution with no design, which lasts until the next `add`; null if the key is unknown.
  [[nodiscard]] const Solution* find(std::int64_t key) const {
    const auto found = std::find(keys_.begin(), keys_.end(), key);
    return found == keys_.end() ? nullptr : &scores_[found - keys_.begin()];
  }

  void add(std::int64_t key, const Solution& solution) {
    if (keys_.size() == 2 * kKept) {
      keys_.erase(keys_.begin(), keys_.begin() + kKept);
      scores_.erase(scores_.begin(), scores_.begin() + kKept);
    }
    keys_.push_back(key);
    scores_.push_back(score_of(solution));
  }

  void state(Archive& archive) {
    archive.field("keys", keys_);
    archive.field("scores", scores_);
  }

 private:
  static constexpr std::size_t kKept = 2048;

  std::vector<std::int64_t> keys_;
  std::vector<Solution> scores_;
};

}  // namespace skerry
