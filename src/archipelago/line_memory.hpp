#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "skerry/solution.hpp"
#include "storage/line.hpp"

namespace skerry {

/// The `Line::key` of a design. It is saved, so it must never change.
std::uint64_t key_of(const Design& design);

/// The lines of a few designs. It forgets the one that was used longest ago, but spares the best.
class LineMemory {
 public:
  static constexpr std::size_t kCapacity = 48;
  static constexpr std::size_t kSpared = 12;

  /// A design that it knows keeps its line, unless the new one has a lower cost.
  void keep(const Line& line);
  /// Null if it is unknown. The pointer holds until the next call.
  const Line* recall(std::uint64_t key);
  [[nodiscard]] bool is_beaten_by(double cost) const;

  void state(Archive& archive) { archive.field("lines", lines_); }

 private:
  std::vector<Line> lines_;  ///< In order of use.
};

}  // namespace skerry
