#pragma once

#include <cstddef>

#include "skerry/layout.hpp"
#include "skerry/problem.hpp"

namespace skerry {

/// The operators of Mayo and Zheng 2016, sections III and V. They make feasible layouts from
/// feasible ones. Blocks tile the site's bounding box, and are counted row by row.
class BlockOperators {
 public:
  struct Settings {
    double block = 3.25;  ///< The paper's kilometre, at its spacing of 308 m.

    void declare(Options& options);
  };

  BlockOperators(const Settings& settings, const Problem& problem);

  [[nodiscard]] std::size_t blocks() const { return columns_ * rows_; }

  /// `parent`, with the points of its block `target` replaced by those of the donor's block
  /// `source` that fit. Random points then come or go until the count is allowed.
  [[nodiscard]] Design copy(const Design& donor, std::size_t source, const Design& parent,
                            std::size_t target, Random& random) const;
  /// The same for random blocks: a crossover, or a mutation if the donor is the parent.
  [[nodiscard]] Design copy_any(const Design& donor, const Design& parent, Random& random) const;
  /// Moves up to `count` random points to random free places.
  [[nodiscard]] Design perturb(Design design, std::size_t count, Random& random) const;

 private:
  [[nodiscard]] std::size_t block_of(Point point) const;
  [[nodiscard]] Point corner_of(std::size_t block) const;
  [[nodiscard]] bool has_points(const Design& design, std::size_t block) const;
  void draw_own(const Layout& layout, Design& design, std::size_t point, Random& random) const;
  bool correct_count(Design& points, Random& random) const;

  const Problem& problem_;
  const Layout& layout_;
  Layout loose_;  ///< The same with any count, for designs that hold only their points.
  std::size_t columns_;
  std::size_t rows_;
  Point sides_;  ///< Of a block, m.
};

}  // namespace skerry
