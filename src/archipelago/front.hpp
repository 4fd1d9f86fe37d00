#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "skerry/solution.hpp"

namespace skerry {

/// The solutions that nothing offered so far dominates, in order of arrival. With one objective
/// that is the best alone.
class Front {
 public:
  explicit Front(std::size_t capacity) : capacity_(capacity) {}

  /// Returns whether it was kept. `serial` is any number that the caller wants kept beside it.
  bool offer(const Solution& solution, std::size_t serial = 0);
  /// Thins the front to its capacity, dropping the most crowded member again and again. Between
  /// calls it may grow to twice that.
  void prune();

  [[nodiscard]] const std::vector<Solution>& members() const { return members_; }
  [[nodiscard]] const std::vector<std::size_t>& serials() const { return serials_; }

  void state(Archive& archive);

 private:
  using Stair = std::pair<double, double>;

  void build_stairs();
  template <class Doomed>
  void erase_members(Doomed doomed);

  std::size_t capacity_;
  std::vector<Solution> members_;
  std::vector<std::size_t> serials_;
  /// With two objectives, the members' costs in order, for a binary search. Empty when stale.
  std::vector<Stair> stairs_;
};

}  // namespace skerry
