#include "general/differential/jade.hpp"

#include <algorithm>

#include "entries.hpp"

namespace skerry {

void Jade::Settings::declare(Options& options) {
  options.number("population", population, {5, 1e5}, {"Members of the population."});
  options.number("memory", memory, {1, 1e5}, {"H, the pairs of F and CR that are remembered."});
  options.number("learning_rate", learning_rate, {0, 1},
                 {"c, how far a remembered pair moves towards a generation's successes."});
  options.flag("weighted", weighted, {"Weigh each success by its gain."});
  options.number(
      "greed", greed, {0, 1},
      {"The p of DE/current-to-pbest: a trial moves towards one of this best share of the members.",
       "drawn for each trial, up to 0.2"});
  options.number("archive", archive, {0, 10},
                 {"Beaten parents that are kept for differences, as a multiple of the members."});
}

Jade::Jade(const Settings& settings, const Problem& problem)
    : DifferentialEvolution(problem, settings.population),
      settings_(settings),
      weights_(settings.memory, SuccessHistory::Mean::lehmer, settings.learning_rate),
      crossover_rates_(settings.memory, settings.crossover_mean, settings.learning_rate) {}

double Jade::draw_weight(std::size_t slot, Random& random) {
  return weights_.draw_cauchy(slot, random);
}

void Jade::breed(std::vector<Solution>& trials, Random& random) {
  const std::vector<std::size_t> ranking = population_.ranking();
  const auto size = static_cast<double>(ranking.size());
  for (std::size_t i = 0; i < trials.size(); ++i) {
    const std::size_t slot = random.index(settings_.memory);
    const double rate = crossover_rates_.draw_normal(slot, random);
    controls_.push_back({draw_weight(slot, random), rate});
    const double greed = settings_.greed ? *settings_.greed : random.uniform(2 / size, 0.2);
    const std::size_t leaders = std::max(2L, std::lround(greed * size));
    make_trial(i, population_[ranking[random.index(leaders)]].design, trials[i].design, random);
  }
}

void Jade::make_trial(std::size_t target, const Design& leader, Design& trial,
                      Random& random) const {
  const std::size_t size = population_.size();
  const std::size_t first = population_.others<1>(target, random)[0];
  std::size_t second = target;
  while (second == target || second == first) second = random.index(size + beaten_.size());
  const Design& parent = population_[target].design;
  const Design& plus = population_[first].design;
  const Design& minus = second < size ? population_[second].design : beaten_[second - size];
  const Control control = controls_[target];
  cross(target, control.crossover_rate, true, trial, random, [&](std::size_t j) {
    return parent[j] + control.weight * (leader[j] - parent[j] + plus[j] - minus[j]);
  });
}

void Jade::learn(std::span<const Outcome> outcomes, Random& random) {
  if (controls_.empty()) return forget();
  for (std::size_t i = 0; i < outcomes.size(); ++i) {
    if (outcomes[i].gain <= 0) continue;
    const double say = settings_.weighted ? outcomes[i].gain : 1;
    weights_.note(controls_[i].weight, say);
    crossover_rates_.note(controls_[i].crossover_rate, say);
    beaten_.push_back(*outcomes[i].loser);
  }
  weights_.update();
  crossover_rates_.update();
  controls_.clear();
  const std::size_t room = std::lround(settings_.archive * static_cast<double>(outcomes.size()));
  while (beaten_.size() > room) {
    beaten_[random.index(beaten_.size())].swap(beaten_.back());
    beaten_.pop_back();
  }
}

/// What suited a converged population does not suit a fresh one.
void Jade::forget() {
  weights_.forget();
  crossover_rates_.forget();
  beaten_.clear();
}

double Jade::memory() const {
  const std::size_t numbers = settings_.population * problem_.variables().size();
  return settings_.archive * static_cast<double>(sizeof(double) * numbers);
}

void Jade::search_state(Archive& archive) {
  DifferentialEvolution::search_state(archive);
  archive.field("weights", weights_);
  archive.field("crossover_rates", crossover_rates_);
  archive.field("beaten", beaten_);
  archive.field("controls", controls_);
}

AlgorithmEntry jade_entry() {
  return algorithm_entry<Jade>(
      {.name = "jade",
       .summary = "Differential evolution towards good members, which learns its F and CR",
       .source = "Zhang and Sanderson 2009, as in Wang et al. 2018, section V"});
}

}  // namespace skerry
