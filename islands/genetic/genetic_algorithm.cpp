#include "genetic/genetic_algorithm.hpp"

#include <algorithm>
#include <numeric>

namespace skerry {

void GeneticAlgorithm::Settings::declare(Options& options) {
  options.number("population", population, {4, 1e5},
                 {"Members of the population, and children in a generation."});
  variation.declare(options);
}

GeneticAlgorithm::GeneticAlgorithm(const Settings& settings, const Problem& problem)
    : problem_(problem), size_(settings.population), variation_(settings.variation, problem) {}

std::vector<Solution> GeneticAlgorithm::emigrants(std::size_t count, Random& random) {
  if (problem_.objectives().size() == 1) return best_of(population_, count);
  Indices order(population_.size());
  std::iota(order.begin(), order.end(), 0);
  random.shuffle(order);
  std::vector<Solution> chosen;
  for (const std::size_t i : order) {
    if (chosen.size() == count) break;
    const Solution& member = population_[i];
    const auto beats = [&](const Solution& other) { return dominates(other, member); };
    if (std::any_of(population_.begin(), population_.end(), beats)) continue;
    if (!holds_design(chosen, member.design)) chosen.push_back(member);
  }
  return chosen;
}

bool GeneticAlgorithm::immigrate(const Solution& migrant, Random& /*random*/) {
  if (!arrivals_.note(migrant.design) || holds_design(population_, migrant.design)) return false;
  std::vector<Solution> newcomers{migrant};
  select(newcomers);
  return holds_design(population_, migrant.design);
}

void GeneticAlgorithm::propose(std::vector<Solution>& batch, Random& random) {
  batch.resize(size_);
  if (!seeded_ || population_.empty()) {
    seeded_ = true;
    for (Solution& child : batch) child.design = problem_.random_design(random);
    return;
  }
  const auto tournament = [&]() -> const Design& {
    const std::size_t first = random.index(population_.size());
    return population_[std::min(first, random.index(population_.size()))].design;
  };
  for (std::size_t i = 0; i < size_; i += 2) {
    const Design& mother = tournament();
    const Design& father = tournament();
    variation_.breed(mother, father, batch[i].design,
                     i + 1 < size_ ? batch[i + 1].design : spare_child_, random);
  }
  for (Solution& child : batch) problem_.repair(child.design, random);
}

void GeneticAlgorithm::absorb(std::vector<Solution>& batch, Random& /*random*/) { select(batch); }

void GeneticAlgorithm::select(std::vector<Solution>& newcomers) {
  // Newcomers come first, so that they win ties and the search crosses plateaus.
  pool_.clear();
  for (auto* group : {&newcomers, &population_}) {
    for (Solution& solution : *group) {
      if (!solution.failed()) pool_.push_back(std::move(solution));
    }
    group->clear();
  }
  ranking_.resize(pool_.size());
  std::iota(ranking_.begin(), ranking_.end(), 0);
  std::sort(ranking_.begin(), ranking_.end(), [&](std::size_t i, std::size_t j) {
    const Solution& a = pool_[i];
    const Solution& b = pool_[j];
    if (a.violation != b.violation) return a.violation < b.violation;
    const auto [in_a, in_b] = std::mismatch(a.costs.begin(), a.costs.end(), b.costs.begin());
    return in_a == a.costs.end() ? i < j : *in_a < *in_b;
  });
  const std::size_t count = std::min(size_, pool_.size());
  if (count > 0 && problem_.objectives().size() > 1) rank(pool_, ranking_, count);

  for (std::size_t k = 0; k < count; ++k) population_.push_back(std::move(pool_[ranking_[k]]));
  // The losers lend their memory to the next children.
  for (Solution& left : pool_) {
    if (!left.design.empty()) newcomers.push_back(std::move(left));
  }
}

void GeneticAlgorithm::search_state(Archive& archive) {
  archive.field("population", population_);
  archive.field("seeded", seeded_);
  archive.field("arrivals", arrivals_);
}

}  // namespace skerry
