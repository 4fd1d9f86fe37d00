#include "general/multi_objective/variation.hpp"

#include <algorithm>
#include <cmath>

#include "general/multi_objective/layout_variation.hpp"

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
  options.choice(
      "operators", operators, {"variables", "layout"},
      {"Crossover and mutation of single variables, or of blocks of the site and whole points.",
       "variables, or layout for a free count or a hyper-heuristic on a site"});
  options.number("crossover_rate", crossover_rate, {0, 1},
                 {"The chance that parents are crossed.", "0.9, or 0.3 with the layout operators"});
  options.number("crossover_index", crossover_index, {0, 1000},
                 {"The higher, the nearer children stay to their parents."});
  options.number("mutation_rate", mutation_rate, {0, 1},
                 {"The chance that a variable mutates, or with the layout operators a child.",
                  "1 / variables, or 0.9 with the layout operators"});
  options.number("mutation_index", mutation_index, {0, 1000},
                 {"The higher, the smaller the mutations."});
}

void Variation::Settings::resolve(Options& options, const Problem& problem) {
  const Layout* layout = problem.layout();
  const bool is_free = layout != nullptr && layout->counting() == Counting::free;
  if (operators.empty()) operators = is_free ? "layout" : "variables";
  const bool by_layout = operators == "layout";
  if (by_layout && layout == nullptr) {
    options.fail("operators", "the layout operators need points on a site; use \"variables\"");
  }
  if (!by_layout && is_free) {
    options.fail("operators", "only the layout operators can change a free count; use \"layout\"");
  }
  // The layout's rates are those of Li, Özcan and John 2017, section 5.1.
  if (!crossover_rate) crossover_rate = by_layout ? 0.3 : 0.9;
  if (!mutation_rate) {
    mutation_rate = by_layout ? 0.9 : 1 / static_cast<double>(problem.variables().size());
  }
}

Variation::Variation(const Settings& settings, const Problem& problem)
    : problem_(problem),
      layout_(settings.operators == "layout" ? problem.layout() : nullptr),
      crossover_rate_(settings.crossover_rate.value()),
      crossover_exponent_(settings.crossover_index + 1),
      mutation_rate_(settings.mutation_rate.value()),
      mutation_exponent_(settings.mutation_index + 1),
      log_chance_unmutated_(std::log1p(-mutation_rate_)) {}

void Variation::breed(const Design& mother, const Design& father, Design& daughter, Design& son,
                      Random& random) const {
  daughter = mother;
  son = father;
  if (layout_ != nullptr) return breed_layouts(mother, father, daughter, son, random);
  if (random.chance(crossover_rate_)) cross(daughter, son, random);
  for (Design* child : {&daughter, &son}) {
    mutate(*child, random);
    if (*child == mother || *child == father) {
      mutate_variable(*child, random.index(child->size()), random);
    }
  }
}

void Variation::breed_layouts(const Design& mother, const Design& father, Design& daughter,
                              Design& son, Random& random) const {
  if (random.chance(crossover_rate_)) {
    const Block block = random_block(layout_->site(), random);
    implant_block(*layout_, block, father, daughter, random);
    implant_block(*layout_, block, mother, son, random);
  }
  for (Design* child : {&daughter, &son}) {
    if (random.chance(mutation_rate_) || *child == mother || *child == father) {
      mutate_layout(*child, random);
    }
  }
}

void Variation::mutate_layout(Design& design, Random& random) const {
  const std::size_t j = random.index(design.size());
  if (j >= 2 * layout_->count_of(design)) return mutate_variable(design, j, random);
  if (layout_->counting() == Counting::free && random.chance(0.2)) {
    return change_count(*layout_, design, random);
  }
  move_point(*layout_, design, j / 2, random);
}

void Variation::cross(Design& first, Design& second, Random& random) const {
  for (std::size_t j = 0; j < first.size(); ++j) {
    const auto coins = random();
    const double half_gap = std::abs(first[j] - second[j]) / 2;
    if ((coins & 1U) != 0 || half_gap == 0) continue;
    const Variable& variable = problem_.variables()[j];
    const double middle = (first[j] + second[j]) / 2;
    const double u = random.uniform();
    const double room_below = (middle - variable.lower) / half_gap;
    const double room_above = (variable.upper - middle) / half_gap;
    const double low = middle - half_gap * spread_factor(u, room_below, crossover_exponent_);
    const double high = middle + half_gap * spread_factor(u, room_above, crossover_exponent_);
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
  const Variable& variable = problem_.variable_of(design, j);
  const double range = variable.upper - variable.lower;
  if (range == 0) return;
  const bool down = random.chance(0.5);
  const double room = (down ? design[j] - variable.lower : variable.upper - design[j]) / range;
  const double u = random.uniform();
  const double step =
      1 - std::pow(u + (1 - u) * std::pow(1 - room, mutation_exponent_), 1 / mutation_exponent_);
  design[j] = std::clamp(design[j] + (down ? -step : step) * range, variable.lower, variable.upper);
}

}  // namespace skerry
