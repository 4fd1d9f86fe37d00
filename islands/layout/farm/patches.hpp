#pragma once

#include <optional>
#include <vector>

#include "layout/farm/regions.hpp"
#include "skerry/state.hpp"

namespace skerry {

/// An island's last few gains on the best layout. Another island's best may displace them, having
/// gained more elsewhere on the site. They are then made again on that, so that the gains add up.
class Patches {
 public:
  explicit Patches(const Layout& layout)
      : layout_(layout), real_move_(kRealMove * layout.spacing()) {}

  void keep(const Design& before, Design after);
  /// `best` with one patch that it lacks and has room for, or nothing. The result needs repair.
  std::optional<Design> replayed_on(const Design& best);

  void state(Archive& archive) { archive.field("patches", patches_); }

 private:
  struct Patch {
    Design before;
    Design after;  ///< Its points are numbered as they were before.

    static void columns(Archive& archive, std::vector<Patch>& patches);
  };

  const Layout& layout_;
  double real_move_;            ///< m
  std::vector<Patch> patches_;  ///< Oldest first.
};

}  // namespace skerry
