#include <algorithm>
#include <cmath>

#include "entries.hpp"
#include "parts/elitist.hpp"

namespace skerry {
namespace {

constexpr std::size_t kMostLevels = 1'000'000;

/// Visits every node of a grid once, and then of one with half the pitch. The order is scrambled,
/// so that a search that is cut short has still looked everywhere.
class Grid final : public Elitist<BatchAlgorithm> {
 public:
  struct Settings {
    std::size_t levels = 5;
    std::size_t batch = 16;

    void declare(Options& options) {
      options.number(
          "levels", levels, {2, kMostLevels},
          {"Values of a continuous variable, bounds included. A choice takes all its own."});
      options.number("batch", batch, {1, 1e5},
                     {"Nodes taken at a time, which spare ranks can share."});
    }
  };

  Grid(const Settings& settings, const Problem& problem)
      : batch_size_(settings.batch), problem_(problem), levels_(settings.levels) {}

 private:
  [[nodiscard]] std::size_t levels_of(std::size_t i) const {
    const Variable& variable = problem_.variables()[i];
    if (!variable.choices.empty()) return variable.choices.size();
    return variable.upper > variable.lower ? levels_ : 1;
  }

  /// Each digit of the counter is shifted by a hash of those before it, which can be undone, so no
  /// two counts give one node.
  [[nodiscard]] Design node() const {
    Design design;
    std::uint64_t hash = key_;
    for (std::size_t i = 0; i < counter_.size(); ++i) {
      const Variable& variable = problem_.variables()[i];
      const std::size_t levels = levels_of(i);
      const auto level = static_cast<double>((counter_[i] + hash % levels) % levels);
      const double share = levels > 1 ? level / static_cast<double>(levels - 1) : 0;
      design.push_back(variable.choices.empty() ? std::lerp(variable.lower, variable.upper, share)
                                                : level);
      hash = Random(hash, counter_[i])();
    }
    return design;
  }

  void count_on() {
    for (std::size_t i = 0; i < counter_.size(); ++i) {
      if (++counter_[i] < levels_of(i)) return;
      counter_[i] = 0;
    }
    counter_.clear();
    levels_ = std::min(2 * levels_ - 1, kMostLevels);
  }

  void propose(std::vector<Solution>& batch, Random& random) override {
    batch.resize(batch_size_);
    for (Solution& sample : batch) {
      if (counter_.empty()) {
        counter_.resize(problem_.variables().size());
        key_ = random();
      }
      sample.design = node();
      problem_.repair(sample.design, random);
      count_on();
    }
  }

  void absorb(std::vector<Solution>& batch, Random& /*random*/) override {
    for (const Solution& sample : batch) improve(sample);
  }

  void search_state(Archive& archive) override {
    archive.field("best", best_);
    archive.field("levels", levels_);
    archive.field("counter", counter_);
    archive.field("key", key_);
  }

  std::size_t batch_size_;
  const Problem& problem_;
  std::size_t levels_;
  std::vector<std::size_t> counter_;  ///< A digit for each variable; empty between two grids.
  std::uint64_t key_ = 0;
};

}  // namespace

AlgorithmEntry grid_entry() {
  return algorithm_entry<Grid>({.name = "grid",
                                .summary = "Tries every node of a grid, in a scrambled order",
                                .source = "Neshat's thesis, section 5.6"});
}

}  // namespace skerry
