#include "general/direct/one_plus_one_steps.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "entries.hpp"
#include "general/direct/mutation.hpp"
#include "parts/elitist.hpp"
#include "parts/incumbent.hpp"
#include "parts/linear_decay.hpp"

namespace skerry {
namespace {

/// A (1+1)EA that changes one point at a time, with a rule for the size of its steps.
class SteppedEa final : public Elitist<PopulationSearch> {
 public:
  enum class Rule { normal, uniform, linear, one_fifth };

  struct Settings {
    Rule rule = Rule::normal;
    double step = 0.1;
    std::size_t generations = 5000;

    void declare(Options& options) {
      options.number("step", step, {1e-12, 1},
                     {rule == Rule::uniform
                          ? "The longest move, as a share of the site or the variable's range."
                          : "The first standard deviation, as a share of the site or the "
                            "variable's range."});
      if (rule != Rule::linear) return;
      options.number("generations", generations, {2, 1e9},
                     {"Length of a cycle, over which the step falls to 8 %."});
    }
  };

  SteppedEa(const Settings& settings, const Problem& problem)
      : settings_(settings), problem_(problem), step_(settings.step) {}

  void propose(std::vector<Solution>& batch, Random& random) override {
    batch.resize(1);
    batch[0].design = best_.failed() ? problem_.random_design(random) : best_.design;
    if (best_.failed()) return;
    const Noise noise = settings_.rule == Rule::uniform ? Noise::uniform : Noise::normal;
    mutate_one_part(problem_, noise, step_, batch[0].design, random);
  }

  void absorb(std::vector<Solution>& batch, Random& /*random*/) override {
    if (!best_.failed()) adapt(better(batch[0], best_));
    if (!better(best_, batch[0])) std::swap(best_, batch[0]);
  }

  void take_over(std::vector<Solution>& members, Random& /*random*/) override {
    best_ = members[0];
  }

  void hand_over(std::vector<Solution>& batch) override { batch = {std::exchange(best_, {})}; }

  void search_state(Archive& archive) override {
    archive.field("parent", best_);
    archive.field("step", step_);
    archive.field("generation", generation_);
  }

 private:
  void adapt(bool success) {
    if (settings_.rule == Rule::linear) {
      generation_ = (generation_ + 1) % settings_.generations;
      step_ = settings_.step * linear_decay(generation_, settings_.generations);
    } else if (settings_.rule == Rule::one_fifth) {
      // One success undoes four failures. A quicker rule strands the variables that lag behind.
      const double damping = 1 + static_cast<double>(best_.design.size());
      step_ = std::min(1.0, step_ * std::exp((success ? 0.8 : -0.2) / damping));
      if (step_ < 1e-9 * settings_.step) step_ = settings_.step;
    }
  }

  Settings settings_;
  const Problem& problem_;
  double step_;
  std::size_t generation_ = 0;
};

/// Runs a `SteppedEa` on a whole problem, and scores its mutants as edits.
class EditingEa final : public Algorithm {
 public:
  using Settings = SteppedEa::Settings;

  EditingEa(const Settings& settings, const Problem& problem)
      : search_(settings, problem), parent_(problem) {}

  void step(Evaluator& evaluator, Random& random) override {
    search_.propose(mutants_, random);
    parent_.challenge(mutants_[0], evaluator);
    search_.absorb(mutants_, random);
  }

  std::vector<Solution> emigrants(std::size_t count, Random& random) override {
    return search_.emigrants(count, random);
  }

  bool immigrate(const Solution& migrant, Random& random) override {
    if (!search_.immigrate(migrant, random)) return false;
    parent_.adopt(migrant);
    return true;
  }

  void state(Archive& archive) override {
    search_.search_state(archive);
    archive.field("incumbent", parent_);
  }

 private:
  SteppedEa search_;
  Incumbent parent_;
  std::vector<Solution> mutants_;  ///< Scratch.
};

}  // namespace

std::vector<AlgorithmEntry> one_plus_one_step_entries() {
  using Rule = SteppedEa::Rule;
  const auto entry = [](const std::string& name, const std::string& steps,
                        const SteppedEa::Settings& defaults) {
    return algorithm_entry<EditingEa>({.name = "one-plus-one-" + name,
                                       .summary = "(1+1)EA on one point at a time, " + steps,
                                       .source = "Neshat's thesis, section 2.1.5"},
                                      defaults);
  };
  // The uniform step is 30 m on the thesis's site for 16 buoys.
  return {entry("normal", "with normal steps of a fixed size", {Rule::normal}),
          entry("uniform", "with uniform steps up to a fixed size", {Rule::uniform, 0.053}),
          entry("linear", "with steps that shrink linearly", {Rule::linear}),
          entry("fifth", "with steps sized so that a fifth succeed", {Rule::one_fifth})};
}

std::unique_ptr<PopulationSearch> make_linear_ea(const Problem& problem,
                                                 std::size_t /*population*/) {
  // Table 3.4.
  const SteppedEa::Settings settings{.rule = SteppedEa::Rule::linear, .generations = 100};
  return std::make_unique<SteppedEa>(settings, problem);
}

}  // namespace skerry
