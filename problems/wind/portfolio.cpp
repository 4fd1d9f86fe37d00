#include "wind/portfolio.hpp"

#include "skerry/layout.hpp"

namespace skerry::wind {
namespace {

// Few niches get far along each, and many fill the gaps. The genetic island crosses migrants.
std::vector<IslandPlan> front_portfolio() {
  return {{"pareto-moves"},
          {"pareto-moves", {{"niches", 6}}},
          {"ibea", {{"operators", "layout"}, {"population", 50}}},
          {"pareto-moves", {{"niches", 24}}}};
}

}  // namespace

std::vector<IslandPlan> default_portfolio(const Problem& problem) {
  if (problem.objectives().size() > 1) return front_portfolio();
  if (problem.has_gradient() && problem.layout()->counting() != Counting::free) {
    // Descents on widened wakes give the best starts, and reheated regions most of the later gain.
    const auto relocate = [](int lattices) {
      return IslandPlan{"relocate",
                        {{"sharing", 0.6}, {"starts", 1}, {"stall", 100}, {"lattices", lattices}}};
    };
    return {{"layout-anneal", {{"lattices", 600}, {"sweeps", 100}, {"sharing", 0.6}}},
            relocate(0),
            {"layout-anneal", {{"lattices", 50}, {"sweeps", 50}, {"sharing", 0.9}}},
            relocate(100)};
  }
  if (problem.layout()->counting() == Counting::free) {
    // Such a lattice fills the site whichever way it lies. The best ways are few and narrow, and
    // long searches that keep apart find them most often.
    const IslandPlan anneal{"layout-anneal", {{"fitted", 0.0}}};
    return {anneal, {"dense-lattice", {{"fitted", 0.0}}}, anneal, anneal};
  }
  const IslandPlan anneal{"layout-anneal", {{"lattices", 600}, {"sweeps", 100}}};
  return {anneal, {"dense-lattice"}, anneal, anneal};
}

}  // namespace skerry::wind
