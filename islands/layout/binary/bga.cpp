#include "layout/binary/bga.hpp"

#include <cmath>

#include "entries.hpp"

namespace skerry {
namespace {

struct BgaSettings {
  std::size_t population = 12;
  double elitism = 0.1;
  double mutation = 0.1;

  void declare(Options& options) {
    options.number("population", population, {3, 1e4}, {"Members of the population."});
    options.number("elitism", elitism, {0, 0.5},
                   {"The share of members that survive a generation; one always does."});
    options.number("mutation", mutation, {0, 1},
                   {"The share of a generation that is made by mutation, and not by crossover."});
  }

  static void resolve(Options& options, const Problem& problem) {
    check_grid("bga", problem, options);
  }
};

/// The binary genetic algorithm of Neshat's thesis (section 2.4.6.2). A generation is elites,
/// mutants and children of two parents, who each win a tournament of two.
class GridGenetics final : public BitStringSearch {
 public:
  GridGenetics(SiteGrid grid, const BgaSettings& settings)
      : BitStringSearch(std::move(grid), settings.population),
        elites_(std::max<std::size_t>(1, members_in(settings.elitism))),
        mutants_(members_in(settings.mutation)) {}

 private:
  [[nodiscard]] std::size_t members_in(double share) const {
    return std::lround(share * static_cast<double>(population_.size()));
  }
  [[nodiscard]] std::size_t brood() const override { return population_.size() - elites_; }

  std::size_t parent(Random& random) const {
    const std::size_t first = random.index(population_.size());
    const std::size_t second = population_.others<1>(first, random)[0];
    return better(population_[second], population_[first]) ? second : first;
  }

  Child breed(std::size_t i, std::span<const CellSet> members, Random& random) override {
    const std::size_t first = parent(random);
    if (i < mutants_) {
      Child mutant{members[first], first};
      move_one(mutant.cells, random);
      return mutant;
    }
    const std::size_t second = parent(random);
    const Cell a = grid_.random_cell(random);
    const Cell b = grid_.random_cell(random);
    return {two_point_crossover(members[first], members[second], std::min(a, b), std::max(a, b) + 1,
                                random),
            first};
  }

  void select(std::span<Solution> trials) override {
    const std::vector<std::size_t> ranking = population_.ranking();
    for (std::size_t i = 0; i < trials.size(); ++i) {
      population_.replace(ranking[elites_ + i], trials[i]);
    }
  }

  std::size_t elites_;
  std::size_t mutants_;
};

class Bga final : public BitStringIsland {
 public:
  using Settings = BgaSettings;

  Bga(const Settings& settings, const Problem& problem)
      : BitStringIsland(problem,
                        std::make_unique<GridGenetics>(SiteGrid(*problem.layout()), settings)) {}
};

}  // namespace

CellSet two_point_crossover(const CellSet& outer, const CellSet& inner, Cell from, Cell to,
                            Random& random) {
  CellSet child;
  CellSet spare;
  for (const Cell cell : united(outer, inner)) {
    (has(cell >= from && cell < to ? inner : outer, cell) ? child : spare).push_back(cell);
  }
  restore_count(child, std::move(spare), outer.size(), random);
  return child;
}

std::unique_ptr<BitStringSearch> make_bga(SiteGrid grid, std::size_t population) {
  return std::make_unique<GridGenetics>(std::move(grid), BgaSettings{population});
}

AlgorithmEntry bga_entry() {
  return algorithm_entry<Bga>({.name = "bga",
                               .summary = "Binary genetic algorithm on a grid of sites",
                               .source = "Neshat's thesis, section 2.4.6.2",
                               .needs = {.layout = true}});
}

}  // namespace skerry
