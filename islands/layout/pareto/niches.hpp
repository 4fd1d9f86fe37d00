#pragma once

#include <span>
#include <vector>

#include "skerry/random.hpp"
#include "skerry/solution.hpp"
#include "skerry/state.hpp"

namespace skerry {

/// A front kept as the best solution for each of a few weightings of the objectives. The first
/// weightings favour one objective each, and the rest are random.
class Niches {
 public:
  explicit Niches(std::size_t count) : count_(count) {}

  /// One for each niche, perhaps with repeats; none until something has been offered.
  [[nodiscard]] const std::vector<Solution>& holders() const { return holders_; }

  /// The weighted sum of cubed distances from just beyond the best costs; lower is better. Cubes
  /// reach into a front's hollows, as a largest distance would, and yet reward every gain.
  [[nodiscard]] double score(std::size_t niche, const Solution& solution) const;
  /// The best of `solutions` for a niche: by violation, then by score. There must be one.
  [[nodiscard]] std::size_t best_for(std::size_t niche, std::span<const Solution> solutions) const;

  /// Returns whether it won any niche. One far beyond the best costs changes the scales first.
  bool offer(const Solution& solution, Random& random);
  /// Scales the objectives by their range over the holders.
  void rescale();

  void state(Archive& archive);

 private:
  void rescale_with(const Solution& newcomer);
  void draw_weights(std::size_t objectives, Random& random);

  std::size_t count_;
  std::vector<std::vector<double>> weights_;  ///< A row a niche.
  std::vector<double> origins_;
  std::vector<double> scales_;
  std::vector<Solution> holders_;
  std::vector<double> scores_;
};

}  // namespace skerry
