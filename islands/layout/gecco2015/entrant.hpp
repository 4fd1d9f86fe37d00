#pragma once

#include <utility>

#include "parts/elitist.hpp"
#include "parts/pattern.hpp"

namespace skerry {

/// What the competition's searches share. Each works in an encoding of its own, which cannot hold
/// every layout, so the best layout is kept beside it. `Base` is Algorithm or BatchAlgorithm.
template <class Base>
class Entrant : public Elitist<Base> {
 public:
  explicit Entrant(const Problem& problem) : problem_(problem), layout_(*problem.layout()) {}

 protected:
  Design design_of(Design points, Random& random) const {
    return design_with(std::move(points), this->best_.design, problem_, random);
  }
  Design design_of(const Lattice& lattice, Random& random) const {
    return design_of(fitted(lattice, layout_).points_on(layout_.site(), layout_.count()), random);
  }

  const Problem& problem_;
  const Layout& layout_;
};

}  // namespace skerry
