#include "general/multi_objective/genetic_algorithm.hpp"

#include <algorithm>
#include <numeric>

namespace skerry {

void GeneticAlgorithm::Settings::declare(Options& options) {
  options.number("population", population, {4, largest_population},
                 {"Members of the population, and children in a generation."});
  variation.declare(options);
}

GeneticAlgorithm::GeneticAlgorithm(const Settings& settings, const Problem& problem)
    : problem_(problem), size_(settings.population), variation_(settings.variation, problem) {}

std::vector<Solution> GeneticAlgorithm::emigrants(std::size_t count, Random& random) {
  if (problem_.objectives().size() == 1) return best_of(population_, count);
  std::vector<std::size_t> order(population_.size());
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
  ranking().select(newcomers, population_, size_);
  return holds_design(population_, migrant.design);
}

void GeneticAlgorithm::propose(std::vector<Solution>& batch, Random& random) {
  batch.resize(size_);
  if (!seeded_ || population_.empty()) {
    seeded_ = true;
    for (Solution& child : batch) child.design = problem_.random_design(random);
    return;
  }
  // Entrants come from shuffles, as in Deb's own code, so that each member plays equally often.
  std::vector<std::size_t> entrants;
  const auto entrant = [&] {
    if (entrants.empty()) {
      entrants.resize(population_.size());
      std::iota(entrants.begin(), entrants.end(), 0);
      random.shuffle(entrants);
    }
    const std::size_t next = entrants.back();
    entrants.pop_back();
    return next;
  };
  const auto tournament = [&]() -> const Design& {
    const std::size_t first = entrant();
    return population_[std::min(first, entrant())].design;
  };
  for (std::size_t i = 0; i < size_; i += 2) {
    const Design& mother = tournament();
    const Design& father = tournament();
    variation_.breed(mother, father, batch[i].design,
                     i + 1 < size_ ? batch[i + 1].design : spare_child_, random);
  }
  for (Solution& child : batch) problem_.repair(child.design, random);
}

void GeneticAlgorithm::absorb(std::vector<Solution>& batch, Random& /*random*/) {
  ranking().select(batch, population_, size_);
}

void GeneticAlgorithm::search_state(Archive& archive) {
  archive.field("population", population_);
  archive.field("seeded", seeded_);
  archive.field("arrivals", arrivals_);
}

}  // namespace skerry
