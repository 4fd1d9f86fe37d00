#include "water/search/network_search.hpp"

namespace skerry::water {

void require_suitable(const Options& options, const Problem& problem, bool needs_loops) {
  if (problem.objectives().front().name != "cost") {
    options.fail("algorithm", "this search minimises cost, which must be the first objective");
  }
  if (needs_loops && dynamic_cast<const WaterProblem&>(problem).scorer().loops() == nullptr) {
    options.fail("algorithm",
                 "this search needs the loop-flow solver, which takes only pipes and "
                 "fixed heads, with solver = \"auto\"; use anneal instead");
  }
}

void declare_sharing(Options& options, double& share) {
  options.number("sharing", share, {0, 0.99},
                 {"The share of the work that goes to the best design of any island: to merging "
                  "migrants into it, and to short reheatings of one region."});
}

NetworkSearch::NetworkSearch(const Problem& problem, Annealer::Style style, double share)
    : problem_(dynamic_cast<const WaterProblem&>(problem)),
      annealer_(problem_, style),
      share_(share) {
  if (share > 0) sharing_.emplace(problem_, style);
}

void NetworkSearch::step(Evaluator& evaluator, Random& random) {
  if (!sharing_) return step_alone(evaluator, random);
  // Until the first coolings have ended, the best is not worth the work.
  if (!is_sharing_ && has_cooled_ && owed_ > 0 && !annealer_.is_mid_step() &&
      annealer_.best().feasible()) {
    sharing_->offer(annealer_.best());
    is_sharing_ = true;
  }
  if (!is_sharing_) return step_alone(evaluator, random);
  owed_ -= (1 - share_) * sharing_->step(evaluator, random);
  if (sharing_->is_reheating()) return;
  annealer_.adopt(sharing_->best());
  is_sharing_ = owed_ > 0;
  if (is_sharing_) return;
  annealer_.found().feasible() ? evaluator.descend_from(annealer_.found())
                               : evaluator.start_afresh();
}

void NetworkSearch::step_alone(Evaluator& evaluator, Random& random) {
  if (annealer_.is_done()) {
    const double work = step_between_coolings(evaluator, random);
    owed_ += share_ * work;
    if (work > 0) return;
  }
  annealer_.step(evaluator, random);
  if (annealer_.is_mid_step()) return;
  owed_ += share_ * static_cast<double>(annealer_.chains());
  if (!sharing_ || !annealer_.is_done()) return;
  has_cooled_ = true;
  sharing_->offer(annealer_.found());
}

std::vector<Solution> NetworkSearch::emigrants(std::size_t count, Random& /*random*/) {
  const bool sharing_leads = sharing_ && better(sharing_->best(), annealer_.best());
  return best_of({sharing_leads ? &sharing_->best() : &annealer_.best(), 1}, count);
}

bool NetworkSearch::immigrate(const Solution& migrant, Random& /*random*/) {
  const bool donates = sharing_ && sharing_->offer(migrant);
  return annealer_.adopt(migrant) || donates;
}

void NetworkSearch::state(Archive& archive) {
  archive.field("annealer", annealer_);
  search_state(archive);
  if (!sharing_) return;
  archive.field("sharing", *sharing_);
  archive.field("has_cooled", has_cooled_);
  archive.field("is_sharing", is_sharing_);
  archive.field("owed", owed_);
}

Design NetworkSearch::uninformed_design(Random& random) const {
  const double level = random.uniform(0.5, 1) * problem_.variables().front().upper;
  Design design(problem_.variables().size());
  for (double& size : design) size = level + 0.7 * random.normal();
  problem_.repair(design, random);
  return design;
}

}  // namespace skerry::water
