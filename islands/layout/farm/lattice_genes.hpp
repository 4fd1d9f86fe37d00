#pragma once

#include <vector>

#include "parts/lattice.hpp"
#include "skerry/problem.hpp"

namespace skerry {

/// A regular layout as a few numbers in [0, 1]: the rows' direction, pitch, shear, density and
/// offsets, and how far the rows are bent into arcs or paired into tiles of two points.
///
/// A lattice seldom has the count that is wanted. Missing points come from just outside the site,
/// drawn onto its border, and a surplus is thinned evenly. A free count follows from the density,
/// and is lowered to the problem's nearest economic one.
class LatticeGenes {
 public:
  using Genes = std::vector<double>;

  /// The chances that a sample is of each special kind.
  struct Kinds {
    double irregular = 0;  ///< Bent, and also paired.
    double fitted = 0.5;   ///< With rows along an edge of the site, from one side to the other.

    void declare(Options& options);
  };

  LatticeGenes(const Problem& problem, Kinds kinds);

  [[nodiscard]] Genes sampled(Random& random) const;
  [[nodiscard]] static bool is_fitted(const Genes& genes);
  [[nodiscard]] static Genes mutated(Genes genes, Random& random);
  /// The nearest that the genes can come to `lattice`.
  [[nodiscard]] Genes encoded(const Lattice& lattice) const;
  /// x and y of points that keep to site and spacing. Empty if too few fit.
  [[nodiscard]] Design points(const Genes& genes) const;
  /// About how many lattice points that looks at: those in the box around the site.
  [[nodiscard]] double points_in_box() const { return extent_ * extent_ / 2 / share_; }

 private:
  /// How far the site reaches to the left of a line through `centre_`, along one of its edges, m.
  struct Span {
    double angle = 0;
    double from = 0;
    double to = 0;
  };

  void find_spans();
  [[nodiscard]] Lattice lattice(const Genes& genes) const;
  [[nodiscard]] Design pattern(const Genes& genes) const;
  void add_overhang(Design& points, std::vector<Point> outside, std::size_t wanted) const;

  const Problem& problem_;
  const Layout& layout_;
  Kinds kinds_;
  std::vector<Span> spans_;
  double least_;    ///< Between points, m.
  double densest_;  ///< Ground for each point of a hexagonal packing, m².
  double share_;    ///< Ground for each of the layout's points, m².
  /// The range of ground for each point of a lattice, m².
  double smallest_cell_;
  double largest_cell_;
  Point centre_;
  double extent_;  ///< The diagonal of the site's box, m.
};

}  // namespace skerry
