#include <algorithm>
#include <cstdint>
#include <numeric>

#include "entries.hpp"
#include "layout/gecco2015/entrant.hpp"
#include "layout/gecco2015/score_cache.hpp"
#include "parts/geometry.hpp"

namespace skerry {
namespace {

/// Whether each cell has a point.
using Genome = std::vector<std::uint8_t>;

/// x and y of the site's cells. On a roomy site, a grid at the spacing would have so many that
/// mutation alone replaced every point.
Design grid_of(const Layout& layout) {
  const std::size_t most = 4 * layout.count();
  const double pitch = safe_spacing(layout);
  const Site& site = layout.site();
  return stretched_to(most, {site.lower(), {pitch, 0}, {0, pitch}}, site)
      .points_on(site, SIZE_MAX / 2);
}

/// The competition's baseline (Wilson et al. 2018, section 4.1). The population is dealt into
/// tournaments, whose winners survive and breed the rest of the next generation.
class GridGa final : public Entrant<BatchAlgorithm> {
 public:
  struct Settings {
    std::size_t population = 20;
    std::size_t tournament = 4;
    double crossover_rate = 0.4;
    double mutation_rate = 0.05;

    void declare(Options& options) {
      options.number("population", population, {4, 1e5}, {"Members of the population."});
      options.number("tournament", tournament, {2, 1e5}, {"Members that compete for one place."});
      options.number("crossover_rate", crossover_rate, {0, 1},
                     {"The chance that a child has two parents."});
      options.number("mutation_rate", mutation_rate, {0, 1}, {"The chance that a bit flips."});
    }

    void resolve(Options& options, const Problem& /*problem*/) const {
      if (population >= 2 * tournament) return;
      options.fail(options.given("tournament") ? "tournament" : "population",
                   "'population' must be at least twice 'tournament', to leave two parents");
    }
  };

  GridGa(const Settings& settings, const Problem& problem)
      : Entrant(problem), settings_(settings), grid_(grid_of(layout_)) {}

 private:
  [[nodiscard]] std::size_t cells() const { return grid_.size() / 2; }

  void follow_migrant() override {
    migrant_.assign(
        best_.design.begin(),
        best_.design.begin() + static_cast<std::ptrdiff_t>(2 * layout_.count_of(best_.design)));
  }

  /// Each point takes the nearest cell that is still empty.
  [[nodiscard]] Genome snapped(const Design& points) const {
    Genome genome(cells());
    for (std::size_t i = 0; i < std::min(points.size() / 2, cells()); ++i) {
      std::size_t nearest = 0;
      double least = HUGE_VAL;
      for (std::size_t cell = 0; cell < cells(); ++cell) {
        const double squared = squared_distance(point_at(points, i), point_at(grid_, cell));
        if (genome[cell] != 0 || squared >= least) continue;
        nearest = cell;
        least = squared;
      }
      genome[nearest] = 1;
    }
    return genome;
  }

  Genome child(std::size_t parents, Random& random) const {
    if (parents == 0) {
      Genome genome(cells());
      for (std::uint8_t& bit : genome) bit = random.chance(0.5) ? 1 : 0;
      return genome;
    }
    const std::size_t mother = random.index(parents);
    Genome genome = genomes_[mother];
    if (random.chance(settings_.crossover_rate)) {
      const Genome& father = genomes_[(mother + 1 + random.index(parents - 1)) % parents];
      for (std::size_t cell = random.index(cells()); cell < cells(); ++cell) {
        genome[cell] = father[cell];
      }
    }
    for (std::uint8_t& bit : genome) bit ^= random.chance(settings_.mutation_rate) ? 1U : 0U;
    return genome;
  }

  /// Flips random bits until the layout allows their count, or the grid is full.
  void meet_count(Genome& genome, Random& random) const {
    const std::size_t least = layout_.counting() == Counting::free ? 1 : layout_.count();
    std::size_t count = std::count(genome.begin(), genome.end(), 1);
    const std::size_t wanted = std::min(std::clamp(count, least, layout_.count()), cells());
    const std::uint8_t lacking = count < wanted ? 1 : 0;
    while (count != wanted) {
      if (std::exchange(genome[random.index(cells())], lacking) == lacking) continue;
      count = count < wanted ? count + 1 : count - 1;
    }
  }

  void propose(std::vector<Solution>& batch, Random& random) override {
    const std::size_t parents = genomes_.size();
    batch.resize(settings_.population - parents);
    for (Solution& solution : batch) {
      Genome genome =
          migrant_.empty() ? child(parents, random) : snapped(std::exchange(migrant_, {}));
      meet_count(genome, random);
      Design points;
      for (std::size_t cell = 0; cell < cells(); ++cell) {
        if (genome[cell] != 0) points.insert(points.end(), {grid_[2 * cell], grid_[2 * cell + 1]});
      }
      solution.design = design_of(std::move(points), random);
      genomes_.push_back(std::move(genome));
    }
  }

  void absorb(std::vector<Solution>& batch, Random& random) override {
    for (const Solution& solution : batch) {
      improve(solution);
      scores_.push_back(score_of(solution));
    }
    std::vector<std::size_t> order(genomes_.size());
    std::iota(order.begin(), order.end(), 0);
    random.shuffle(order);
    const std::size_t places = order.size() / settings_.tournament;
    std::vector<Genome> genomes(places);
    std::vector<Solution> scores(places);
    for (std::size_t turn = 0; turn < order.size(); ++turn) {
      const std::size_t place = turn % places;
      if (turn >= places && !better(scores_[order[turn]], scores[place])) continue;
      genomes[place] = std::move(genomes_[order[turn]]);
      scores[place] = scores_[order[turn]];
    }
    genomes_ = std::move(genomes);
    scores_ = std::move(scores);
  }

  void search_state(Archive& archive) override {
    archive.field("best", best_);
    archive.field("genomes", genomes_);
    archive.field("scores", scores_);
    archive.field("migrant", migrant_);
  }

  Settings settings_;
  Design grid_;
  std::vector<Genome> genomes_;   ///< The parents, then the children that are being scored.
  std::vector<Solution> scores_;  ///< Of the parents.
  Design migrant_;                ///< Points that stand in for the next child.
};

}  // namespace

AlgorithmEntry grid_ga_entry() {
  return algorithm_entry<GridGa>({.name = "grid-ga",
                                  .summary = "Genetic algorithm with one bit for each grid cell",
                                  .source = "Wilson et al. 2018, section 4.1",
                                  .needs = {.layout = true},
                                  .free_count = true});
}

}  // namespace skerry
