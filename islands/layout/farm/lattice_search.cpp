#include "layout/farm/lattice_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "parts/pattern.hpp"

namespace skerry {
namespace {

constexpr std::size_t kPool = 12;  ///< Of fitted lattices, and again of others.
constexpr std::size_t kFirstSamples = 60;
constexpr double kSampleShare = 0.2;
/// After this many lattices that the count does not fit, a random design takes their place.
constexpr int kMostLattices = 20;
constexpr double kSecondsPerPoint = 3e-7;

}  // namespace

void LatticeSearch::advance(Evaluator& evaluator, Random& random) {
  Genes genes;
  Design points;
  std::size_t parent = pool_.size();
  for (int tries = 0; points.empty() && tries < kMostLattices; ++tries) {
    parent = pool_.size();
    if (!suggested_.empty()) {
      genes = std::exchange(suggested_, {});
    } else if (tried_ < kFirstSamples || pool_.empty() || random.chance(kSampleShare)) {
      genes = genes_.sampled(random);
    } else {
      parent = drawn_parent(random);
      genes = LatticeGenes::mutated(pool_[parent], random);
    }
    points = genes_.points(genes);
    evaluator.charge(kSecondsPerPoint * genes_.points_in_box());
  }
  const bool fits = !points.empty();
  Solution trial{fits ? design_with(std::move(points), best_.design, problem_, random)
                      : problem_.random_design(random),
                 {}};
  evaluator.evaluate(trial);
  // Where the site is a small part of its box, a lattice costs as much as many would elsewhere.
  constexpr double kUsualExcess = 10;
  const auto count = static_cast<double>(problem_.layout()->count());
  tried_ += 1 + static_cast<std::size_t>(genes_.points_in_box() / (kUsualExcess * count));
  if (fits && trial.feasible()) enter(std::move(genes), trial.costs[0], parent);
  if (better(trial, best_)) best_ = std::move(trial);
}

std::vector<std::size_t> LatticeSearch::places_of(bool is_fitted) const {
  std::vector<std::size_t> places;
  for (std::size_t place = 0; place < pool_.size(); ++place) {
    if (LatticeGenes::is_fitted(pool_[place]) == is_fitted) places.push_back(place);
  }
  return places;
}

// Fitted lattices are good at once, and in one ranking would starve others that need refining.
std::size_t LatticeSearch::drawn_parent(Random& random) const {
  std::vector<std::size_t> places = places_of(true);
  if (places.empty() || (places.size() < pool_.size() && !random.chance(fitted_)))
    places = places_of(false);
  // The best of twelve gets two fifths of the children.
  return places[static_cast<std::size_t>(std::pow(random.uniform(), 3) *
                                         static_cast<double>(places.size()))];
}

// A child competes with its parent alone, which keeps the pool's lattices different.
void LatticeSearch::enter(Genes genes, double cost, std::size_t parent) {
  std::size_t place = parent;
  if (parent == pool_.size()) {
    const std::vector<std::size_t> rivals = places_of(LatticeGenes::is_fitted(genes));
    if (rivals.size() < kPool) {
      pool_.emplace_back();
      costs_.push_back(HUGE_VAL);
    } else {
      place = rivals.back();
    }
  }
  if (cost > costs_[place]) return;
  pool_[place] = std::move(genes);
  costs_[place] = cost;
  for (; place > 0 && costs_[place] < costs_[place - 1]; --place) {
    std::swap(pool_[place], pool_[place - 1]);
    std::swap(costs_[place], costs_[place - 1]);
  }
}

void LatticeSearch::suggest(const Design& design) {
  if (const auto lattice = lattice_in(design, *problem_.layout())) {
    suggested_ = genes_.encoded(*lattice);
  }
}

void LatticeSearch::forget() {
  pool_.clear();
  costs_.clear();
  best_ = {};
  tried_ = 0;
}

void LatticeSearch::state(Archive& archive) {
  archive.field("pool", pool_);
  archive.field("costs", costs_);
  archive.field("suggested", suggested_);
  archive.field("best", best_);
  archive.field("tried", tried_);
}

}  // namespace skerry
