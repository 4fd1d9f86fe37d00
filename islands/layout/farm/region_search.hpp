#pragma once

#include <functional>
#include <memory>

#include "layout/farm/pair_table.hpp"
#include "skerry/algorithm.hpp"

namespace skerry {

/// Lets any algorithm place a few points of a layout anew, on the table of pairs, while the others
/// stand still: large neighbourhood search (Shaw 1998). Each region gets a new run of it.
class RegionSearch {
 public:
  using Maker = std::function<std::unique_ptr<Algorithm>(const Problem&)>;

  RegionSearch(Maker make, std::size_t points, std::size_t trials)
      : make_(std::move(make)), points_(points), trials_(trials) {}

  /// A problem like those that the algorithm will get, for checking its options.
  static std::unique_ptr<Problem> sample_problem(const Layout& layout, std::size_t points);

  /// The table must be paid, and the design needs repair afterwards. Returns the nominal seconds.
  double rebuild(Design& design, PairTable& table, Random& random) const;

 private:
  Maker make_;
  std::size_t points_;
  std::size_t trials_;
};

}  // namespace skerry
