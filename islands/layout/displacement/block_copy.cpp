#include "layout/displacement/block_copy.hpp"

#include "entries.hpp"
#include "layout/displacement/block_operators.hpp"
#include "parts/incumbent.hpp"

namespace skerry {
namespace {

/// The (1+1) strategies of Mayo and Zheng 2016, section V.
class BlockClimb final : public Algorithm {
 public:
  struct Settings {
    double copy_rate = 1;
    std::size_t perturbed = 10;
    BlockOperators::Settings blocks{};

    void declare(Options& options) {
      options.number("copy_rate", copy_rate, {0, 1},
                     {"The chance that a mutation copies a block. The others perturb."});
      options.number("perturbed", perturbed, {1, 1e6},
                     {"How many points a perturbation moves to random places."});
      blocks.declare(options);
    }
  };

  BlockClimb(const Settings& settings, const Problem& problem)
      : settings_(settings),
        problem_(problem),
        operators_(settings.blocks, problem),
        parent_(problem) {}

  void step(Evaluator& evaluator, Random& random) override {
    Solution child{mutant(random), {}};
    parent_.challenge(child, evaluator);
  }

  std::vector<Solution> emigrants(std::size_t count, Random& /*random*/) override {
    return best_of({&parent_.current(), 1}, count);
  }

  bool immigrate(const Solution& migrant, Random& /*random*/) override {
    if (!better(migrant, parent_.current())) return false;
    parent_.adopt(migrant);
    return true;
  }

  void state(Archive& archive) override { archive.field("parent", parent_); }

 private:
  Design mutant(Random& random) const {
    if (parent_.current().failed()) return problem_.random_design(random);
    const Design& design = parent_.current().design;
    return random.chance(settings_.copy_rate)
               ? operators_.copy_any(design, design, random)
               : operators_.perturb(design, settings_.perturbed, random);
  }

  Settings settings_;
  const Problem& problem_;
  BlockOperators operators_;
  Incumbent parent_;
};

}  // namespace

AlgorithmEntry block_climb_variant(const char* name, const char* summary, double copy_rate) {
  return algorithm_entry<BlockClimb>({.name = name,
                                      .summary = summary,
                                      .source = "Mayo and Zheng 2016, section V",
                                      .needs = {.layout = true},
                                      .free_count = copy_rate > 0},
                                     {.copy_rate = copy_rate});
}

std::vector<AlgorithmEntry> block_copy_entries() {
  return {block_climb_variant("block-copy",
                              "(1+1) strategy that copies one block of the site over another", 1),
          block_climb_variant("block-copy-mixed",
                              "(1+1) strategy that copies a block or perturbs points", 0.5)};
}

}  // namespace skerry
