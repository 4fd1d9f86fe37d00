#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "skerry/layout_editor.hpp"

namespace skerry {

/// The quarter of the points that yield least, weakest first (Neshat's thesis, algorithm 3.5).
/// Equals come in random order.
inline std::vector<std::size_t> weakest_quarter(LayoutEditor& editor, Evaluator& evaluator,
                                                Random& random) {
  const std::vector<double> shares = editor.shares(evaluator);
  std::vector<std::size_t> points(shares.size());
  std::iota(points.begin(), points.end(), 0);
  random.shuffle(points);
  std::stable_sort(points.begin(), points.end(),
                   [&](std::size_t i, std::size_t j) { return shares[i] < shares[j]; });
  points.resize(std::max<std::size_t>(1, (shares.size() + 2) / 4));
  return points;
}

}  // namespace skerry
