#include "general/cooperative/cooperation.hpp"

#include <utility>

namespace skerry {

Cooperation::Cooperation(const Problem& problem, Plan plan)
    : problem_(problem),
      plan_(std::move(plan)),
      team_(problem, plan_.optimisers),
      members_(plan_.groups.size()) {}

void Cooperation::follow_migrant() { team_.cut_short(); }

void Cooperation::step(Evaluator& evaluator, Random& random) {
  if (!team_.is_busy()) {
    if (take_waiting_migrant()) {
      team_.adopt(best_);
      stalls_ = 0;
    }
    if (team_.context().failed()) {
      Solution start{problem_.random_design(random), {}};
      evaluator.evaluate(start);
      improve(start);
      return team_.adopt(start);
    }
    const auto [optimiser, group] = plan_.pairings[pairing_];
    team_.begin({optimiser, plan_.groups[group], plan_.evaluations},
                std::exchange(members_[group], {}), random);
  }
  team_.step(evaluator, random);
  improve(team_.context());
  if (!team_.is_busy()) end_turn();
}

void Cooperation::end_turn() {
  constexpr std::size_t kIdleRounds = 20;
  members_[plan_.pairings[pairing_].group] = team_.take_members();
  const double improvement = team_.improvement();
  pairing_ = next(pairing_, improvement);
  stalls_ = improvement > 0 ? 0 : stalls_ + 1;
  if (stalls_ < kIdleRounds * pairings()) return;
  stalls_ = 0;
  team_.adopt({});
  members_.assign(members_.size(), {});
}

void Cooperation::state(Archive& archive) {
  archive.field("best", best_);
  archive.field("team", team_);
  archive.field("members", members_);
  archive.field("pairing", pairing_);
  archive.field("stalls", stalls_);
  archive.field("migrant_waits", migrant_waits_);
}

}  // namespace skerry
