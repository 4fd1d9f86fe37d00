#include "entries.hpp"
#include "layout/farm/lattice_search.hpp"
#include "parts/elitist.hpp"

namespace skerry {
namespace {

/// One lattice search after another, each half as long again as the last.
class DenseLattice final : public Elitist<Algorithm> {
 public:
  struct Settings {
    std::size_t lattices = 3000;
    LatticeGenes::Kinds kinds;

    void declare(Options& options) {
      options.number("lattices", lattices, {1, 1e12}, {"Lattices that the first search tries."});
      kinds.declare(options);
    }
  };

  DenseLattice(const Settings& settings, const Problem& problem)
      : search_(problem, settings.kinds), length_(settings.lattices) {}

  void step(Evaluator& evaluator, Random& random) override {
    if (search_.tried() >= length_) {
      search_.forget();
      length_ += length_ / 2;
    }
    search_.advance(evaluator, random);
    improve(search_.best());
  }

  void state(Archive& archive) override {
    archive.field("search", search_);
    archive.field("length", length_);
    archive.field("best", best_);
  }

 private:
  void follow_migrant() override { search_.suggest(best_.design); }

  LatticeSearch search_;
  std::size_t length_;
};

}  // namespace

AlgorithmEntry dense_lattice_entry() {
  return algorithm_entry<DenseLattice>(
      {.name = "dense-lattice",
       .summary = "Searches lattices with a filled border, and chooses the count if it is free",
       .source = "skerry",
       .needs = {.layout = true},
       .free_count = true});
}

}  // namespace skerry
