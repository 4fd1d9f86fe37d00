#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>

#include "skerry/random.hpp"

namespace skerry {

/// Mutates the genes of a lattice, each in [0, 1], by normal steps of one random scale.
struct GeneMutation {
  double least_scale = 1;    ///< As a share of the largest, which is 0.4.
  double chance = 0;         ///< That a gene changes.
  std::size_t surely = 1;    ///< One of this many first genes always changes.
  std::size_t periodic = 0;  ///< This many first genes wrap round, and the others stop at the ends.

  /// `reach` may give a factor on each gene's step. A gene whose factor is 0 stays as it is.
  void operator()(std::span<double> genes, Random& random,
                  std::span<const double> reach = {}) const {
    const double step = 0.4 * std::pow(least_scale, random.uniform());
    const std::size_t sure = random.index(surely);
    for (std::size_t i = 0; i < genes.size(); ++i) {
      const double factor = reach.empty() ? 1 : reach[i];
      if (factor == 0 || (i != sure && !random.chance(chance))) continue;
      const double value = genes[i] + step * factor * random.normal();
      genes[i] = i < periodic ? value - std::floor(value) : std::clamp(value, 0.0, 1.0);
    }
  }
};

}  // namespace skerry
