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
  const IslandPlan anneal{"layout-anneal"};
  if (problem.has_gradient() && problem.layout()->counting() != Counting::free) {
    // In pairs, so that each of two ranks gets one of each.
    return {anneal, anneal, {"relocate"}, {"relocate"}};
  }
  return {anneal, {"dense-lattice"}, anneal, anneal};
}

}  // namespace skerry::wind
