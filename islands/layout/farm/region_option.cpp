#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "entries.hpp"
#include "layout/farm/polish.hpp"

namespace skerry {
namespace {

struct RegionSettings {
  std::optional<std::size_t> points;
  std::optional<std::size_t> trials;

  void declare(Options& options) {
    // A region is searched in one step, which these limits keep to a fraction of a second.
    options.number(
        "region", points, {1, 12},
        {"On a wave farm, the algorithm places only this many neighbouring points at a time, on "
         "the table of pairs, and each answer is polished as a hop of `relocate` is.",
         "none: it searches the whole problem"});
    options.number("region_trials", trials, {1, 1e4},
                   {"The designs that it tries in each region.", "150 for each point"});
  }
};

/// The number that a declared key has, if it has one yet.
std::optional<std::int64_t> count_in(const Options& options, std::string_view key) {
  for (const Options::Declared& declared : options.declared()) {
    if (declared.key == key && declared.value) return std::get<std::int64_t>(*declared.value);
  }
  return std::nullopt;
}

/// A population that suits a whole problem would spend a region's trials on its first generation.
template <class Declare>
void fit_to_trials(Options& options, const Declare& declare, std::int64_t trials) {
  constexpr std::int64_t kPopulation = 10;
  Options probe = options;
  declare(probe);
  std::optional<std::int64_t> population = count_in(probe, "population");
  if (!population) return;
  if (!options.given("population")) options.prefer("population", *(population = kPopulation));
  if (count_in(probe, "generations"))
    options.prefer("generations", std::max<std::int64_t>(2, trials / *population));
}

void require_two_generations(const Options& resolved, std::int64_t trials) {
  const std::int64_t population = count_in(resolved, "population").value_or(0);
  if (trials >= 2 * population) return;
  resolved.fail(resolved.given("region_trials") ? "region_trials" : "population",
                fmt::format("{} trials in a region leave a population of {} no second generation; "
                            "raise 'region_trials' or lower 'population'",
                            trials, population));
}

}  // namespace

AlgorithmEntry with_region_option(AlgorithmEntry entry) {
  entry.make = [make = entry.make, declare = entry.declare](Options& options,
                                                            const Problem& problem) {
    RegionSettings region;
    region.declare(options);
    if (!region.points) {
      if (region.trials) options.fail("region_trials", "'region_trials' needs 'region'");
      return make(options, problem);
    }
    if (!problem.extras().pairs || !problem.has_gradient() || problem.objectives().size() > 1 ||
        problem.layout()->counting() == Counting::free) {
      options.fail("region",
                   "'region' needs a table of pairs and a gradient, as two or more buoys have "
                   "if power is the only objective; remove the key");
    }
    const std::size_t points = std::min(*region.points, problem.layout()->count());
    region.trials = region.trials.value_or(150 * points);
    region.declare(options);
    const auto trials = static_cast<std::int64_t>(*region.trials);
    fit_to_trials(options, declare, trials);
    const auto make_anew = [make, given = options](const Problem& part) {
      Options fresh = given;
      return make(fresh, part);
    };
    make(options, *RegionSearch::sample_problem(*problem.layout(), points));
    require_two_generations(options, trials);
    return make_region_polish(RegionSearch(make_anew, points, *region.trials), problem);
  };
  entry.declare = [declare = entry.declare](Options& options) {
    declare(options);
    RegionSettings().declare(options);
  };
  return entry;
}

}  // namespace skerry
