#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "report/page.hpp"
#include "skerry/problem.hpp"
#include "skerry/site.hpp"

namespace skerry {

/// A layout's scores by the search model as one of its points visits the middle of each cell of a
/// grid over the site, and the others stay.
class Landscape {
 public:
  /// There are `cells` cells along the longer side. The problem must have a layout.
  Landscape(Problem& problem, Design design, std::size_t point, std::size_t cells);

  /// About how long such a landscape takes.
  static double seconds(const Problem& problem, std::size_t cells);

  /// A row for each cell: x, y, the objectives and the violation. Those are empty where the point
  /// may not stand, or the evaluation failed.
  [[nodiscard]] std::string csv() const;
  [[nodiscard]] plot::Markup svg(std::size_t objective) const;

  /// The design with the point where it was.
  [[nodiscard]] double present(std::size_t objective) const { return present_[objective]; }
  [[nodiscard]] bool is_feasible() const { return is_feasible_; }
  /// The best cell's number, or `cells()` if none has a score.
  [[nodiscard]] std::size_t best_cell(std::size_t objective) const;
  [[nodiscard]] std::size_t cells() const { return columns_ * rows_; }
  [[nodiscard]] Point middle(std::size_t cell) const;
  /// NaN if it has none. The violation follows the objectives.
  [[nodiscard]] double score(std::size_t cell, std::size_t objective) const {
    return scores_[cell * (present_.size() + 1) + objective];
  }

 private:
  Problem& problem_;
  Design design_;
  std::size_t point_;
  std::size_t columns_ = 0;
  std::size_t rows_ = 0;
  Point step_;
  bool is_feasible_ = false;
  std::vector<double> present_;
  std::vector<double> scores_;
};

}  // namespace skerry
