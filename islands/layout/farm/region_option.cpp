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
    options.number(
        "region", points, {1, 50},
        {"On a wave farm, the algorithm places only this many neighbouring points at a time, on "
         "the table of pairs, and each answer is polished as a hop of `relocate` is.",
         "none: it searches the whole problem"});
    options.number("region_trials", trials, {1, 1e5},
                   {"The designs that it tries in each region.", "150 for each point"});
  }
};

}  // namespace

AlgorithmEntry with_region_option(AlgorithmEntry entry) {
  entry.declare = [declare = entry.declare](Options& options) {
    declare(options);
    RegionSettings().declare(options);
  };
  entry.make = [make = entry.make](Options& options, const Problem& problem) {
    RegionSettings region;
    region.declare(options);
    if (!region.points) {
      if (region.trials) options.fail("region_trials", "'region_trials' needs 'region'");
      return make(options, problem);
    }
    if (!problem.extras().pairs || !problem.has_gradient() ||
        problem.layout()->counting() == Counting::free) {
      options.fail("region",
                   "'region' needs a table of pairs and a gradient, as two or more buoys have "
                   "if power is the first objective; remove the key");
    }
    const std::size_t points = std::min(*region.points, problem.layout()->count());
    region.trials = region.trials.value_or(150 * points);
    region.declare(options);
    const auto make_anew = [make, given = options](const Problem& part) {
      Options fresh = given;
      return make(fresh, part);
    };
    make(options, *RegionSearch::sample_problem(*problem.layout(), points));
    return make_region_polish(RegionSearch(make_anew, points, *region.trials), problem);
  };
  return entry;
}

}  // namespace skerry
