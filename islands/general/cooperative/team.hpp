#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "parts/incumbent.hpp"
#include "parts/population_search.hpp"
#include "parts/subproblem.hpp"

namespace skerry {

struct Optimiser {
  std::unique_ptr<PopulationSearch> (*make)(const Problem&, std::size_t population) = nullptr;
  std::size_t population = 1;
};

/// Optimisers that take turns to improve one design, the context, each turn on one group of its
/// variables. An optimiser keeps what it has learnt from turn to turn, whatever the group.
class Team {
 public:
  struct Turn {
    std::size_t optimiser = 0;
    Group group;
    /// The turn ends with the generation that reaches this many, not counting those that score its
    /// members and build a simplex.
    std::size_t evaluations = 0;
  };

  Team(const Problem& problem, std::vector<Optimiser> optimisers);

  [[nodiscard]] const Solution& context() const { return context_.current(); }
  /// Between turns.
  void adopt(const Solution& solution) { context_.adopt(solution); }

  /// The context's own values are the first member. The next come from `members`, which an earlier
  /// turn on this group left and which are scored anew, and any others are drawn at random.
  void begin(Turn turn, std::vector<Design> members, Random& random);
  [[nodiscard]] bool is_busy() const { return search_ != nullptr; }
  /// As `Algorithm::step`, while busy.
  void step(Evaluator& evaluator, Random& random);
  /// Ends the turn with its present generation.
  void cut_short() { left_ = 0; }

  /// The members that the last turn left, best first.
  std::vector<Design> take_members();
  /// By what share the last turn lowered the context's cost, or its violation if that changed.
  [[nodiscard]] double improvement() const;

  void state(Archive& archive);

 private:
  void set_up();
  void evaluate(Evaluator& evaluator);
  void end_batch(Random& random);

  const Problem& problem_;
  std::vector<Optimiser> optimisers_;
  std::vector<State> learnt_;  ///< Each optimiser's state after its last turn.
  Incumbent context_;
  Solution before_;  ///< The context as the turn began.

  std::size_t optimiser_ = 0;
  Group group_;
  std::optional<Subproblem> part_;
  std::unique_ptr<PopulationSearch> search_;
  std::size_t left_ = 0;
  bool scoring_members_ = false;
  std::vector<Solution> batch_;  ///< In the group's variables.
  std::size_t evaluated_ = 0;
  std::vector<Solution> wholes_;  ///< Scratch.
};

/// The online selection of CCOS (Neshat's thesis, equation 3.21): each candidate's contribution is
/// the mean of its last improvement and its contribution before that.
class Contributions {
 public:
  explicit Contributions(std::size_t candidates) : values_(candidates) {}

  void note(std::size_t candidate, double improvement) {
    values_[candidate] = (values_[candidate] + improvement) / 2;
  }
  /// Of equals, the first after `last`, so that they take turns.
  [[nodiscard]] std::size_t greatest(std::size_t last) const;

  void state(Archive& archive) { archive.field("values", values_); }

 private:
  std::vector<double> values_;
};

}  // namespace skerry
