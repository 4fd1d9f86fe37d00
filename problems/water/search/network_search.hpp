#pragma once

#include <optional>

#include "skerry/algorithm.hpp"
#include "water/search/sharing.hpp"

namespace skerry::water {

/// Refuses a job whose first objective is not the cost, or that lacks the loop solver if the
/// search `needs_loops`.
void require_suitable(const Options& options, const Problem& problem, bool needs_loops);

/// Declares the key `sharing`.
void declare_sharing(Options& options, double& share);

/// A search that keeps its best in an annealer, which takes the better parts of migrants. It gives
/// a share of its work to `Sharing`.
class NetworkSearch : public Algorithm {
 public:
  NetworkSearch(const Problem& problem, Annealer::Style style, double share);

  void step(Evaluator& evaluator, Random& random) final;
  std::vector<Solution> emigrants(std::size_t count, Random& random) final;
  bool immigrate(const Solution& migrant, Random& random) final;
  void state(Archive& archive) final;
  /// Chains and lists of moves, and for each load case a linear model.
  [[nodiscard]] double memory() const override {
    const Sizing& sizing = problem_.sizing();
    return static_cast<double>(sizing.network.links.size() * (200 + 150 * sizing.cases.size()) *
                               (sharing_ ? 2 : 1));
  }

 protected:
  /// A step while the annealer has no cooling in hand. It may begin one, and then makes no
  /// evaluation and returns 0. Otherwise it returns its work, in the annealer's evaluations.
  virtual double step_between_coolings(Evaluator& evaluator, Random& random) = 0;
  virtual void search_state(Archive& archive) = 0;

  /// Sizes near one random level in the upper half of the catalogue, which favour no route.
  [[nodiscard]] Design uninformed_design(Random& random) const;

  const WaterProblem& problem_;
  Annealer annealer_;

 private:
  void step_alone(Evaluator& evaluator, Random& random);

  double share_;
  std::optional<Sharing> sharing_;
  bool has_cooled_ = false;
  bool is_sharing_ = false;
  double owed_ = 0;  ///< Evaluations by which sharing is behind.
};

}  // namespace skerry::water
