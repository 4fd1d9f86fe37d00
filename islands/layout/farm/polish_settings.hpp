#pragma once

#include <cstddef>
#include <optional>

#include "layout/farm/lattice_genes.hpp"
#include "skerry/problem.hpp"

namespace skerry {

/// The defaults are those of `polish`.
struct PolishSettings {
  std::size_t memory = 12;
  double tolerance = 1e-6;
  double patience = 4;
  std::size_t starts = 4;
  std::optional<std::size_t> stall;
  std::size_t lattices = 0;
  LatticeGenes::Kinds kinds{.irregular = 0.3};
  std::size_t sketch = 0;
  double mirrored = 0.5;
  double resketch = 0;
  double widening = 1;
  double relocation = 0;
  std::size_t places = 40;
  double crossover = 0;
  double heat = 0;
  std::size_t loyalty = 0;
  double sharing = 0;
  bool coarse = false;
  bool reshape = false;

  void declare(Options& options);
  void resolve(Options& options, const Problem& problem);
};

}  // namespace skerry
