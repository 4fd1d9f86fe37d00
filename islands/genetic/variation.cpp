#include "genetic/variation.hpp"

#include <algorithm>
#include <cmath>

namespace skerry {
namespace {

/// How far SBX spreads a child from its parents' midpoint, in half gaps, for the uniform draw `u`.
/// The distribution ends at `limit`, where the bound is.
double spread_factor(double u, double limit, double exponent) {
  // The mass beyond the bound is limit^-exponent, and mostly too small for a double to show.
  const bool negligible = exponent * (limit - 1) > 19 * (limit + 1);
  const double scaled = u * (negligible ? 2 : 2 - std::pow(limit, -exponent));
  return std::pow(scaled <= 1 ? scaled : 1 / (2 - scaled), 1 / exponent);
}

}  // namespace

void Variation::Settings::declare(Options& options) {
  options.number("crossover_rate", crossover_rate, {0, 1},
                 {"The chance that parents are crossed."});
  options.number("crossover_index", crossover_index, {0, 1000},
                 {"The higher, the nearer children stay to their parents."});
  options.number("mutation_rate", mutation_rate, {0, 1},
                 {"The chance that a variable mutates.", "1 / variables"});
  options.number("mutation_index", mutation_index, {0, 1000},
                 {"The higher, the smaller the mutations."});
}

void Variation::Settings::resolve(const Problem& problem) {
  if (!mutation_rate) mutation_rate = 1 / static_cast<double>(problem.variables().size());
}

Variation::Variation(const Settings& settings, const Problem& problem)
    : settings_(settings),
      log_chance_unmutated_(std::log1p(-*settings.mutation_rate)),
      variables_(problem.variables()) {}

void Variation::breed(const Design& mother, const Design& father, Design& daughter, Design& son,
                      Random& random) const {
  daughter = mother;
  son = father;
  if (random.chance(settings_.crossover_rate)) cross(daughter, son, random);
  for (Design* child : {&daughter, &son}) {
    mutate(*child, random);
    if (*child == mother || *child == father) {
      mutate_variable(*child, random.index(child->size()), random);
    }
  }
}

void Variation::cross(Design& first, Design& second, Random& random) const {
  const double exponent = settings_.crossover_index + 1;
  for (std::size_t j = 0; j < first.size(); ++j) {
    const auto coins = random();
    const double half_gap = std::abs(first[j] - second[j]) / 2;
    if ((coins & 1U) != 0 || half_gap == 0) continue;
    const Variable& variable = variables_[j];
    const double middle = (first[j] + second[j]) / 2;
    const double u = random.uniform();
    const double room_below = (middle - variable.lower) / half_gap;
    const double room_above = (variable.upper - middle) / half_gap;
    const double low = middle - half_gap * spread_factor(u, room_below, exponent);
    const double high = middle + half_gap * spread_factor(u, room_above, exponent);
    const bool swapped = (coins & 2U) != 0;
    first[j] = std::clamp(swapped ? high : low, variable.lower, variable.upper);
    second[j] = std::clamp(swapped ? low : high, variable.lower, variable.upper);
  }
}

void Variation::mutate(Design& design, Random& random) const {
  if (log_chance_unmutated_ == 0) return;
  // The gaps between mutations are geometric, which saves a draw for each variable.
  for (std::size_t j = 0;; ++j) {
    const double gap = std::log(1 - random.uniform()) / log_chance_unmutated_;
    if (gap >= static_cast<double>(design.size() - j)) return;
    j += static_cast<std::size_t>(gap);
    mutate_variable(design, j, random);
  }
}

void Variation::mutate_variable(Design& design, std::size_t j, Random& random) const {
  const Variable& variable = variables_[j];
  const double range = variable.upper - variable.lower;
  if (range == 0) return;
  const double exponent = settings_.mutation_index + 1;
  const bool down = random.chance(0.5);
  const double room = (down ? design[j] - variable.lower : variable.upper - design[j]) / range;
  const double u = random.uniform();
  const double step = 1 - std::pow(u + (1 - u) * std::pow(1 - room, exponent), 1 / exponent);
  design[j] = std::clamp(design[j] + (down ? -step : step) * range, variable.lower, variable.upper);
}

}  // namespace skerry
