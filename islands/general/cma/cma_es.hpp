#pragma once

#include <optional>
#include <string>

#include "general/cma/progress.hpp"
#include "general/cma/strategy.hpp"
#include "parts/folded_box.hpp"
#include "skerry/algorithm.hpp"
#include "skerry/options.hpp"

namespace skerry {

/// Active CMA-ES with IPOP restarts (Auger and Hansen 2005), whose doubling stops at a cap and
/// whose stopping tests are simpler than the paper's. The strategy learns from its samples as
/// drawn: folding and repair count as part of the objective, so they cannot bias the adaptation.
///
/// Only a migrant that beats all that the island has seen is taken, or else old elites would drag
/// each restart back. It is injected (Hansen 2011) into every generation until a sample beats it.
///
/// Choices are sampled as real numbers and rounded.
class CmaEs : public BatchAlgorithm {
 public:
  struct Settings {
    std::optional<std::size_t> population;
    std::optional<double> step;
    bool active = true;
    std::optional<bool> separable;
    bool restarts = true;
    std::optional<std::size_t> max_population;
    std::string rounding = "nearest";

    void declare(Options& options);
    void resolve(Options& options, const Problem& problem);
  };

  CmaEs(const Settings& settings, const Problem& problem);
  std::vector<Solution> emigrants(std::size_t count, Random& random) override;
  bool immigrate(const Solution& migrant, Random& random) override;
  [[nodiscard]] double memory() const override;

 protected:
  [[nodiscard]] const Solution& best() const { return best_; }
  [[nodiscard]] std::size_t runs() const { return runs_; }
  /// Whether the present run has nothing more to give. With restarts, another has then begun.
  [[nodiscard]] bool has_converged() const { return progress_.ended(strategy_); }

  void propose(std::vector<Solution>& batch, Random& random) override;
  void start(std::size_t population, Random& random);
  void absorb(std::vector<Solution>& batch, Random& random) override;
  /// The migrant takes the worst sample's place and the first rank. If it is out of reach, and
  /// leads the samples by more than they differ, clipped steps would take too long to get there.
  void follow_migrant(const Solution& best, const Solution& median);
  void search_state(Archive& archive) override;

 private:
  [[nodiscard]] double rounded(double value, const Variable& variable) const;

  Settings settings_;
  const Problem& problem_;
  bool has_choices_;
  bool rounds_up_;
  FoldedBox box_;
  CmaStrategy strategy_;
  CmaProgress progress_;
  Solution best_;  ///< Of all runs and migrants.
  bool following_migrant_ = false;
  std::vector<Solution> last_generation_;
  std::size_t runs_ = 0;
  // Scratch.
  std::vector<double> point_;
  std::vector<std::size_t> ranking_;
};

}  // namespace skerry
