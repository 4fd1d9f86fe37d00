#include "job/growth.hpp"

#include <algorithm>

namespace skerry {

void Growth::Step::columns(Archive& archive, std::vector<Step>& steps) {
  archive.column("islands_before", steps, &Step::islands_before);
  archive.column("epoch", steps, &Step::epoch);
}

std::size_t Growth::founders(std::size_t islands) const {
  return steps.empty() ? islands : steps.front().islands_before;
}

std::size_t Growth::islands_in(std::size_t epoch, std::size_t islands) const {
  const auto next = std::find_if(steps.begin(), steps.end(),
                                 [&](const Step& step) { return epoch < step.epoch; });
  return next == steps.end() ? islands : next->islands_before;
}

std::size_t Growth::first_epoch_of(std::size_t island) const {
  const auto last = std::find_if(steps.rbegin(), steps.rend(),
                                 [&](const Step& step) { return island >= step.islands_before; });
  return last == steps.rend() ? 0 : last->epoch;
}

bool Growth::grew_from(std::size_t islands) const {
  return std::any_of(steps.begin(), steps.end(),
                     [&](const Step& step) { return step.islands_before == islands; });
}

}  // namespace skerry
