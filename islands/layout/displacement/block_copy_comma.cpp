#include <utility>

#include "entries.hpp"
#include "layout/displacement/block_operators.hpp"
#include "parts/elitist.hpp"

namespace skerry {
namespace {

/// The (5,10) strategies of Mayo and Zheng 2016, section VI. Parents never survive.
class BlockStrategy final : public Elitist<BatchAlgorithm> {
 public:
  struct Settings {
    bool crossover = false;
    std::size_t parents = 5;
    std::size_t offspring = 10;
    BlockOperators::Settings blocks{};

    void declare(Options& options) {
      options.flag("crossover", crossover, {"Whether the block comes from another parent."});
      options.number("parents", parents, {1, 1e4}, {"Mu, how many of the offspring breed."});
      options.number("offspring", offspring, {2, 1e5}, {"Lambda, the layouts of a generation."});
      blocks.declare(options);
    }

    void resolve(const Options& options, const Problem& /*problem*/) const {
      if (parents < offspring) return;
      options.fail(options.given("offspring") ? "offspring" : "parents",
                   "'offspring' must be more than 'parents', or nothing is selected");
    }
  };

  BlockStrategy(const Settings& settings, const Problem& problem)
      : settings_(settings), problem_(problem), operators_(settings.blocks, problem) {}

 private:
  void propose(std::vector<Solution>& batch, Random& random) override {
    batch.resize(settings_.offspring);
    for (std::size_t i = 0; i < batch.size(); ++i) {
      batch[i].design =
          parents_.empty() ? problem_.random_design(random) : child_of(i % parents_.size(), random);
    }
  }

  Design child_of(std::size_t parent, Random& random) const {
    std::size_t donor = parent;
    if (settings_.crossover && parents_.size() > 1) {
      donor = (parent + 1 + random.index(parents_.size() - 1)) % parents_.size();
    }
    return operators_.copy_any(parents_[donor].design, parents_[parent].design, random);
  }

  /// A migrant competes with the offspring.
  void absorb(std::vector<Solution>& batch, Random& /*random*/) override {
    if (take_waiting_migrant()) batch.push_back(best_);
    std::vector<Solution> chosen = best_of(batch, settings_.parents);
    if (chosen.empty()) return;
    parents_ = std::move(chosen);
    improve(parents_.front());
  }

  void search_state(Archive& archive) override {
    archive.field("best", best_);
    archive.field("parents", parents_);
    archive.field("has_migrant", migrant_waits_);
  }

  Settings settings_;
  const Problem& problem_;
  BlockOperators operators_;
  std::vector<Solution> parents_;
};

AlgorithmEntry strategy_entry(const char* name, const char* summary, bool crossover) {
  return algorithm_entry<BlockStrategy>({.name = name,
                                         .summary = summary,
                                         .source = "Mayo and Zheng 2016, section VI",
                                         .needs = {.layout = true},
                                         .free_count = true},
                                        {.crossover = crossover});
}

}  // namespace

std::vector<AlgorithmEntry> block_copy_comma_entries() {
  return {strategy_entry("block-copy-comma", "(5,10) strategy that copies a block within a layout",
                         false),
          strategy_entry("block-copy-crossover",
                         "(5,10) strategy that copies a block between layouts", true)};
}

}  // namespace skerry
