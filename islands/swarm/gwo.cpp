#include "swarm/gwo.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "parts/arrivals.hpp"

namespace skerry {
namespace {

/// The grey wolf optimiser (Mirjalili, Mirjalili and Lewis 2014). The paper lowers `a` once, over
/// the whole budget; here it falls over a cycle, and the next cycle keeps the leaders. The paper's
/// steps also grow with the distance from zero, so a range that excludes zero is measured from its
/// nearer end.
class Gwo final : public BatchAlgorithm {
 public:
  struct Settings {
    std::size_t population = 30;
    std::size_t generations = 500;

    void declare(Options& options) {
      options.number("population", population, {3, 1e5}, {"Wolves in the pack."});
      options.number("generations", generations, {2, 1e9},
                     {"Length of a cycle, over which the pack closes in on its leaders."});
    }
  };

  Gwo(const Settings& settings, const Problem& problem) : settings_(settings), problem_(problem) {
    for (const Variable& variable : problem.variables()) {
      origin_.push_back(std::clamp(0.0, variable.lower, variable.upper));
    }
  }

  std::vector<Solution> emigrants(std::size_t count, Random& /*random*/) override {
    return best_of(leaders_, count);
  }

  bool immigrate(const Solution& migrant, Random& /*random*/) override { return promote(migrant); }

 private:
  static constexpr std::size_t kLeaders = 3;

  /// The batch is the pack: wolves move whether or not that improves them.
  void propose(std::vector<Solution>& pack, Random& random) override {
    if (pack.empty() || leaders_.empty()) {
      pack.resize(settings_.population);
      for (Solution& wolf : pack) wolf.design = problem_.random_design(random);
      return;
    }
    const double a =
        2 - 2 * static_cast<double>(generation_) / static_cast<double>(settings_.generations);
    generation_ = (generation_ + 1) % settings_.generations;
    for (Solution& wolf : pack) {
      hunt(wolf.design, a, random);
      problem_.repair(wolf.design, random);
    }
  }

  /// Equations 3.3 to 3.7.
  void hunt(Design& wolf, double a, Random& random) const {
    std::array<const double*, kLeaders> leaders{};
    for (std::size_t k = 0; k < kLeaders; ++k) {
      leaders[k] = leaders_[k % leaders_.size()].design.data();
    }
    for (std::size_t j = 0; j < wolf.size(); ++j) {
      const double position = wolf[j] - origin_[j];
      double sum = 0;
      for (const double* leader : leaders) {
        const double distance =
            std::abs(2 * random.uniform() * (leader[j] - origin_[j]) - position);
        sum += leader[j] - random.uniform(-a, a) * distance;
      }
      wolf[j] = sum / kLeaders;
    }
  }

  void absorb(std::vector<Solution>& pack, Random& /*random*/) override {
    for (const Solution& wolf : pack) promote(wolf);
  }

  bool promote(const Solution& wolf) {
    const bool full = leaders_.size() == kLeaders;
    if (wolf.failed() || (full && !better(wolf, leaders_.back()))) return false;
    if (holds_design(leaders_, wolf.design)) return false;
    if (!full) leaders_.emplace_back();
    leaders_.back() = wolf;
    const auto last = leaders_.end() - 1;
    std::rotate(std::upper_bound(leaders_.begin(), last, wolf, better), last, leaders_.end());
    return true;
  }

  void search_state(Archive& archive) override {
    archive.field("leaders", leaders_);
    archive.field("generation", generation_);
  }

  Settings settings_;
  const Problem& problem_;
  std::vector<double> origin_;
  std::vector<Solution> leaders_;  ///< Alpha, beta and delta: the best three so far.
  std::size_t generation_ = 0;
};

}  // namespace

AlgorithmEntry gwo_entry() {
  return algorithm_entry<Gwo>({.name = "gwo",
                               .summary = "Grey wolf optimiser: a pack follows the best three",
                               .source = "Mirjalili, Mirjalili and Lewis 2014"});
}

}  // namespace skerry
