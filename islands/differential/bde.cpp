#include "differential/bde.hpp"

#include <iterator>

#include "differential/choice_bde.hpp"
#include "differential/population.hpp"

namespace skerry {
namespace {

bool has(const CellSet& cells, Cell cell) {
  return std::binary_search(cells.begin(), cells.end(), cell);
}

CellSet united(const CellSet& a, const CellSet& b) {
  CellSet all;
  all.reserve(a.size() + b.size());
  std::set_union(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(all));
  return all;
}

Cell take_at_random(CellSet& cells, Random& random) {
  const auto place = cells.begin() + static_cast<std::ptrdiff_t>(random.index(cells.size()));
  const Cell cell = *place;
  cells.erase(place);
  return cell;
}

void add(CellSet& cells, Cell cell) {
  cells.insert(std::lower_bound(cells.begin(), cells.end(), cell), cell);
}

/// The binary differential evolution of Neshat's thesis (section 2.4.6.2), with one bit for each
/// cell of a grid at the layout's spacing. Its operators only recombine cells that members hold,
/// so the population soon collapses. Unlike there, a trial that repeats a member moves one point.
class Bde final : public BatchAlgorithm {
 public:
  struct Settings {
    std::size_t population = 12;
    double crossover_rate = 0.9;

    void declare(Options& options) {
      options.number("population", population, {3, 1e4}, {"Members of the population."});
      options.number("crossover_rate", crossover_rate, {0, 1},
                     {"The chance that a cell is as in the mutant, and not as in the parent."});
    }

    static void resolve(Options& options, const Problem& problem) {
      if (problem.is_discrete()) return;
      const Layout* layout = problem.layout();
      if (layout == nullptr || layout->spacing() <= 0) {
        options.fail("algorithm",
                     "bde needs points on a site with a spacing above 0; choose another algorithm");
      }
      const Cell cells = SiteGrid(*layout).size();
      if (std::cmp_greater(cells, layout->count())) return;
      options.fail("algorithm", "bde's grid has " + std::to_string(cells) +
                                    " cells, too few to move " + std::to_string(layout->count()) +
                                    " points on; enlarge the site or choose another algorithm");
    }
  };

  Bde(const Settings& settings, const Problem& problem)
      : problem_(problem),
        grid_(*problem.layout()),
        crossover_rate_(settings.crossover_rate),
        population_(settings.population) {}

  std::vector<Solution> emigrants(std::size_t count, Random& /*random*/) override {
    return best_of(population_.members(), count);
  }

  /// Snapping changes the score, so a promising migrant waits for the next batch.
  bool immigrate(const Solution& migrant, Random& random) override {
    if (waiting_.size() == population_.size()) return false;
    if (!better(migrant, population_[population_.worst()])) return false;
    Design design = migrant.design;
    grid_.snap(design);
    if (!arrivals_.note(design) || holds_design(population_.members(), design)) return false;
    problem_.repair(design, random);
    waiting_.push_back(std::move(design));
    return true;
  }

 private:
  void propose(std::vector<Solution>& batch, Random& random) override {
    batch.resize(population_.size());
    if (population_.has_vacancy()) {
      for (Solution& trial : batch) {
        trial.design = problem_.random_design(random);
        grid_.snap(trial.design);
      }
    } else {
      breed(batch, random);
    }
    for (Solution& trial : batch) problem_.repair(trial.design, random);
    for (Design& migrant : waiting_) batch.emplace_back().design = std::move(migrant);
    waiting_.clear();
  }

  void breed(std::vector<Solution>& batch, Random& random) const {
    // The members, then the trials so far.
    std::vector<CellSet> known;
    known.reserve(2 * batch.size());
    for (const Solution& member : population_.members()) {
      known.push_back(grid_.cells(member.design));
    }
    const std::size_t best = population_.best();
    for (std::size_t i = 0; i < batch.size(); ++i) {
      const auto [first, second] = population_.others<2>(i, random);
      const CellSet mutant = binary_mutant(known[best], known[first], known[second]);
      const Cell forced = random_cell(random);
      CellSet trial = binary_crossover(known[i], mutant, crossover_rate_, forced, random);
      if (std::find(known.begin(), known.end(), trial) != known.end()) move_one(trial, random);
      batch[i].design = population_[i].design;
      grid_.arrange(batch[i].design, trial);
      known.push_back(std::move(trial));
    }
  }

  Cell random_cell(Random& random) const { return static_cast<Cell>(random.index(grid_.size())); }

  /// Half the moves are to a cell nearby, since on a large grid a jump anywhere seldom pays.
  void move_one(CellSet& cells, Random& random) const {
    const CellSet taken = cells;
    const Point from = grid_.point(take_at_random(cells, random));
    const double reach = problem_.layout()->spacing();
    const Point to = random.chance(0.5)
                         ? Point{from.x + reach * random.normal(), from.y + reach * random.normal()}
                         : grid_.point(random_cell(random));
    add(cells, grid_.nearest_free(to, taken));
  }

  void absorb(std::vector<Solution>& batch, Random& /*random*/) override {
    for (std::size_t i = 0; i < population_.size(); ++i) population_.challenge(i, batch[i]);
    for (std::size_t i = population_.size(); i < batch.size(); ++i) population_.admit(batch[i]);
    const std::size_t best = population_.best();
    if (population_[best].failed()) population_.vacate_all_but(best);
  }

  void search_state(Archive& archive) override {
    archive.field("population", population_);
    archive.field("waiting", waiting_);
    archive.field("arrivals", arrivals_);
  }

  const Problem& problem_;
  SiteGrid grid_;
  double crossover_rate_;
  Population population_;
  std::vector<Design> waiting_;
  Arrivals arrivals_;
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
  while (trial.size() > parent.size()) take_at_random(trial, random);
  while (trial.size() < parent.size()) add(trial, take_at_random(passed_over, random));
  return trial;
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
