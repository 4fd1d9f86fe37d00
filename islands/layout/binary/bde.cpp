#include "layout/binary/bde.hpp"

#include <iterator>

#include "entries.hpp"
#include "general/discrete/choice_bde.hpp"

namespace skerry {
namespace {

struct BdeSettings {
  std::size_t population = 12;
  double crossover_rate = 0.9;

  void declare(Options& options) {
    options.number("population", population, {3, 1e4}, {"Members of the population."});
    options.number("crossover_rate", crossover_rate, {0, 1},
                   {"The chance that a cell is as in the mutant, and not as in the parent."});
  }

  static void resolve(Options& options, const Problem& problem) {
    if (!problem.is_discrete()) check_grid("bde", problem, options);
  }
};

/// The binary differential evolution of Neshat's thesis (section 2.4.6.2).
class GridEvolution final : public BitStringSearch {
 public:
  GridEvolution(SiteGrid grid, const BdeSettings& settings)
      : BitStringSearch(std::move(grid), settings.population),
        crossover_rate_(settings.crossover_rate) {}

 private:
  Child breed(std::size_t i, std::span<const CellSet> members, Random& random) override {
    const auto [first, second] = population_.others<2>(i, random);
    const CellSet mutant =
        binary_mutant(members[population_.best()], members[first], members[second]);
    const Cell forced = grid_.random_cell(random);
    return {binary_crossover(members[i], mutant, crossover_rate_, forced, random), i};
  }

  double crossover_rate_;
};

class Bde final : public BitStringIsland {
 public:
  using Settings = BdeSettings;

  Bde(const Settings& settings, const Problem& problem)
      : BitStringIsland(problem,
                        std::make_unique<GridEvolution>(SiteGrid(*problem.layout()), settings)) {}
};

}  // namespace

CellSet binary_mutant(const CellSet& best, const CellSet& first, const CellSet& second) {
  CellSet difference;
  std::set_difference(first.begin(), first.end(), second.begin(), second.end(),
                      std::back_inserter(difference));
  return united(best, difference);
}

CellSet binary_crossover(const CellSet& parent, const CellSet& mutant, double rate, Cell forced,
                         Random& random) {
  CellSet trial;
  CellSet passed_over;
  for (const Cell cell : united(parent, mutant)) {
    const bool from_mutant = random.chance(rate) || cell == forced;
    (has(from_mutant ? mutant : parent, cell) ? trial : passed_over).push_back(cell);
  }
  restore_count(trial, std::move(passed_over), parent.size(), random);
  return trial;
}

std::unique_ptr<BitStringSearch> make_bde(SiteGrid grid, std::size_t population) {
  return std::make_unique<GridEvolution>(std::move(grid), BdeSettings{population});
}

AlgorithmEntry bde_entry() {
  AlgorithmEntry entry = algorithm_entry<Bde>(
      {.name = "bde",
       .summary = "Binary differential evolution on a grid of sites, or of choices",
       .source = "Neshat's thesis, section 2.4.6.2",
       .needs = {.layout = true, .choices = true}});
  entry.make = [on_grid = entry.make](Options& options, const Problem& problem) {
    if (!problem.is_discrete()) return on_grid(options, problem);
    const auto settings = read_settings<Bde::Settings>(options, problem);
    return make_choice_bde(problem, settings.population, settings.crossover_rate);
  };
  return entry;
}

}  // namespace skerry
