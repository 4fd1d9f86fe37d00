#include "layout/binary/bit_string_search.hpp"

#include <iterator>

namespace skerry {
namespace {

Cell take_at_random(CellSet& cells, Random& random) {
  const auto place = cells.begin() + static_cast<std::ptrdiff_t>(random.index(cells.size()));
  const Cell cell = *place;
  cells.erase(place);
  return cell;
}

void add(CellSet& cells, Cell cell) {
  cells.insert(std::lower_bound(cells.begin(), cells.end(), cell), cell);
}

}  // namespace

bool has(const CellSet& cells, Cell cell) {
  return std::binary_search(cells.begin(), cells.end(), cell);
}

CellSet united(const CellSet& a, const CellSet& b) {
  CellSet all;
  all.reserve(a.size() + b.size());
  std::set_union(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(all));
  return all;
}

void restore_count(CellSet& cells, CellSet spare, std::size_t count, Random& random) {
  while (cells.size() > count) take_at_random(cells, random);
  while (cells.size() < count) add(cells, take_at_random(spare, random));
}

void BitStringSearch::propose(std::vector<Solution>& batch, const std::function<Design()>& draw,
                              Random& random) {
  if (population_.has_vacancy()) {
    batch.resize(population_.size());
    for (Solution& trial : batch) {
      trial.design = draw();
      grid_.snap(trial.design);
    }
    return;
  }
  batch.resize(brood());
  // The members, then the trials so far.
  std::vector<CellSet> known;
  known.reserve(population_.size() + batch.size());
  for (const Solution& member : population_.members()) known.push_back(grid_.cells(member.design));
  for (std::size_t i = 0; i < batch.size(); ++i) {
    Child child = breed(i, std::span(known).first(population_.size()), random);
    if (std::find(known.begin(), known.end(), child.cells) != known.end()) {
      move_one(child.cells, random);
    }
    batch[i].design = population_[child.parent].design;
    grid_.arrange(batch[i].design, child.cells);
    known.push_back(std::move(child.cells));
  }
}

/// Half the moves are to a cell nearby, since on a large grid a jump anywhere seldom pays.
void BitStringSearch::move_one(CellSet& cells, Random& random) const {
  const CellSet taken = cells;
  const Point from = grid_.point(take_at_random(cells, random));
  const double reach = grid_.pitch();
  const Point to = random.chance(0.5)
                       ? Point{from.x + reach * random.normal(), from.y + reach * random.normal()}
                       : grid_.point(grid_.random_cell(random));
  add(cells, grid_.nearest_free(to, taken));
}

void BitStringSearch::select(std::span<Solution> trials) {
  for (std::size_t i = 0; i < trials.size(); ++i) population_.challenge(i, trials[i]);
}

void BitStringSearch::absorb(std::span<Solution> batch) {
  const bool is_first = population_.has_vacancy();
  const std::size_t trials = is_first ? population_.size() : brood();
  if (is_first) {
    start_over();
    BitStringSearch::select(batch.first(trials));
  } else {
    select(batch.first(trials));
  }
  for (const Solution& newcomer : batch.subspan(trials)) population_.admit(newcomer);
  const std::size_t best = population_.best();
  if (population_[best].failed()) population_.vacate_all_but(best);
}

std::vector<Solution> BitStringIsland::emigrants(std::size_t count, Random& /*random*/) {
  return best_of(search_->population().members(), count);
}

/// Snapping changes the score, so a promising migrant waits for the next batch.
bool BitStringIsland::immigrate(const Solution& migrant, Random& random) {
  const Population& population = search_->population();
  if (waiting_.size() == population.size()) return false;
  if (!better(migrant, population[population.worst()])) return false;
  Design design = migrant.design;
  search_->grid().snap(design);
  if (!arrivals_.note(design) || holds_design(population.members(), design)) return false;
  problem_.repair(design, random);
  waiting_.push_back(std::move(design));
  return true;
}

void BitStringIsland::propose(std::vector<Solution>& batch, Random& random) {
  const auto draw = [&] { return problem_.random_design(random); };
  search_->propose(batch, draw, random);
  for (Solution& trial : batch) problem_.repair(trial.design, random);
  for (Design& migrant : waiting_) batch.emplace_back().design = std::move(migrant);
  waiting_.clear();
}

void BitStringIsland::absorb(std::vector<Solution>& batch, Random& /*random*/) {
  search_->absorb(batch);
}

void BitStringIsland::search_state(Archive& archive) {
  search_->state(archive);
  archive.field("waiting", waiting_);
  archive.field("arrivals", arrivals_);
}

void check_grid(const std::string& algorithm, const Problem& problem, const Options& options) {
  const Layout* layout = problem.layout();
  if (layout == nullptr || layout->spacing() <= 0) {
    options.fail(
        "algorithm",
        algorithm + " needs points on a site with a spacing above 0; choose another algorithm");
  }
  const std::size_t cells = SiteGrid(*layout).open_cells(layout->count() + 1);
  if (cells > layout->count()) return;
  options.fail("algorithm", algorithm + "'s grid has " + std::to_string(cells) +
                                " cells, too few to move " + std::to_string(layout->count()) +
                                " points on; enlarge the site or choose another algorithm");
}

}  // namespace skerry
