#pragma once

#include <vector>

#include "general/cooperative/team.hpp"
#include "parts/elitist.hpp"

namespace skerry {

/// Gives a team its turns for ever, from a random design. Each group keeps its members between
/// turns. When turns have long gained nothing, it starts from another random design. A migrant that
/// beats the best of all cuts the turn short and becomes the context.
class Cooperation : public Elitist<Algorithm> {
 public:
  void step(Evaluator& evaluator, Random& random) final;
  void state(Archive& archive) override;

 protected:
  struct Pairing {
    std::size_t optimiser = 0;
    std::size_t group = 0;
  };

  struct Plan {
    std::vector<Optimiser> optimisers;
    std::vector<Group> groups;
    std::vector<Pairing> pairings;
    std::size_t evaluations = 0;  ///< Of a turn.
  };

  Cooperation(const Problem& problem, Plan plan);

  [[nodiscard]] std::size_t pairings() const { return plan_.pairings.size(); }
  /// The pairing whose turn follows that of `last`. By default they go in order.
  virtual std::size_t next(std::size_t last, double /*improvement*/) {
    return (last + 1) % pairings();
  }

 private:
  void follow_migrant() final;
  void end_turn();

  const Problem& problem_;
  Plan plan_;
  Team team_;
  std::vector<std::vector<Design>> members_;  ///< Of each group.
  std::size_t pairing_ = 0;
  std::size_t stalls_ = 0;  ///< Turns in a row without a gain.
};

}  // namespace skerry
