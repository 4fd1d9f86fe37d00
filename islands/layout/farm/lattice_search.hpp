#pragma once

#include <cstddef>
#include <vector>

#include "layout/farm/lattice_genes.hpp"
#include "skerry/evaluator.hpp"
#include "skerry/state.hpp"

namespace skerry {

/// Looks for the lattice that makes the best layout, one evaluation at a time. It samples lattices
/// and refines the best few side by side, so it is worth stopping at any moment.
class LatticeSearch {
 public:
  LatticeSearch(const Problem& problem, LatticeGenes::Kinds kinds)
      : problem_(problem), genes_(problem, kinds), fitted_(kinds.fitted) {}

  /// The step must make no other evaluation.
  void advance(Evaluator& evaluator, Random& random);
  /// Tries next the lattice at the middle of this layout.
  void suggest(const Design& design);
  [[nodiscard]] bool has_suggestion() const { return !suggested_.empty(); }
  /// Begins again with no lattice known.
  void forget();

  /// Both since it last forgot.
  [[nodiscard]] const Solution& best() const { return best_; }
  [[nodiscard]] std::size_t tried() const { return tried_; }

  void state(Archive& archive);

 private:
  using Genes = LatticeGenes::Genes;

  [[nodiscard]] std::vector<std::size_t> places_of(bool is_fitted) const;
  std::size_t drawn_parent(Random& random) const;
  void enter(Genes genes, double cost, std::size_t parent);

  const Problem& problem_;
  LatticeGenes genes_;
  double fitted_;

  std::vector<Genes> pool_;  ///< Best first.
  std::vector<double> costs_;
  Genes suggested_;
  Solution best_;
  std::size_t tried_ = 0;
};

}  // namespace skerry
