#pragma once

#include <cstddef>
#include <vector>

#include "skerry/state.hpp"

namespace skerry {

/// When a run's islands joined it. It is empty for a run that has never grown.
struct Growth {
  struct Step {
    std::size_t islands_before = 0;
    std::size_t epoch = 0;  ///< The first of the islands that joined. No later step's is lower.

    static void columns(Archive& archive, std::vector<Step>& steps);
  };

  std::vector<Step> steps;

  // `islands` is how many the run has now.
  [[nodiscard]] std::size_t founders(std::size_t islands) const;
  /// The islands that work in an epoch are the first so many.
  [[nodiscard]] std::size_t islands_in(std::size_t epoch, std::size_t islands) const;
  [[nodiscard]] std::size_t first_epoch_of(std::size_t island) const;
  [[nodiscard]] bool grew_from(std::size_t islands) const;
};

}  // namespace skerry
