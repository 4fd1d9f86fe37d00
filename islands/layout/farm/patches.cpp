#include "layout/farm/patches.hpp"

#include <algorithm>
#include <utility>

namespace skerry {
namespace {

constexpr std::size_t kMostPatches = 4;

}  // namespace

void Patches::keep(const Design& before, Design after) {
  if (after.size() != before.size()) return;
  align(layout_, after, before);
  const std::size_t moved = moved_points(layout_, after, before, real_move_).size();
  if (moved == 0 || 2 * moved > layout_.count_of(before)) return;
  if (patches_.size() == kMostPatches) patches_.erase(patches_.begin());
  patches_.push_back({before, std::move(after)});
}

std::optional<Design> Patches::replayed_on(const Design& best) {
  for (auto patch = patches_.begin(); patch != patches_.end(); ++patch) {
    if (best.size() != patch->before.size()) continue;
    Design design = best;
    align(layout_, design, patch->before);
    const PointList theirs = moved_points(layout_, design, patch->before, real_move_);
    const PointList ours = moved_points(layout_, patch->after, patch->before, real_move_);
    if (std::find_first_of(ours.begin(), ours.end(), theirs.begin(), theirs.end()) != ours.end())
      continue;
    // Where both have only tuned a point, the two shifts add up to first order.
    for (std::size_t i = 0; i < layout_.count_of(design); ++i) {
      if (std::binary_search(theirs.begin(), theirs.end(), i)) continue;
      for (const std::size_t k : {2 * i, 2 * i + 1})
        design[k] += patch->after[k] - patch->before[k];
    }
    for (const std::size_t i : ours) copy_own_variables(layout_, patch->after, i, design, i);
    patches_.erase(patch);
    return design;
  }
  return std::nullopt;
}

void Patches::Patch::columns(Archive& archive, std::vector<Patch>& patches) {
  archive.column("before", patches, &Patch::before);
  archive.column("after", patches, &Patch::after);
}

}  // namespace skerry
