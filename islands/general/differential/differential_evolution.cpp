#include "general/differential/differential_evolution.hpp"

#include "parts/lead.hpp"

namespace skerry {

void DifferentialEvolution::Control::columns(Archive& archive, std::vector<Control>& controls) {
  archive.column("weight", controls, &Control::weight);
  archive.column("crossover_rate", controls, &Control::crossover_rate);
}

void DifferentialEvolution::propose(std::vector<Solution>& batch, Random& random) {
  if (!seed(batch, random)) breed(batch, random);
}

void DifferentialEvolution::absorb(std::vector<Solution>& batch, Random& random) {
  outcomes_.clear();
  for (std::size_t i = 0; i < batch.size(); ++i) {
    const double gain = population_[i].failed() ? 0 : lead(batch[i], population_[i]);
    outcomes_.push_back({population_.challenge(i, batch[i]), gain, &batch[i].design});
  }
  learn(outcomes_, random);
  if (population_.is_level()) restart();
}

}  // namespace skerry
